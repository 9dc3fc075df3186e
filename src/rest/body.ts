import type { Context } from 'hono'
import type { z } from 'zod'
import { AnteroomError } from '../core/errors.js'
import { assertJsonBody } from '../http/cors.js'
import { assertFewValues } from '../http/json-limit.js'

/** No body at all counts as an empty object. */
export async function readJson({ req }: Context): Promise<unknown> {
  const text = await req.text()
  if (!text.trim()) return {}
  assertJsonBody(req.raw)
  assertFewValues(text)
  try {
    return JSON.parse(text)
  } catch {
    throw new AnteroomError('invalid_input', 'The body is not valid JSON.')
  }
}

export function readFields<Fields>(schema: z.ZodType<Fields>, body: unknown): Fields {
  const { data, error } = schema.safeParse(body)
  if (!error) return data
  const [{ path, message } = { path: [], message: '' }] = error.issues
  throw new AnteroomError(
    'invalid_input',
    `${path.join('.') || 'The body'}: ${message.replace('Invalid input: ', '')}.`,
  )
}
