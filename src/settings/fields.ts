import { AnteroomError } from '../core/errors.js'
import type { SettingName } from '../core/settings/editable.js'

export const MANAGE_SETTINGS = 'system:manage'

/** `optional` is STARTTLS if the server offers it, which is what a plain smtp:// URL means. */
export const MAIL_SECURITIES = ['starttls', 'tls', 'none', 'optional'] as const
export type MailSecurity = (typeof MAIL_SECURITIES)[number]

/** The settings as an owner knows them, and as they are in force. It holds no secret. */
export interface SettingValues {
  name: string
  color: string
  tagline: string | null
  contact: string | null
  allowSignup: boolean
  passwordlessSignup: boolean
  approvalDomains: string[]
  /** Empty for all restricted documents. */
  approvalGroups: string[]
  accessDays: number
  mailHost: string | null
  mailPort: number | null
  mailSecurity: MailSecurity
  mailUser: string | null
  mailSender: string | null
  modelProvider: string
  modelName: string | null
  modelAddress: string | null
  modelFallback: boolean
  dailyTokens: number
  monthlyTokens: number
}

interface WriteOnly {
  logo: Uint8Array
  mailPassword: string
  modelKey: string
}

export type FieldName = keyof SettingValues | keyof WriteOnly

/** What is left out stays. Null or empty text takes a setting back to its default. */
export type SettingsInput = { [Name in FieldName]?: (SettingValues & WriteOnly)[Name] | null }

/** Where each field is kept, and what a message calls it. */
export const FIELDS: Record<FieldName, { setting: SettingName; called: string }> = {
  name: { setting: 'brand.name', called: 'The company name' },
  color: { setting: 'brand.color', called: 'The colour' },
  tagline: { setting: 'brand.tagline', called: 'The tagline' },
  logo: { setting: 'logo', called: 'The logo' },
  contact: { setting: 'chat.contactUrl', called: 'The contact' },
  allowSignup: { setting: 'allowSignup', called: 'Sign-up' },
  passwordlessSignup: { setting: 'passwordlessSignup', called: 'Sign-up by mail alone' },
  approvalDomains: { setting: 'access.autoApprove.domains', called: 'The approved domains' },
  approvalGroups: { setting: 'access.autoApprove.groups', called: 'The groups' },
  accessDays: { setting: 'access.days', called: 'The days of access' },
  mailHost: { setting: 'mail.smtpUrl', called: 'The mail server' },
  mailPort: { setting: 'mail.smtpUrl', called: 'The port' },
  mailSecurity: { setting: 'mail.smtpUrl', called: 'The security' },
  mailUser: { setting: 'mail.smtpUrl', called: 'The user name' },
  mailPassword: { setting: 'mail.smtpUrl', called: 'The mail password' },
  mailSender: { setting: 'mail.from', called: 'The sender' },
  modelProvider: { setting: 'ai.provider', called: 'The provider' },
  modelName: { setting: 'ai.model', called: 'The model' },
  modelAddress: { setting: 'ai.baseUrl', called: 'The API address' },
  modelKey: { setting: 'ai.apiKey', called: 'The API key' },
  modelFallback: { setting: 'ai.fallback', called: 'The fallback' },
  dailyTokens: { setting: 'chat.dailyTokens', called: 'The tokens a day' },
  monthlyTokens: { setting: 'chat.monthlyTokens', called: 'The tokens a month' },
}

export const FIELD_NAMES = Object.keys(FIELDS) as FieldName[]

/** `problem` completes a sentence that begins with the field's name. */
export function mistakeIn(field: FieldName, problem: string): AnteroomError {
  return new AnteroomError('invalid_input', `${FIELDS[field].called} ${problem}.`, {
    details: { field },
  })
}
