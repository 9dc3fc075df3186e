import { mkdir, rename, writeFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { createTransport, type Transporter } from 'nodemailer'
import type { Core } from '../core/core.js'
import { randomToken } from '../core/crypto/crypto.js'
import type { MailMessage } from '../core/hooks/types.js'

export type Transport = (message: MailMessage) => Promise<void>

/** SMTP when it is configured, otherwise .eml files in the data folder. */
export function openTransport({ config, log }: Core): Transport {
  const { smtpUrl } = config.mail
  if (smtpUrl) {
    const smtp = connectSmtp(smtpUrl)
    return async (message) => {
      await smtp.sendMail(withEnvelope(message))
    }
  }

  const composer = createTransport({ streamTransport: true, buffer: true, newline: 'windows' })
  const mailbox = resolve(config.dataDir, 'mailbox')
  return async (message) => {
    // Not encoded, so that the link can be copied from the file in any editor.
    const raw = `Content-Type: text/plain; charset=utf-8\nContent-Transfer-Encoding: 8bit\n\n${message.text}`
    const { message: eml } = await composer.sendMail({ ...withEnvelope(message), text: { raw } })
    const time = new Date().toISOString().replaceAll(':', '-')
    const path = join(mailbox, `${time}-${randomToken(3)}.eml`)
    await mkdir(mailbox, { recursive: true, mode: 0o700 })
    await writeFile(`${path}.part`, eml, { mode: 0o600 })
    await rename(`${path}.part`, path)
    log.info({ path }, 'SMTP_URL is not set, so a mail was written to a file')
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
