import { once } from 'node:events'
import { watch } from 'chokidar'
import type { Log } from '../../core/log.js'

/** Calls `onChange` after anything below the folder changes. Returns a function that stops it. */
export async function watchFolder(
  folder: string,
  log: Log,
  onChange: () => void,
): Promise<() => Promise<void>> {
  const watcher = watch(folder, {
    ignoreInitial: true,
    followSymlinks: false,
    ignored: (path) => /[\\/](\.[^.\\/]|node_modules)/.test(path.slice(folder.length)),
  })
  watcher.on('all', onChange)
  watcher.on('error', (error) => {
    log.warn({ err: error }, 'Part of the documents folder cannot be watched')
  })
  // The failure is logged above, and the periodic scan covers for it.
  await once(watcher, 'ready').catch(() => undefined)

  return () => watcher.close()
}
