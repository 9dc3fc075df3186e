import { html } from 'hono/html'
import type { Child } from 'hono/jsx'
import type { SignInState } from '../../core/hooks/types.js'
import { fillTemplate, render } from '../layout.js'
import type { PageContext } from '../page-context.js'
import { Feedback } from '../parts/feedback.js'

export interface Card {
  /** Set for the steps whose heading a plugin may change. */
  state?: SignInState
  heading: string
  lead?: Child
  form: Child
  /** Other ways to go on. */
  links?: Child
  turnstile?: boolean
}

export async function showCard(ctx: PageContext, card: Card): Promise<Response> {
  const { core } = ctx
  const { state, turnstile } = card
  const siteName = core.config.brand.name
  // "Acme | Trust" and "Acme - Trust" are both Acme.
  const [brand = siteName] = siteName.split(/\s+[|·–—-]\s+|:\s+/, 1)
  const heading = state
    ? await core.hooks.filter('login_heading', card.heading, { state, brand, siteName })
    : card.heading

  const markup = async (part: Child): Promise<string> => String(await html`${(<>{part}</>)}`)
  const content = await fillTemplate(core, 'sign-in.html', {
    state,
    heading,
    lead: await markup(card.lead),
    feedback: await markup(<Feedback ctx={ctx} />),
    form: await markup(card.form),
    links: await markup(card.links),
  })
  return render(ctx, { title: heading, kind: 'card', placesFeedback: true, turnstile }, content)
}
