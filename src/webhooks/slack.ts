import type { Config } from '../core/config/options.js'
import type { WebhookEvent } from './event.js'
import { TEST_ACTION } from './webhook.js'

/** All of it is escaped already. */
interface Words {
  /** Whom it concerns, with their company if that is known. */
  who: string
  detail: (name: string) => string
}

const MAX_LENGTH = 200

/** An action that is not here is told by its name. */
const SENTENCES: Partial<Record<string, (words: Words) => string>> = {
  [TEST_ACTION]: () => 'This is a test from your trust center. Its events will arrive here',
  access_requested: ({ who }) => `${who} asks for access`,
  access_approved: ({ who }) => `${who} was given access`,
  access_denied: ({ who }) => `${who} was denied access`,
  access_revoked: ({ who }) => `The access of ${who} was revoked`,
  access_expired: ({ who }) => `The access of ${who} has expired`,
  document_viewed: ({ who, detail }) => `${who} read “${detail('documentId')}”`,
  document_downloaded: ({ who, detail }) => `${who} downloaded “${detail('documentId')}”`,
  document_saved: ({ detail }) => `The document “${detail('documentId')}” was saved`,
  document_deleted: ({ detail }) => `The document “${detail('documentId')}” was deleted`,
  user_created: ({ who }) => `${who} has a new account`,
  user_banned: ({ who }) => `${who} was banned`,
  user_deleted: () => 'An account was deleted',
  role_granted: ({ who, detail }) => `${who} was given the role ${detail('role')}`,
  role_revoked: ({ who, detail }) => `${who} lost the role ${detail('role')}`,
  login: ({ who }) => `${who} signed in`,
  login_failed: ({ who }) => `${who} failed to sign in`,
  mfa_disabled: ({ who }) => `The second factor of ${who} was turned off`,
  refresh_token_reused: ({ who }) => `A session of ${who} may have been stolen, and was ended`,
  settings_changed: ({ detail }) => `Settings were changed: ${detail('names')}`,
}

/** A message for Slack's incoming webhooks. Services that imitate those read only `text`. */
export function slackMessage(event: WebhookEvent, site: Pick<Config, 'url' | 'pages'>): object {
  const [path, label] = linkOf(event)
  const text = `${sentenceOf(event)}.${site.pages ? ` <${site.url}${path}|${label}>` : ''}`
  return {
    text,
    // Without `verbatim`, Slack looks for links and names in the text by itself.
    blocks: [{ type: 'section', text: { type: 'mrkdwn', text, verbatim: true } }],
    unfurl_links: false,
    unfurl_media: false,
  }
}

function sentenceOf({ type, data: { user, actor, company, details } }: WebhookEvent): string {
  const name = user?.email ? escapeAddress(user.email) : user ? 'A deleted user' : 'A visitor'
  const who = company ? `${name} of ${escapeWords(company)}` : name
  const detail = (key: string): string => escapeWords([details[key]].flat().join(', '))
  const label = type.replaceAll('_', ' ').replace(/^./, (letter) => letter.toUpperCase())
  const sentence = SENTENCES[type]?.({ who, detail }) ?? (user ? `${label}: ${who}` : label)
  const by = actor?.email && actor.id !== user?.id ? ` (by ${escapeAddress(actor.email)})` : ''
  return sentence + by
}

function linkOf({ type, data }: WebhookEvent): [path: string, label: string] {
  if (type === TEST_ACTION) return ['/admin/webhooks', 'Open the console']
  if (type === 'access_requested') return ['/admin', 'Review the request']
  const query = new URLSearchParams(data.user ? { user: data.user.id } : { action: type })
  return [`/admin/audit?${query.toString()}`, 'Open the audit log']
}

// Slack has escapes for three characters only. What else it or its imitators act on is swapped for
// a character that looks much the same.
const SWAPS: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '[': '［',
  ']': '］',
  '*': '∗',
  '~': '∼',
  '`': 'ˋ',
}

function escapeMarkup(text: string): string {
  const letters = Array.from(text.replace(/\s+/g, ' ').replace(/[\p{Cc}\p{Cf}\p{Cs}]/gu, ''))
  return (letters.length > MAX_LENGTH ? [...letters.slice(0, MAX_LENGTH), '…'] : letters)
    .map((letter) => SWAPS[letter] ?? letter)
    .join('')
}

function escapeWords(text: string): string {
  return escapeMarkup(text)
    .replaceAll('@', '＠')
    .replaceAll('://', ':∕∕')
    .replace(/\.(?=\p{L}{2})/gu, '․')
}

/** An ordinary address is left as it is, so that it can be copied. */
function escapeAddress(email: string): string {
  const isOrdinary = /^[\w.+'-]*[a-z\d]@(?!everyone|here|channel\b|all\b)[a-z\d.-]+$/i.test(email)
  return isOrdinary ? email : escapeWords(email)
}
