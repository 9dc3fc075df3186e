/** The options that can be set in the console, by their paths. */
export const EDITABLE_OPTIONS = [
  'brand.name',
  'brand.color',
  'brand.tagline',
  'chat.contactUrl',
  'allowSignup',
  'passwordlessSignup',
  'access.days',
  'access.autoApprove.domains',
  'access.autoApprove.groups',
  'mail.smtpUrl',
  'mail.from',
  'ai.provider',
  'ai.model',
  'ai.baseUrl',
  'ai.apiKey',
  'ai.fallback',
  'chat.dailyTokens',
  'chat.monthlyTokens',
] as const

export type EditableOption = (typeof EDITABLE_OPTIONS)[number]

/** What the console keeps in place of a file on the server, or of no option at all. */
export interface Extras {
  logo: { type: string; base64: string }
  /** The text is in the table of NDAs. */
  nda: { hash: string; version: string }
  /** Where the stored API key may be sent. */
  apiKeyAddress: string
  samplesRemoved: true
  checklistOpened: true
  checklistClosed: true
}

export type SettingName = EditableOption | keyof Extras

/** Options are as the config file would give them. */
export type StoredSettings = Partial<Record<EditableOption, unknown> & Extras>

/** The options that lock a setting, beside its own. A key that the operator gave goes only where they said. */
export const LOCKED_BY: Partial<Record<SettingName, string[]>> = {
  logo: ['brand.logo'],
  nda: ['access.nda'],
  'ai.provider': ['ai.apiKey'],
  'ai.baseUrl': ['ai.apiKey'],
}

export function valueAt(options: unknown, path: string): unknown {
  return path
    .split('.')
    .reduce((group, key) => (group as Record<string, unknown> | undefined)?.[key], options)
}
