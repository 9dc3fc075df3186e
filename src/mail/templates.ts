import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { resolve } from 'node:path'
import Mustache from 'mustache'
import type { Core } from '../core/core.js'
import { AnteroomError } from '../core/errors.js'
import type { MailContext, MailMessage } from '../core/hooks/types.js'
import { packagePath } from '../core/package-files.js'
import { decodeText } from '../core/decode.js'

export type TemplateName =
  | 'magic-link'
  | 'email-otp'
  | 'verify-email'
  | 'reset-password'
  | 'change-email'
  | 'disabled-notice'
  | 'account-secured'
  | 'password-changed'
  | 'email-changed'
  | 'mfa-changed'
  | 'access-requested'
  | 'access-approved'
  | 'access-denied'

type Rendered = Pick<MailMessage, 'subject' | 'html' | 'text'>

const SUBJECT_THEN_BODY = /^Subject:(.*)\n+([^]*)$/i
const AS_HTML = { escape: escapeHtml }
const AS_TEXT = { escape: String }

export async function renderTemplate(
  core: Core,
  { template, args }: MailContext,
): Promise<Rendered> {
  const [layout, button, body, plain] = await Promise.all([
    load(core, 'layout.html'),
    load(core, 'button.html'),
    load(core, `${template}.html`),
    load(core, `${template}.txt`),
  ])
  // Split before filling in, so that no value can move the end of the subject.
  const [, subject, text] = SUBJECT_THEN_BODY.exec(plain.trimStart()) ?? []
  if (subject === undefined || text === undefined) {
    throw new Error(`The mail template ${template}.txt must begin with a "Subject:" line.`)
  }
  return {
    subject: Mustache.render(subject.trim(), args, {}, AS_TEXT),
    text: Mustache.render(text, args, {}, AS_TEXT),
    html: Mustache.render(layout, args, { body, button }, AS_HTML),
  }
}

/** A file in the user's folder takes the place of ours of the same name. */
async function load({ config, hooks }: Core, filename: string): Promise<string> {
  const folder = await hooks.filter('template_path', config.mail.templates ?? null, { filename })
  const builtIn = packagePath('templates/mail', filename)
  const candidates = folder ? [resolve(folder, filename), builtIn] : [builtIn]
  const found = candidates.find(existsSync) ?? builtIn
  const path = await hooks.filter('locate_template', found, { filename, candidates })
  const { text, guess } = decodeText(await readFile(path))
  if (guess === 'unlikely')
    throw new Error(`The encoding of ${path} is not known. Save it as UTF-8.`)
  return text
}

export function assertTemplateFolder({ config: { mail } }: Core): void {
  if (mail.templates && !existsSync(mail.templates)) {
    const message = `Option mail.templates must name a folder, and ${resolve(mail.templates)} does not exist.`
    throw new AnteroomError('invalid_config', message)
  }
}

/** Mustache's own also escapes "/" and "=", which trips the link checkers of some mail clients. */
function escapeHtml(value: unknown): string {
  return Mustache.escape(String(value)).replaceAll('&#x2F;', '/').replaceAll('&#x3D;', '=')
}
