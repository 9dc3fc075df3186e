import { readFile } from 'node:fs/promises'
import Mustache from 'mustache'
import type { MailContext, MailMessage } from '../core/hooks/types.js'
import { packagePath } from '../core/package-files.js'
import { decodeText } from '../core/decode.js'

export type TemplateName = 'magic-link' | 'account-secured'

type Rendered = Pick<MailMessage, 'subject' | 'html' | 'text'>

const SUBJECT_THEN_BODY = /^Subject:(.*)\n+([^]*)$/i
const AS_HTML = { escape: escapeHtml }
const AS_TEXT = { escape: String }

export async function renderTemplate({ template, args }: MailContext): Promise<Rendered> {
  const [layout, body, plain] = await Promise.all([
    load('layout.html'),
    load(`${template}.html`),
    load(`${template}.txt`),
  ])
  // Split before filling in, so that no value can move the end of the subject.
  const [, subject, text] = SUBJECT_THEN_BODY.exec(plain) ?? []
  if (subject === undefined || text === undefined) {
    throw new Error(`The mail template ${template}.txt must begin with a "Subject:" line.`)
  }
  return {
    subject: Mustache.render(subject.trim(), args, {}, AS_TEXT),
    text: Mustache.render(text, args, {}, AS_TEXT),
    html: Mustache.render(layout, args, { body }, AS_HTML),
  }
}

async function load(filename: string): Promise<string> {
  return decodeText(await readFile(packagePath('templates/mail', filename))).text
}

/** Mustache's own also escapes "/" and "=", which trips the link checkers of some mail clients. */
function escapeHtml(value: unknown): string {
  return Mustache.escape(String(value)).replaceAll('&#x2F;', '/').replaceAll('&#x3D;', '=')
}
