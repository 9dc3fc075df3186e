import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Chat } from './chat/chat.js'
import type { User, Viewer } from './core/caller.js'
import type { Settings } from './core/config/options.js'
import type { Document } from './documents/document.js'
import type { FileReport, SearchHit } from './documents/documents.js'
import type { Credentials, SignupInput } from './identity/accounts/accounts.js'
import type { UserRef } from './identity/accounts/users.js'
import type {
  EmailCode,
  InvalidateTokensInput,
  IssuedMagicLink,
  IssueMagicLinkInput,
  MailRequest,
} from './identity/magic-links/magic-links.js'
import type { OpenSession } from './identity/sessions/sessions.js'
import type { SignedIn } from './identity/sign-in.js'
import type { LinkSecret } from './identity/tokens/one-time-tokens.js'
import type { Plugin } from './plugin.js'

export interface AnteroomOptions extends Settings {
  plugins?: Plugin[]
}

/** A running Anteroom. Its services check no permission and no throttle: that is for the caller. */
export interface Anteroom {
  /** The public origin. */
  url: string
  /** Pass the peer's address, or all clients will share one rate limit. */
  fetch: (request: Request, connection?: { ip?: string }) => Promise<Response>
  /** The same handler for node:http and Express. It finds the peer's address by itself. */
  listener: (request: IncomingMessage, response: ServerResponse) => void
  /** Finishes what is under way, and then closes the database. */
  close: () => Promise<void>

  accounts: {
    find: (user: UserRef) => Promise<User | null>
    signup: (input: SignupInput) => Promise<SignedIn>
    login: (input: Credentials) => Promise<SignedIn>
  }
  sessions: {
    authenticate: (accessToken: string) => Promise<Viewer>
    refresh: (refreshToken: string) => Promise<OpenSession>
    logout: (refreshToken: string) => Promise<void>
  }
  magicLinks: {
    /** The link signs in, but does not verify the address, since its secrets were handed out. */
    issue: (input: IssueMagicLinkInput) => Promise<IssuedMagicLink>
    send: (link: Omit<IssuedMagicLink, 'selector'>) => Promise<void>
    /** Mails a link that verifies the address. Does nothing for an unknown one. */
    request: (input: MailRequest) => Promise<void>
    verifyLink: (secret: LinkSecret) => Promise<SignedIn>
    verifyCode: (input: EmailCode) => Promise<SignedIn>
    invalidate: (input: InvalidateTokensInput) => Promise<number>
  }
  documents: {
    get: (viewer: Viewer, id: string) => Promise<Document | null>
    search: (viewer: Viewer, query: string, limit?: number) => Promise<SearchHit[]>
    /** What became of each file in the folder. */
    report: () => Promise<FileReport[]>
  }
  chat: Chat
}
