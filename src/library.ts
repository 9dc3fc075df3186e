import type { Anteroom } from './api.js'
import type { Chat } from './chat/chat.js'
import type { Db } from './core/database/open.js'
import { toDocument } from './documents/document.js'
import type { Documents } from './documents/documents.js'
import type { Accounts } from './identity/accounts/accounts.js'
import { findUser, toUser } from './identity/accounts/users.js'
import type { MagicLinks } from './identity/magic-links/magic-links.js'
import type { Sessions } from './identity/sessions/sessions.js'

interface Parts {
  db: Db
  accounts: Accounts
  sessions: Sessions
  magicLinks: MagicLinks
  documents: Documents
  chat: Chat
}

/** Hands out the promised calls and nothing else, so that the services stay free to change. */
export function createLibrary(
  parts: Parts,
): Omit<Anteroom, 'url' | 'fetch' | 'listener' | 'close'> {
  const { db, accounts, sessions, magicLinks, documents, chat } = parts
  return {
    accounts: {
      async find(ref) {
        const row = await findUser(db, ref)
        return row && toUser(row)
      },
      signup: (input) => accounts.signup(input),
      login: (input) => accounts.login(input),
    },
    sessions: {
      authenticate: (accessToken) => sessions.authenticate(accessToken),
      refresh: (refreshToken) => sessions.refresh(refreshToken),
      logout: (refreshToken) => sessions.logout(refreshToken),
    },
    magicLinks: {
      issue: (input) => magicLinks.issue(input),
      send: (link) => magicLinks.send(link),
      request: (input) => magicLinks.request(input),
      verifyLink: (secret) => magicLinks.verifyLink(secret),
      verifyCode: (input) => magicLinks.verifyCode(input),
      invalidate: (input) => magicLinks.invalidate(input),
    },
    documents: {
      get: (viewer, id) =>
        promised(() => {
          const stored = documents.find(viewer, id)
          return stored && toDocument(stored)
        }),
      search: (viewer, query, limit) => promised(() => documents.search(viewer, query, limit)),
      report: () => promised(() => documents.report()),
    },
    chat,
  }
}

/** Reading documents needs no waiting today, but callers should not come to rely on that. */
function promised<T>(work: () => T): Promise<T> {
  return Promise.resolve().then(work)
}
