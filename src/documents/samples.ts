import type { Core } from '../core/core.js'

/** The samples stand in for a folder of one's own, until the owner removes them. */
export function servesSamples({ config, settings }: Core): boolean {
  return config.docs === undefined && !settings.stored().samplesRemoved
}
