import type { MiddlewareHandler } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import { AnteroomError } from '../core/errors.js'

export const limitBody: MiddlewareHandler = bodyLimit({
  maxSize: 1024 * 1024,
  onError() {
    throw new AnteroomError('payload_too_large', 'A request body can have at most 1 MB.')
  },
})
