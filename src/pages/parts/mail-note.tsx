import { resolve } from 'node:path'
import { can } from '../../identity/roles/checks.js'
import { sendsMail } from '../../mail/sends-mail.js'
import type { PageContext } from '../page-context.js'
import { Note } from './feedback.js'
import type { View } from './view.js'

/** Where mail goes in place of being sent. Empty when it is sent. Only who runs the server learns the path. */
export function mailNote({ core, visit: { viewer } }: PageContext): string {
  if (sendsMail(core)) return ''
  const lead = 'No mail server is set up, so mail is not sent.'
  if (can(viewer, 'system:manage'))
    return `${lead} It is kept in ${resolve(core.config.dataDir, 'mailbox')} on the server. Add a mail server under Settings.`
  return `${lead} It is kept in the server’s data folder, for whoever runs this site.`
}

/** A notice that claims a mail only if there was one: `sent`, or else `done` with the note. */
export function mailNotice(ctx: PageContext, sent: string, done = ''): string {
  const note = mailNote(ctx)
  return note ? `${done} ${note}`.trim() : sent
}

export function MailNote({ ctx }: { ctx: PageContext }): View {
  const note = mailNote(ctx)
  return note ? <Note tone="plain">{note}</Note> : <></>
}
