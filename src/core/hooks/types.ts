import type { SignInMethod, User, Viewer } from '../caller.js'
import type { ErrorCode } from '../errors.js'

/** What happened, by name, with its payload. No payload holds a secret. */
export interface Actions {
  booted: { url: string }
  daily_cleanup: { removed: number }

  user_created: { user: User }
  email_verified: { user: User }
  /** Fires before the session opens. Returning false, or throwing, refuses the sign-in. */
  pre_set_auth_cookie: { userId: string; user: User; method: SignInMethod; ip: string | null }
  login: { userId: string; user: User; method: SignInMethod; sessionId: string; ip: string | null }
  login_failed: { email: string | null; method: SignInMethod; reason: ErrorCode; ip: string | null }
  logout: { userId: string; sessionId: string }
  session_refreshed: { userId: string; sessionId: string }
  refresh_token_reused: { userId: string; sessionId: string }

  token_issued: { userId: string; selector: string }
  token_consumed: { userId: string; selector: string }
  tokens_invalidated: { count: number }

  documents_loaded: { published: number; skipped: number }
  chat_answered: { userId: string | null; refused: boolean; documentIds: string[] }
}

/** What a mail template can use. Filters may add their own. */
export interface MailArgs {
  companyName: string
  siteName: string
  siteUrl: string
  brandColor: string
  /** Black or white, whichever reads better on `brandColor`. */
  brandText: string
  isTest: boolean
  link?: string
  code?: string
  codeDisplay?: string
  /** ISO 8601. */
  expiresAt?: string
  expiryMinutes?: number
  [name: string]: unknown
}

export interface MailContext {
  template: string
  to: string
  /** Null when the address has no account. */
  user: User | null
  args: MailArgs
}

export interface MailSender {
  name: string
  address: string
}

export interface MailMessage {
  to: string
  from: MailSender
  subject: string
  html: string
  text: string
  headers: Record<string, string>
}

interface Filter<Value, Context> {
  value: Value
  context: Context
}

/** What can be changed, by name, with the value's type and what the filter is told. */
export interface Filters {
  email_template_args: Filter<MailArgs, MailContext>
  email_html: Filter<string, MailContext>
  email_plaintext: Filter<string, MailContext>
  email_subject: Filter<string, MailContext>
  email_from: Filter<MailSender, MailContext>
  email_headers: Filter<Record<string, string>, MailContext>
  /** Null leaves the sending to Anteroom; true says it is sent; false asks for a retry. */
  email_send: Filter<boolean | null, MailContext & { message: MailMessage }>

  redirect_to: Filter<string, { user: User; method: SignInMethod }>
  client_ip: Filter<string | null, { request: Request }>
  current_user_can_control_user: Filter<boolean, { viewer: Viewer; targetUserId: string }>
}

export type ActionHandlers = {
  [Name in keyof Actions]?: (payload: Actions[Name]) => unknown
}

export type FilterHandlers = {
  [Name in keyof Filters]?: (
    value: Filters[Name]['value'],
    context: Filters[Name]['context'],
  ) => Filters[Name]['value'] | Promise<Filters[Name]['value']>
}

export interface HookPlugin {
  name: string
  on?: ActionHandlers
  filters?: FilterHandlers
}
