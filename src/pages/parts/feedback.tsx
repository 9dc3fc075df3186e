import type { Child } from 'hono/jsx'
import type { AnteroomError, ErrorCode } from '../../core/errors.js'
import type { PageContext } from '../page-context.js'
import { here, signInPath } from '../paths.js'
import { formatWait } from './format.js'
import { Icon } from './icons.js'
import type { View } from './view.js'

const CHECK =
  'Please complete the check that you are a person, and send it again. The check needs JavaScript.'
const NO_ANSWERS =
  'Questions cannot be answered at the moment. The documents can still be read and searched.'

/** For the errors whose own message speaks to a programmer. */
const FOR_PEOPLE: Partial<Record<ErrorCode, string>> = {
  turnstile_required: CHECK,
  ai_turnstile_required: CHECK,
  rest_forbidden: 'This page was open for a long time. Please send your question again.',
  ai_not_configured: NO_ANSWERS,
  ai_no_key: NO_ANSWERS,
  ai_budget_exhausted: NO_ANSWERS,
  ai_provider_error: 'The answer could not be written. Please try again in a moment.',
  ai_rate_limited_ip: 'You are asking faster than we can answer.',
  ai_rate_limited_session: 'You have asked as many questions as we allow for now.',
  invalid_redirect: 'This link would lead to another site after signing in, so it was refused.',
  invalid_email: 'That is not an email address. Check it for typing mistakes.',
  user_exists: 'This address has an account already.',
  recent_sign_in_required: 'For your safety, this needs a sign-in from the last ten minutes.',
}

export function plainMessage({
  code,
  message,
  retryAfter,
}: Pick<AnteroomError, 'code' | 'message'> & { retryAfter?: number }): string {
  const said = FOR_PEOPLE[code] ?? message
  return retryAfter
    ? `${said.replace(/ Try again in .*/, '')} Try again in ${formatWait(retryAfter)}.`
    : said
}

export function Note(props: { tone: 'good' | 'bad' | 'plain'; children: Child }): View {
  return (
    <div class={`note ${props.tone}`} role={props.tone === 'bad' ? 'alert' : 'status'}>
      <Icon name={props.tone === 'good' ? 'check' : 'alert'} />
      <div>{props.children}</div>
    </div>
  )
}

/** What came of the last form, or that a sign-in has ended. */
export function Feedback({ ctx }: { ctx: PageContext }): View {
  const { http, visit, problem, notice } = ctx
  const signInAgain = <a href={signInPath(here(http))}>Sign in again</a>
  if (problem) {
    return (
      <Note tone="bad">
        {plainMessage(problem)} {problem.code === 'recent_sign_in_required' && signInAgain}
      </Note>
    )
  }
  if (notice) return <Note tone="good">{notice}</Note>
  const isSigningIn = /^\/(auth\/|sign-in)/.test(http.req.path)
  if (!visit.staleToken || isSigningIn) return <></>
  return (
    <Note tone="plain">Your sign-in has ended, so this is what anyone sees. {signInAgain}</Note>
  )
}
