import type { Context } from 'hono'
import type { Core } from '../core/core.js'
import type { AnteroomError } from '../core/errors.js'
import type { Services } from '../http/services.js'
import type { HttpEnv, Visit } from '../http/visit.js'
import type { Fields } from './fields.js'

/** All that a page is drawn from. */
export interface PageContext {
  http: Context<HttpEnv>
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
export type FormAction = (ctx: PageContext) => Promise<Response | string>
export type FormActions = Record<string, FormAction>

export interface PageRoute {
  path: string
  show: (ctx: PageContext) => Promise<Response>
  /** By the form's `do` field. A form without one is `submit`. */
  actions?: FormActions
}
