import { isIPv6 } from 'node:net'
import { unescape } from 'node:querystring'
import { domainToASCII } from 'node:url'
import { type MailSecurity, mistakeIn, type SettingsInput, type SettingValues } from './fields.js'

type MailServer = Pick<SettingValues, 'mailHost' | 'mailPort' | 'mailSecurity' | 'mailUser'> & {
  mailPassword: string | null
}

const PORTS = { starttls: 587, tls: 465, none: 25, optional: 587 }
const QUERIES = { starttls: '?requireTLS=true', tls: '', none: '?ignoreTLS=true', optional: '' }
const ADDRESS = ['mailHost', 'mailPort', 'mailSecurity', 'mailUser'] as const

/** The parts of an SMTP URL. The password is kept in that URL, and so never apart from its address. */
export function mailServerOf(smtpUrl: string | undefined): MailServer {
  const url = smtpUrl ? new URL(smtpUrl) : null
  const mailSecurity = url ? securityOf(url) : 'starttls'
  return {
    mailHost: url && url.hostname.replace(/^\[|\]$/g, ''),
    mailPort: url && (Number(url.port) || PORTS[mailSecurity]),
    mailSecurity,
    mailUser: unescape(url?.username ?? '') || null,
    mailPassword: unescape(url?.password ?? '') || null,
  }
}

function securityOf({ protocol, searchParams }: URL): MailSecurity {
  if (protocol === 'smtps:') return 'tls'
  if (searchParams.get('requireTLS') === 'true') return 'starttls'
  return searchParams.get('ignoreTLS') === 'true' ? 'none' : 'optional'
}

/** The URL that the input makes of the present one. Null for no server. */
export function smtpUrlWith(input: SettingsInput, present: string | undefined): string | null {
  const before = mailServerOf(present)
  const given = <Name extends keyof MailServer>(name: Name): (SettingsInput | MailServer)[Name] =>
    input[name] === undefined ? before[name] : input[name]

  const host = given('mailHost')
  if (!host) {
    if (input.mailPassword || (!present && input.mailUser)) throw mistakeIn('mailHost', 'is needed')
    return null
  }
  const mailSecurity = given('mailSecurity') ?? 'starttls'
  if (!Object.hasOwn(PORTS, mailSecurity))
    throw mistakeIn('mailSecurity', 'must be STARTTLS, TLS or none')
  const next = {
    mailHost: readHost(host),
    mailPort: given('mailPort') ?? PORTS[mailSecurity],
    mailSecurity,
    mailUser: given('mailUser') ?? null,
  }
  if (!Number.isInteger(next.mailPort) || next.mailPort < 1 || next.mailPort > 65535)
    throw mistakeIn('mailPort', 'must be a whole number from 1 to 65535')

  const hasMoved = ADDRESS.some((name) => next[name] !== before[name])
  const password = hasMoved ? input.mailPassword : given('mailPassword')
  if (next.mailUser && !password)
    throw mistakeIn(
      'mailPassword',
      before.mailPassword && hasMoved
        ? 'must be typed again, since the server, port, security or user name has changed'
        : 'is needed with a user name. Type it again: it is kept only once a test has passed',
    )
  if (!next.mailUser && password) throw mistakeIn('mailUser', 'is needed with a password')

  const login =
    next.mailUser && password
      ? `${encodeURIComponent(next.mailUser)}:${encodeURIComponent(password)}@`
      : ''
  const name = isIPv6(next.mailHost) ? `[${next.mailHost}]` : next.mailHost
  return `${mailSecurity === 'tls' ? 'smtps' : 'smtp'}://${login}${name}:${next.mailPort}${QUERIES[mailSecurity]}`
}

function readHost(typed: string): string {
  if (isIPv6(typed) && !typed.includes('%')) return typed.toLowerCase()
  const host = /[/:@?#\\]/.test(typed) ? '' : domainToASCII(typed)
  if (/^[\w-]+(\.[\w-]+)*\.?$/.test(host) && host.length <= 253) return host
  throw mistakeIn('mailHost', 'must be a name such as smtp.example.com, without smtp:// or a port')
}
