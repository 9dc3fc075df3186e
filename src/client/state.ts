export interface User {
  id: string
  email: string
  emailVerified: boolean
  name: string | null
  avatarUrl: string | null
  phone: string | null
  roles: string[]
  permissions: string[]
  mfaEnabled: boolean
}

export const USER_FIELDS =
  'id email emailVerified name avatarUrl phone roles permissions mfaEnabled'

export type AuthState =
  | { status: 'signedIn'; user: User }
  | { status: 'loading' | 'signedOut' | 'mfaRequired'; user: null }

/** A value to watch, in the form that React, Vue and Svelte can all use. */
export interface Store<Value> {
  getState: () => Value
  /** Calls the listener now and after each change. Returns a function that stops it. */
  subscribe: (listener: (value: Value) => void) => () => void
}

export function createStore<Value>(initial: Value): Store<Value> & { set: (value: Value) => void } {
  const listeners = new Set<(value: Value) => void>()
  let current = initial
  return {
    getState: () => current,
    subscribe(listener) {
      listeners.add(listener)
      listener(current)
      return () => void listeners.delete(listener)
    },
    set(value) {
      current = value
      for (const listener of [...listeners]) {
        // One broken listener must not undo a sign-in, or hide it from the others.
        try {
          listener(value)
        } catch (error) {
          console.error(error)
        }
      }
    },
  }
}
