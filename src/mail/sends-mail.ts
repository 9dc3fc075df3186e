import type { Core } from '../core/core.js'

/** False while mail is only written to files. A plugin that has the sending filter is taken at its word. */
export function sendsMail({ config, hooks }: Core): boolean {
  return Boolean(config.mail.smtpUrl) || hooks.isFiltered('email_send')
}
