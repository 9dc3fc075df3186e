import { z } from 'zod'
import { DAY_SECONDS, HOUR_SECONDS, MINUTE_SECONDS } from '../clock.js'
import * as is from './fields.js'

/** A group of options that may be left out as a whole. */
function section<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodPrefault<z.ZodObject<Shape, z.core.$strict>> {
  const group = z.strictObject(shape, 'must be an object')
  return group.prefault({} as z.input<typeof group>)
}

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const

/** Every setting and its default. docs/settings.md explains them. */
export const optionsSchema = z.strictObject({
  port: is.wholeNumber(0, 65535).default(4000),
  host: is.text.default('127.0.0.1'),
  url: is.origin.optional(),
  dataDir: is.text.default('.anteroom'),
  secret: is.text
    .min(32, 'must have at least 32 characters; make one with `openssl rand -hex 32`')
    .optional(),
  databaseUrl: is.urlOf('postgresql://user:pass@host/db', 'postgresql:', 'postgres:').optional(),
  docs: is.text.optional(),
  allowedOrigins: z.array(is.origin, 'must be a list').default([]),
  trustedProxies: z.array(is.ipRange, 'must be a list').default([]),
  allowSignup: is.flag.default(true),
  graphiql: is.flag.default(true),
  plugins: z.array(is.plugin, 'must be a list').default([]),

  admin: z.strictObject({ email: is.email, password: is.text }).optional(),

  brand: section({
    name: is.text.default('Anteroom'),
    color: is.text.regex(/^#[\da-f]{6}$/i, 'must be a colour such as #1f4f46').default('#1f4f46'),
  }),

  log: section({
    level: z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`).default('info'),
    write: is.callback<(line: string) => void>().optional(),
  }),

  mail: section({
    smtpUrl: is.urlOf('smtps://user:pass@host:465', 'smtp:', 'smtps:').optional(),
    from: is.sender.optional(),
  }),

  session: section({
    cookieMode: is.flag.default(false),
    accessTtlSeconds: is.wholeNumber(1, DAY_SECONDS).default(15 * MINUTE_SECONDS),
    refreshTtlSeconds: is.wholeNumber(1, 400 * DAY_SECONDS).default(14 * DAY_SECONDS),
    refreshGraceSeconds: is.wholeNumber(0, HOUR_SECONDS).default(0),
  }),

  magicLinks: section({
    ttlSeconds: is.wholeNumber(1, DAY_SECONDS).default(10 * MINUTE_SECONDS),
    codeLength: z.literal([6, 8], 'must be 6 or 8').default(6),
  }),

  limits: section({
    signupsPerIp: is.wholeNumber(1).default(100),
    mailRequestsPerIp: is.wholeNumber(1).default(10),
    passwordFailuresPerIp: is.wholeNumber(1).default(100),
    passwordFailuresPerAddress: is.wholeNumber(1).default(50),
  }),

  ai: section({
    provider: z.enum(['quotes', 'off'], 'must be quotes or off').default('quotes'),
  }),

  chat: section({
    limitPerIp: is.wholeNumber(1).default(10),
    limitPerSession: is.wholeNumber(1).default(50),
    newSessionsPerIp: is.wholeNumber(1).optional(),
    maxMessageLength: is.wholeNumber(1, 20_000).default(1000),
    dailyTokens: is.wholeNumber(0).default(500_000),
    monthlyTokens: is.wholeNumber(0).default(10_000_000),
    contactUrl: is.urlOf('mailto:security@example.com', 'https:', 'http:', 'mailto:').optional(),
  }),

  turnstile: z
    .strictObject({
      siteKey: is.text,
      secret: is.text,
      verifyUrl: is
        .urlOf('https://example.com/siteverify', 'https:', 'http:')
        .default('https://challenges.cloudflare.com/turnstile/v0/siteverify'),
    })
    .optional(),
})

export type Settings = Omit<z.input<typeof optionsSchema>, 'plugins'>

export interface Config extends Omit<z.output<typeof optionsSchema>, 'plugins'> {
  url: string
  /** Includes the server's own. */
  allowedOrigins: string[]
}
