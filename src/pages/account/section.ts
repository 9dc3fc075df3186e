import type { Child } from 'hono/jsx'
import type { User } from '../../core/caller.js'
import type { FormActions, PageContext } from '../page-context.js'

/** One panel of /account, with the forms that it answers. */
export interface AccountSection {
  id: string
  title: string
  intro: string
  /** Null leaves the panel out. */
  draw(ctx: PageContext, user: User): Child | Promise<Child>
  /** The page that shows, in place of the account, a secret that one of its forms has just made. */
  showSecret?(ctx: PageContext): Promise<Response> | undefined
  actions: FormActions
}
