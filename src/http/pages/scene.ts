import type { Context } from 'hono'
import type { Core } from '../../core/core.js'
import type { AnteroomError } from '../../core/errors.js'
import type { Services } from '../services.js'
import type { HttpEnv, Visit } from '../visit.js'
import type { Fields } from './fields.js'

/** All that a page is drawn from. */
export interface Scene {
  context: Context<HttpEnv>
  core: Core
  services: Services
  visit: Visit
  fields: Fields
  /** Why the form that was just sent was refused. */
  problem?: AnteroomError
  /** What the form before this page did. */
  notice?: string
}

/** Answers with a page of its own, or with a notice to show on the page that it came from. */
export type Action = (scene: Scene) => Promise<Response | string>
export type Actions = Record<string, Action>

export interface Page {
  path: string
  show: (scene: Scene) => Promise<Response>
  /** By the form's `do` field. A form without one is `submit`. */
  actions?: Actions
}
