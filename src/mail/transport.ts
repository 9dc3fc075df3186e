import { mkdir, readdir, rename, rm, stat, utimes, writeFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { unescape } from 'node:querystring'
import { createTransport, type Transporter } from 'nodemailer'
import type { Config } from '../core/config/options.js'
import type { Core } from '../core/core.js'
import { randomToken } from '../core/crypto/crypto.js'
import { hasCode } from '../core/errors.js'
import type { MailMessage } from '../core/hooks/types.js'
import { DAY_SECONDS, secondsSince } from '../core/runtime/clock.js'

const FILES_KEPT_DAYS = 30

export type Transport = (message: MailMessage) => Promise<void>

/** SMTP when it is configured, otherwise .eml files in the data folder. */
export function openTransport({ config, log }: Core): Transport {
  const composer = createTransport({ streamTransport: true, buffer: true, newline: 'windows' })
  const mailbox = mailboxOf(config)
  return async (message) => {
    if (config.mail.smtpUrl) return sendBySmtp(config.mail.smtpUrl, message)

    // Not encoded, so that the link can be copied from the file in any editor.
    const raw = `Content-Type: text/plain; charset=utf-8\nContent-Transfer-Encoding: 8bit\n\n${message.text}`
    const { message: eml } = await composer.sendMail({ ...withEnvelope(message), text: { raw } })
    const now = new Date()
    const time = now.toISOString().replaceAll(':', '-')
    const path = join(mailbox, `${time}-${randomToken(3)}.eml`)
    await mkdir(mailbox, { recursive: true, mode: 0o700 })
    await writeFile(`${path}.part`, eml, { mode: 0o600 })
    // Its age is judged by the same clock as everything else, not by the file system's.
    await utimes(`${path}.part`, now, now)
    await rename(`${path}.part`, path)
    log.info({ path }, 'SMTP_URL is not set, so a mail was written to a file')
  }
}

/** Also with SMTP, since the files of the time before it was set up are still there. */
export async function removeOldMailFiles(config: Config): Promise<void> {
  const mailbox = mailboxOf(config)
  const names = await readdir(mailbox).catch(ignoreMissing)
  for (const name of names?.filter((one) => /\.eml(\.part)?$/.test(one)) ?? []) {
    const path = join(mailbox, name)
    const file = await stat(path).catch(ignoreMissing)
    if (file?.isFile() && secondsSince(file.mtime) > FILES_KEPT_DAYS * DAY_SECONDS)
      await rm(path, { force: true })
  }
}

function mailboxOf({ dataDir }: Config): string {
  return resolve(dataDir, 'mailbox')
}

function ignoreMissing(error: unknown): null {
  if (hasCode(error, 'ENOENT', 'ENOTDIR')) return null
  throw error
}

export async function sendBySmtp(smtpUrl: string, message: MailMessage): Promise<void> {
  try {
    await connectSmtp(smtpUrl).sendMail(withEnvelope(message))
  } catch (error) {
    // A refusal of the login may quote it, and is logged and shown.
    const password = unescape(new URL(smtpUrl).password)
    if (password && hasCode(error, 'EAUTH')) {
      const texts = error as Record<string, string | undefined>
      for (const key of ['stack', 'message', 'response'])
        texts[key] = texts[key]?.replaceAll(password, '…')
    }
    throw error
  }
}

export function connectSmtp(smtpUrl: string): Transporter {
  return createTransport({
    url: smtpUrl,
    connectionTimeout: 10_000,
    greetingTimeout: 10_000,
    socketTimeout: 30_000,
  })
}

/** An envelope of our own keeps the recipients to one, whatever the headers say. */
function withEnvelope(
  message: MailMessage,
): MailMessage & { envelope: { from: string; to: string[] } } {
  return { ...message, envelope: { from: message.from.address, to: [message.to] } }
}
