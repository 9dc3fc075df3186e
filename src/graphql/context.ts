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

/**
 * A class, for its getter: a signal is dear to make, and few resolvers ask for it.
 * @internal
 */
export class RequestContext implements Context {
  readonly viewer: Viewer

  constructor(
    readonly request: Request,
    readonly services: Services,
    readonly visit: Visit,
  ) {
    this.viewer = visit.viewer
  }

  get signal(): AbortSignal {
    return this.request.signal
  }
}
