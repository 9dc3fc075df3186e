import type { Viewer } from '../core/caller.js'
import { AnteroomError } from '../core/errors.js'
import { API_KEY_PREFIX, type ApiKeys } from './keys/api-keys.js'
import type { Sessions } from './sessions/sessions.js'

export interface Authenticator {
  /** Takes an access token or an API key. */
  authenticate(token: string): Promise<Viewer>
  /** The same, but a bad token is an answer and not a failure. */
  check(token: string): Promise<Viewer | AnteroomError>
}

export function createAuthenticator(sessions: Sessions, apiKeys: ApiKeys): Authenticator {
  const authenticate: Authenticator['authenticate'] = (token) =>
    token.startsWith(API_KEY_PREFIX) ? apiKeys.authenticate(token) : sessions.authenticate(token)

  return {
    authenticate,
    check: (token) =>
      authenticate(token).catch((error: unknown) => {
        if (error instanceof AnteroomError && error.status === 401) return error
        throw error
      }),
  }
}
