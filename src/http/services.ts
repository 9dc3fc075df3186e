import type { Chat } from '../chat/chat.js'
import type { ChatDesk } from '../chat/desk.js'
import type { Gates } from '../chat/gates.js'
import type { User } from '../core/caller.js'
import type { Db } from '../core/database/open.js'
import type { DocumentsDesk } from '../documents/desk.js'
import type { AccessDesk } from '../documents/gated/desk.js'
import type { ReadingRoom } from '../documents/reading-room.js'
import type { AccountDesk } from '../identity/desk/account-desk.js'
import type { FrontDesk } from '../identity/desk/front-desk.js'
import type { SystemDesk } from '../identity/desk/system-desk.js'
import type { UsersDesk } from '../identity/desk/users-desk.js'
import type { Identity } from '../identity/identity.js'
import type { Questionnaires } from '../questionnaires/questionnaires.js'

/** What routes and resolvers may call. Whatever needs a throttle or a permission is on a desk. */
export interface Services extends Pick<Identity, 'authenticator' | 'oauth' | 'sessions'> {
  desk: FrontDesk
  account: AccountDesk
  users: UsersDesk
  system: SystemDesk

  addresses: Pick<Identity['addresses'], 'peekVerification'>
  magicLinks: Pick<Identity['magicLinks'], 'peek'>
  passwords: Pick<Identity['passwords'], 'has' | 'peekReset'>
  signingKeys: Pick<Identity['signingKeys'], 'jwks'>
  expandRoles: (granted: string[]) => Pick<User, 'effectiveRoles' | 'permissions'>

  room: ReadingRoom
  access: AccessDesk
  questionnaires: Questionnaires
  editor: DocumentsDesk
  chatDesk: ChatDesk
  chat: Chat
  gates: Gates
  /** For the Prisma plugin of Pothos. */
  db: Db
}
