import { setTimeout as sleep } from 'node:timers/promises'
import type { FilterHandlers, MailMessage } from '../core/hooks/types.js'
import type { Plugin } from '../library/plugin.js'

export interface CapturedMail extends MailMessage {
  link: string | undefined
  code: string | undefined
  /** The link's secret, as the JSON routes, `verifyEmail` and `resetPassword` take it. */
  token: string | undefined
}

export interface Mailbox {
  all(): CapturedMail[]
  /** The oldest mail that has not been handed out yet. Waits for one for up to ten seconds. */
  next(match?: { to?: string; subject?: RegExp }): Promise<CapturedMail>
}

const POLL_MS = 10
const WAIT_MS = 10_000

export function createMailbox(): { mailbox: Mailbox; plugin: Plugin } {
  const mails: CapturedMail[] = []
  const handedOut = new Set<CapturedMail>()

  const capture: FilterHandlers['email_send'] = (
    sent,
    { message, args: { link, codeDisplay } },
  ) => {
    const query = new URL(link ?? 'about:blank').searchParams
    const token = query.get('token') ?? (link && `${query.get('s') ?? ''}.${query.get('v') ?? ''}`)
    mails.push({ ...message, link, token, code: codeDisplay })
    return sent
  }

  const mailbox: Mailbox = {
    all: () => [...mails],
    async next({ to, subject } = {}) {
      // Counted in turns, since the test may have stopped the clock.
      for (let waited = 0; waited < WAIT_MS; waited += POLL_MS) {
        const mail = mails.find(
          (one) =>
            !handedOut.has(one) &&
            (!to || one.to === to.toLowerCase()) &&
            (!subject || subject.test(one.subject)),
        )
        if (mail) {
          handedOut.add(mail)
          return mail
        }
        await sleep(POLL_MS)
      }
      throw new Error(
        `No new mail matches. Sent so far: ${mails.map((one) => `"${one.subject}" to ${one.to}`).join(', ') || 'none'}.`,
      )
    },
  }
  return {
    mailbox,
    plugin: {
      name: 'anteroom/testing',
      filters: { email_send: capture, disabled_notice_send: capture },
    },
  }
}
