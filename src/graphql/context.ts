import type { Viewer } from '../core/caller.js'
import type { Services } from '../http/services.js'
import type { Visit } from '../http/visit.js'

/** What a plugin's resolvers can rely on. */
export interface ResolverContext {
  viewer: Viewer
  request: Request
  /** Aborted when the client leaves. */
  signal: AbortSignal
}

export interface Context extends ResolverContext {
  /** @internal */
  services: Services
  /** @internal */
  visit: Visit
}
