import { onScopeDispose, type Ref, shallowReactive, toRefs } from 'vue'
import type { AnteroomClient, AuthState } from '../index.js'
import type { Store } from '../state.js'
import {
  type ConversationActions,
  type ConversationState,
  createConversation,
  start,
} from './conversation.js'

type Refs<State> = { [Key in keyof State]: Readonly<Ref<State[Key]>> }

function refsOf<State extends object>(store: Store<State>): Refs<State> {
  const state = shallowReactive({ ...store.getState() })
  onScopeDispose(store.subscribe((next) => Object.assign(state, next)))
  return toRefs(state)
}

export function useAuth(client: AnteroomClient): Refs<Pick<AuthState, 'status' | 'user'>> {
  start(client)
  return refsOf<Pick<AuthState, 'status' | 'user'>>(client)
}

export function useChat(client: AnteroomClient): Refs<ConversationState> & ConversationActions {
  start(client)
  const { getState, subscribe, ...actions } = createConversation(client)
  onScopeDispose(actions.stop)
  return { ...refsOf({ getState, subscribe }), ...actions }
}
