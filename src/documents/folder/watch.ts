import { type FSWatcher, watch } from 'node:fs'
import { basename, dirname, posix } from 'node:path'
import type { Log } from '../../core/observability/log.js'
import type { OnFolder } from './walk.js'

export interface FolderWatcher {
  /** Call before a folder is listed, so that no change falls between the two. */
  add: OnFolder
  /** Stops watching the folders that have not been added since the last call. */
  sweep(): void
  close(): void
}

/**
 * Reports the path below the root that has changed, which is empty if anything may have.
 * Watches folders only. The libraries also watch each file, which outweighs a large folder's index.
 */
export function createFolderWatcher(
  root: string,
  log: Log,
  onChange: (path: string) => void,
): FolderWatcher {
  const watchers = new Map<string, FSWatcher | null>()
  const seen = new Set<string>()
  let isClosed = false

  // The periodic scan covers for it.
  function complain(error: unknown): null {
    log.warn({ err: error }, 'Part of the documents folder cannot be watched')
    return null
  }

  function start(folder: string, pathOf: (name: string) => string | null): FSWatcher | null {
    try {
      return watch(folder, { persistent: false }, (_event, name) => {
        const path = pathOf(name ?? '')
        if (path !== null) onChange(path)
      }).on('error', complain)
    } catch (error) {
      return complain(error)
    }
  }

  // For a deploy that replaces the folder itself, or the link to it.
  const above = start(dirname(root), (name) => (name === basename(root) || !name ? '' : null))

  function sweep(): void {
    for (const [key, watcher] of watchers) {
      if (seen.has(key)) continue
      watcher?.close()
      watchers.delete(key)
    }
    seen.clear()
  }

  return {
    sweep,
    add(folder, { ino, birthtimeMs }, path) {
      // A folder that was made anew under its old name needs a new watcher.
      const key = `${ino} ${birthtimeMs} ${folder}`
      seen.add(key)
      if (!isClosed && !watchers.has(key))
        watchers.set(
          key,
          start(folder, (name) => {
            // Kubernetes swaps all of a volume's files by the link "..data".
            if (name.startsWith('..')) return path
            return name.startsWith('.')
              ? null
              : posix.join('/', path, name).slice(1).replace(/\/$/, '')
          }),
        )
    },
    close() {
      isClosed = true
      above?.close()
      seen.clear()
      sweep()
    },
  }
}
