import type { Chat } from '../chat/chat.js'
import type { Gates } from '../chat/gates.js'
import type { Db } from '../core/database/open.js'
import type { Documents } from '../documents/documents.js'
import type { FrontDesk } from '../identity/front-desk.js'
import type { SigningKeys } from '../identity/keys/signing-keys.js'
import type { MagicLinks } from '../identity/magic-links/magic-links.js'
import type { Sessions } from '../identity/sessions/sessions.js'

/** What routes and resolvers may call. Whatever needs a throttle or a permission is on the desk. */
export interface Services {
  /** For the Prisma plugin of Pothos. */
  db: Db
  desk: FrontDesk
  sessions: Sessions
  signingKeys: Pick<SigningKeys, 'jwks'>
  magicLinks: Pick<MagicLinks, 'peek' | 'verifyLink'>
  documents: Documents
  chat: Chat
  gates: Gates
}
