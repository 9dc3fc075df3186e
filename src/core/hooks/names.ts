import type { Actions, Filters } from './types.js'

// The names at run time, so that a misspelt hook stops start-up. The types keep them complete.

export const ACTION_NAMES = Object.keys({
  booted: true,
  daily_cleanup: true,
  user_created: true,
  email_verified: true,
  pre_set_auth_cookie: true,
  login: true,
  login_failed: true,
  logout: true,
  session_refreshed: true,
  refresh_token_reused: true,
  token_issued: true,
  token_consumed: true,
  tokens_invalidated: true,
  documents_loaded: true,
  chat_answered: true,
} satisfies Record<keyof Actions, true>)

export const FILTER_NAMES = Object.keys({
  email_template_args: true,
  email_html: true,
  email_plaintext: true,
  email_subject: true,
  email_from: true,
  email_headers: true,
  email_send: true,
  redirect_to: true,
  client_ip: true,
  current_user_can_control_user: true,
} satisfies Record<keyof Filters, true>)
