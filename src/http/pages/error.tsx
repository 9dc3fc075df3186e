import type { Context } from 'hono'
import type { AnteroomError, ErrorCode } from '../../core/errors.js'
import type { HttpEnv } from '../visit.js'
import { page } from './layout.js'

const ADVICE: Partial<Record<ErrorCode, [title: string, nextStep: string]>> = {
  invalid_magic_link: [
    'This link no longer works',
    'Ask for a new one where you began to sign in.',
  ],
  not_found: ['Not found', 'Check the address. Some documents need you to sign in first.'],
  token_expired: ['Your sign-in has expired', 'Sign in again to go on.'],
}

export function errorPage(context: Context<HttpEnv>, error: AnteroomError): Promise<Response> {
  const [title, nextStep] = ADVICE[error.code] ?? ['That did not work', '']
  return page(
    context,
    { title, status: error.status },
    <section class="card">
      <h1>{title}</h1>
      <p>
        {error.message} {nextStep}
      </p>
      <p class="quiet">
        Code: <code>{error.code}</code>
      </p>
    </section>,
  )
}
