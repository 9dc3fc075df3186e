import { once } from 'node:events'
import { watch } from 'chokidar'
import type { Log } from '../core/log.js'

// Editors and deploys write in bursts.
const SETTLE_MS = 100

/** Calls `onChange` after anything below the folder changes. Returns a function that stops it. */
export async function watchFolder(
  folder: string,
  log: Log,
  onChange: () => void,
): Promise<() => Promise<void>> {
  let timer: NodeJS.Timeout | undefined
  const watcher = watch(folder, {
    ignoreInitial: true,
    followSymlinks: false,
    ignored: (path) => /[\\/](\.[^.\\/]|node_modules)/.test(path.slice(folder.length)),
  })
  watcher.on('all', () => {
    clearTimeout(timer)
    timer = setTimeout(onChange, SETTLE_MS)
  })
  watcher.on('error', (error) => {
    log.warn({ err: error }, 'Part of the documents folder cannot be watched')
  })
  // The failure is logged above, and the periodic scan covers for it.
  await once(watcher, 'ready').catch(() => undefined)

  return async () => {
    await watcher.close()
    clearTimeout(timer)
  }
}
