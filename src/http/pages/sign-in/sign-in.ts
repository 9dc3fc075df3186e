import { AnteroomError } from '../../../core/errors.js'
import { readRedirect } from '../../../core/redirect.js'
import { TURNSTILE_FIELD } from '../parts/forms.js'
import { redirectWith } from '../router.js'
import type { Page, Scene } from '../scene.js'
import { showCard } from './card.js'
import { finishInBrowser } from './finish.js'
import { type Step, STEPS } from './steps.js'

/** A path here is one of these pages, wherever else the front end lives. */
function destinationOf({ core: { config }, fields }: Scene): string {
  const target = fields.optional('redirect_to')
  return readRedirect(target, { ...config, frontendUrl: config.url }) ?? `${config.url}/`
}

const mailRequestOf = (scene: Scene): { email: string; redirectTo: string } => ({
  email: scene.fields.text('email'),
  redirectTo: destinationOf(scene),
})

const credentialsOf = (
  scene: Scene,
): { email: string; password: string; turnstileToken?: string } => ({
  email: scene.fields.text('email'),
  password: scene.fields.text('password'),
  turnstileToken: scene.fields.optional(TURNSTILE_FIELD),
})

const showStep = (scene: Scene, step: Step): Promise<Response> =>
  showCard(scene, STEPS[step](scene))

export const signInPage: Page = {
  path: '/sign-in',
  async show(scene) {
    destinationOf(scene)
    const step = scene.fields.text('step')
    return showStep(scene, Object.hasOwn(STEPS, step) ? (step as Step) : 'address')
  },

  actions: {
    async submit(scene) {
      await scene.services.desk.requestMagicLink(mailRequestOf(scene), scene.visit)
      const isRepeat = scene.fields.text('step') === 'code'
      return showStep(
        { ...scene, notice: isRepeat ? 'Only the newest mail works.' : undefined },
        'code',
      )
    },

    async code(scene) {
      const { services, fields, visit } = scene
      const input = { email: fields.text('email'), code: fields.text('code') }
      return finishInBrowser(scene, await services.desk.verifyMagicCode(input, visit))
    },

    async password(scene) {
      const input = { ...credentialsOf(scene), redirectTo: destinationOf(scene) }
      return finishInBrowser(scene, await scene.services.desk.login(input, scene.visit))
    },

    async forgot(scene) {
      await scene.services.desk.requestPasswordReset(mailRequestOf(scene), scene.visit)
      const notice = 'If this address has an account, a link is on its way. It works for an hour.'
      return showStep({ ...scene, notice }, 'forgot')
    },

    async 'sign-up'(scene) {
      const { services, fields, visit } = scene
      const destination = destinationOf(scene)
      const input = { ...credentialsOf(scene), name: fields.optional('name') }
      const account = await services.desk.signup(input, visit)
      visit.cookies.set(account)
      // The account is open either way, so a refusal belongs on the next card.
      const problem = await services.desk.welcome(account, destination, visit).then(
        () => undefined,
        (error: unknown) => {
          if (error instanceof AnteroomError) return error
          throw error
        },
      )
      const signedIn = { ...visit, viewer: { user: account.user } }
      return showStep({ ...scene, visit: signedIn, problem }, 'code')
    },

    async 'sign-out'(scene) {
      const { services, visit } = scene
      await services.sessions.logout(visit.cookies.refreshToken, visit)
      visit.cookies.clear()
      return redirectWith(scene, '/', 'You are signed out.')
    },
  },
}
