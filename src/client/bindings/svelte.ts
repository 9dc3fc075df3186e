import { readable, type Readable } from 'svelte/store'
import type { AnteroomClient, AuthState } from '../index.js'
import {
  type ConversationActions,
  type ConversationState,
  createConversation,
  start,
} from './conversation.js'

export function authStore(client: AnteroomClient): Readable<AuthState> {
  start(client)
  return { subscribe: client.subscribe }
}

/** Stops the answer when its last subscriber leaves. */
export function chatStore(
  client: AnteroomClient,
): Readable<ConversationState> & ConversationActions {
  start(client)
  const { getState, subscribe, ...actions } = createConversation(client)
  const store = readable(getState(), (set) => {
    const stopListening = subscribe(set)
    return () => {
      actions.stop()
      stopListening()
    }
  })
  return { ...store, ...actions }
}
