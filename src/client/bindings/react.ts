import { useEffect, useMemo, useSyncExternalStore } from 'react'
import type { AnteroomClient, AuthState } from '../index.js'
import {
  type ConversationActions,
  type ConversationState,
  createConversation,
  EMPTY_CONVERSATION,
  start,
} from './conversation.js'

const ON_THE_SERVER: AuthState = { status: 'loading', user: null }

export function useAuth(client: AnteroomClient): AuthState {
  useEffect(() => {
    start(client)
  }, [client])
  return useSyncExternalStore(client.subscribe, client.getState, () => ON_THE_SERVER)
}

export function useChat(client: AnteroomClient): ConversationState & ConversationActions {
  const { subscribe, getState, ...actions } = useMemo(() => createConversation(client), [client])
  useEffect(() => {
    start(client)
    return actions.stop
  }, [client, actions.stop])
  return { ...useSyncExternalStore(subscribe, getState, () => EMPTY_CONVERSATION), ...actions }
}
