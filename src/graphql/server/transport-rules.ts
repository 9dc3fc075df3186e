import type { Plugin } from 'graphql-yoga'
import { AnteroomError } from '../../core/errors.js'
import { requestError } from './errors.js'

/** Refuses before the gates, so that a subscription that cannot be delivered costs nothing. */
export function useSubscriptionRules(): Plugin {
  return {
    onSubscribe({ args }) {
      const { method, headers } = args.contextValue.request
      if (method !== 'POST') {
        const error = new AnteroomError('method_not_allowed', 'Send a subscription by POST.')
        throw requestError(error, { status: 405, headers: { allow: 'POST' } })
      }
      if (!/(text|\*)\/(event-stream|\*)/.test(headers.get('accept') ?? '*/*')) {
        const error = new AnteroomError(
          'not_acceptable',
          'A subscription needs Accept: text/event-stream.',
        )
        throw requestError(error, { status: 406 })
      }
    },
  }
}
