import type { Child } from 'hono/jsx'
import type { User } from '../../../core/caller.js'
import type { Actions, Scene } from '../scene.js'

/** One panel of /account, with the forms that it answers. */
export interface AccountSection {
  id: string
  title: string
  intro: string
  /** Null leaves the panel out. */
  draw(scene: Scene, user: User): Child | Promise<Child>
  actions: Actions
}
