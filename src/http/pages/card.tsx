import type { Context } from 'hono'
import type { Child } from 'hono/jsx'
import { AnteroomError, type ErrorCode } from '../../core/errors.js'
import type { HttpEnv } from '../visit.js'
import { page } from './layout.js'

interface Card {
  title: string
  /** Where the form posts, with these hidden fields. */
  action: string
  hidden: Record<string, string>
  button: string
  problem?: AnteroomError
}

export function formCard(context: Context<HttpEnv>, card: Card, content: Child): Promise<Response> {
  const { title, action, hidden, button, problem } = card
  return page(
    context,
    { title, status: problem?.status },
    <form class="card" method="post" action={action}>
      <h1>{title}</h1>
      {problem && (
        <p class="problem" role="alert">
          {problem.message}
        </p>
      )}
      {content}
      {Object.entries(hidden).map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
      <button type="submit">{button}</button>
    </form>,
  )
}

/** For a mistake that can be mended on the same form. Any other failure goes on to the error page. */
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
