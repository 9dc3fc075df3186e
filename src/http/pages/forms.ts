import type { Context } from 'hono'
import { AnteroomError } from '../../core/errors.js'
import { isFromForeignOrigin } from '../cors.js'
import type { HttpEnv } from '../visit.js'

/** The fields of a form that one of our own pages posted. Another site's form is refused. */
export async function readForm(context: Context<HttpEnv>): Promise<Record<string, string>> {
  if (isFromForeignOrigin(context.req.raw, context.var.config)) {
    throw new AnteroomError('forbidden', 'This form was sent from another site.')
  }
  return Object.fromEntries(new URLSearchParams(await context.req.text()))
}
