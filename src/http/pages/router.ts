import { type Context, Hono } from 'hono'
import type { Core } from '../../core/core.js'
import { AnteroomError, type ErrorCode, hasCode } from '../../core/errors.js'
import type { Services } from '../services.js'
import type { HttpEnv, OpenVisit } from '../visit.js'
import { type Fields, readForm, readQuery } from './fields.js'
import { here, signInPath } from './paths.js'
import type { Page, Scene } from './scene.js'
import { unsealReturned } from './sealed.js'

const NOTICE_SECONDS = 60

export function pageRoutes(
  pages: Page[],
  parts: { core: Core; services: Services; openVisit: OpenVisit },
): Hono<HttpEnv> {
  const { core, services, openVisit } = parts
  const routes = new Hono<HttpEnv>()

  async function play(
    context: Context<HttpEnv>,
    fields: Fields,
    step: (scene: Scene) => Promise<Response>,
  ): Promise<Response> {
    const visit = await openVisit(context)
    return step({ context, core, services, visit, fields }).catch((error: unknown) => {
      if (hasCode(error, 'token_missing')) return context.redirect(signInPath(here(context)), 303)
      throw error
    })
  }

  for (const page of pages) {
    routes.get(page.path, (context) =>
      play(context, readQuery(context), (scene) =>
        page.show({ ...scene, notice: takeNotice(scene) }),
      ),
    )
    if (page.actions)
      routes.post(page.path, async (context) =>
        play(context, await readForm(context), (scene) => submit(page, scene)),
      )
  }
  return routes
}

async function submit({ show, actions = {} }: Page, scene: Scene): Promise<Response> {
  const name = scene.fields.optional('do') ?? 'submit'
  const action = Object.hasOwn(actions, name) ? actions[name] : undefined
  if (!action) throw new AnteroomError('invalid_input', 'This page has no such form.')
  try {
    const outcome = await action(scene)
    return typeof outcome === 'string' ? redirectWith(scene, here(scene.context), outcome) : outcome
  } catch (problem) {
    if (!(problem instanceof AnteroomError) || problem.status === 503) throw problem
    // The form comes back with what was typed. If that page is gone too, the first cause is the news.
    return show({ ...scene, problem }).catch(() => Promise.reject(problem))
  }
}

/** The notice travels sealed in a cookie, so that no link can put words on a page. */
export function redirectWith(
  { context, core, visit }: Scene,
  path: string,
  notice: string,
): Response {
  visit.cookies.keep('notice', core.keyring.seal('notice', notice.slice(0, 500)), NOTICE_SECONDS)
  return context.redirect(path, 303)
}

function takeNotice(scene: Scene): string | undefined {
  const { cookies } = scene.visit
  const sealed = cookies.read('notice')
  if (!sealed) return undefined
  cookies.keep('notice', '', 0)
  return unsealReturned(scene, 'notice', sealed)
}

/** For a step that has a card of its own to show again. Any other failure goes back to the page. */
export function onMistake(
  code: ErrorCode,
  showAgain: (problem: AnteroomError) => Promise<Response>,
): (error: unknown) => Promise<Response> {
  return (error) => {
    if (error instanceof AnteroomError && [code, 'rate_limit_exceeded'].includes(error.code))
      return showAgain(error)
    throw error
  }
}
