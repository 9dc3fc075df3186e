import type { SettingsView } from '../../settings/controller.js'
import { CAUSES, type Trial } from '../../settings/failures.js'
import { MAIL_SECURITIES, MANAGE_SETTINGS, type SettingsInput } from '../../settings/fields.js'
import type { Builder } from '../builder.js'
import { bytesOf } from '../files.js'

const ABOUT = {
  name: "The company's name.",
  color: 'Such as `#1f4f46`.',
  tagline: "The sentence under the front page's title.",
  contact: 'A link, or an email address, which becomes a `mailto:` link.',
  allowSignup: 'False closes every way of signing up.',
  passwordlessSignup: 'Whether a mailed link or code opens an account for a new address.',
  approvalDomains: "Requests from these are approved at once. Never a public mail provider's.",
  approvalGroups: 'What those get. Empty for all restricted documents.',
  accessDays: 'How long a grant lasts, unless the approval says.',
  mailHost: 'The SMTP server. Without one, mail is written to files.',
  mailPort: 'Default: the usual one for the security.',
  mailSecurity: 'How the connection is encrypted.',
  mailUser: 'The login at the SMTP server.',
  mailSender: 'Such as `Acme <trust@acme.com>`.',
  modelProvider: 'One of `modelProviders`.',
  modelName: "The model's name at the provider.",
  modelAddress: "The base URL of the API, if it is not the provider's own.",
  modelFallback: 'Whether quotes answer when the budget or the provider is out.',
  dailyTokens: '0 is no cap.',
  monthlyTokens: '0 is no cap.',
}

const about = (name: keyof typeof ABOUT): { description: string } => ({ description: ABOUT[name] })

const inCapitals = <Value extends string>(
  values: readonly Value[],
  descriptions: Record<Value, string>,
): Record<string, { value: Value; description: string }> =>
  Object.fromEntries(
    values.map((value) => [value.toUpperCase(), { value, description: descriptions[value] }]),
  )

type Given = Omit<SettingsInput, 'logo'> & { logo?: { name: string; base64: string } | null }

const inputOf = (given: Given | null | undefined): SettingsInput => ({
  ...given,
  logo: given?.logo && bytesOf(given.logo).bytes,
})

export function addSettings(builder: Builder): void {
  const Security = builder.enumType('MailSecurity', {
    description: 'How the connection to the mail server is encrypted.',
    values: inCapitals(MAIL_SECURITIES, {
      starttls: 'By STARTTLS, or no mail is sent.',
      tls: 'By TLS from the start.',
      none: 'Not at all.',
      optional: 'By STARTTLS, if the server offers it.',
    }),
  })

  const Cause = builder.enumType('SettingsTestFailure', {
    description: 'Why a test failed.',
    values: inCapitals(CAUSES, {
      dns: 'No server has that name.',
      refused: 'The connection was refused, or there is no route.',
      tls: 'A secure connection could not be made.',
      timeout: 'There was no answer in time.',
      login: 'The mail server refused the login, or wants one.',
      sender: 'The mail server refused the sender.',
      recipient: "The mail server refused the caller's address.",
      key: 'The provider refused the API key.',
      unknown_model: 'The provider has no such model.',
      quota: 'The account is out of credit, or over its limit.',
      other: 'See the message.',
    }),
  })

  const Lock = builder.objectRef<SettingsView['locks'][number]>('SettingLock').implement({
    description: 'A setting that the environment or the config file decides.',
    fields: (t) => ({
      field: t.exposeString('field', { description: 'Its name in `SettingsInput`.' }),
      by: t.exposeString('by', { description: 'The variable or option that decides it.' }),
    }),
  })

  const nullable = true
  const Settings = builder.objectRef<SettingsView>('Settings').implement({
    description: 'The settings in force. Secrets are never given back.',
    fields: (t) => ({
      name: t.exposeString('name', about('name')),
      color: t.exposeString('color', about('color')),
      tagline: t.exposeString('tagline', { nullable, ...about('tagline') }),
      contact: t.exposeString('contact', { nullable, ...about('contact') }),
      hasLogo: t.exposeBoolean('hasLogo', { description: 'It is at `/auth/assets/logo`.' }),
      allowSignup: t.exposeBoolean('allowSignup', about('allowSignup')),
      passwordlessSignup: t.exposeBoolean('passwordlessSignup', about('passwordlessSignup')),
      approvalDomains: t.exposeStringList('approvalDomains', about('approvalDomains')),
      approvalGroups: t.exposeStringList('approvalGroups', about('approvalGroups')),
      accessDays: t.exposeInt('accessDays', about('accessDays')),
      mailHost: t.exposeString('mailHost', { nullable, ...about('mailHost') }),
      mailPort: t.exposeInt('mailPort', { nullable, ...about('mailPort') }),
      mailSecurity: t.expose('mailSecurity', { type: Security, ...about('mailSecurity') }),
      mailUser: t.exposeString('mailUser', { nullable, ...about('mailUser') }),
      hasMailPassword: t.exposeBoolean('hasMailPassword', { description: 'Whether one is kept.' }),
      mailSender: t.exposeString('mailSender', { nullable, ...about('mailSender') }),
      modelProvider: t.exposeString('modelProvider', about('modelProvider')),
      modelProviders: t.exposeStringList('modelProviders', {
        description: 'Those that can be chosen.',
      }),
      modelName: t.exposeString('modelName', { nullable, ...about('modelName') }),
      modelAddress: t.exposeString('modelAddress', { nullable, ...about('modelAddress') }),
      hasModelKey: t.exposeBoolean('hasModelKey', { description: 'Whether one is kept.' }),
      modelFallback: t.exposeBoolean('modelFallback', about('modelFallback')),
      dailyTokens: t.exposeInt('dailyTokens', about('dailyTokens')),
      monthlyTokens: t.exposeInt('monthlyTokens', about('monthlyTokens')),
      locks: t.expose('locks', { type: [Lock], description: 'What cannot be changed here.' }),
    }),
  })

  const Input = builder.inputType('SettingsInput', {
    description: 'What is left out stays. Null takes a setting back to its default.',
    fields: (t) => ({
      name: t.string(about('name')),
      color: t.string(about('color')),
      tagline: t.string(about('tagline')),
      contact: t.string(about('contact')),
      logo: t.field({ type: 'FileInput', description: 'SVG, PNG, JPEG or WebP, of up to 1 MB.' }),
      allowSignup: t.boolean(about('allowSignup')),
      passwordlessSignup: t.boolean(about('passwordlessSignup')),
      approvalDomains: t.stringList(about('approvalDomains')),
      approvalGroups: t.stringList(about('approvalGroups')),
      accessDays: t.int(about('accessDays')),
      mailHost: t.string(about('mailHost')),
      mailPort: t.int(about('mailPort')),
      mailSecurity: t.field({ type: Security, ...about('mailSecurity') }),
      mailUser: t.string(about('mailUser')),
      mailPassword: t.string({
        description: 'Needed again when the host, port, security or user changes.',
      }),
      mailSender: t.string(about('mailSender')),
      modelProvider: t.string(about('modelProvider')),
      modelName: t.string(about('modelName')),
      modelAddress: t.string(about('modelAddress')),
      modelKey: t.string({ description: 'Needed again when the provider or address changes.' }),
      modelFallback: t.boolean(about('modelFallback')),
      dailyTokens: t.int(about('dailyTokens')),
      monthlyTokens: t.int(about('monthlyTokens')),
    }),
  })

  const Test = builder.objectRef<Trial>('SettingsTest').implement({
    description: 'What came of a test.',
    fields: (t) => ({
      cause: t.expose('cause', { type: Cause, nullable, description: 'Null if it worked.' }),
      message: t.exposeString('message', { description: 'The same, for people.' }),
    }),
  })

  const authScopes = { permission: MANAGE_SETTINGS }
  const toTry = { type: Input, description: 'Changes to try, which are not saved.' }

  builder.queryField('settings', (t) =>
    t.field({
      type: Settings,
      description: 'The settings that the console can change.',
      authScopes,
      resolve: (_root, _args, { services, visit }) => services.settings.read(visit),
    }),
  )

  builder.mutationFields((t) => ({
    updateSettings: t.field({
      type: Settings,
      description: 'Saves all or nothing, for every node at once. Needs a recent sign-in.',
      authScopes,
      args: { input: t.arg({ type: Input, required: true, description: 'What to change.' }) },
      resolve: (_root, { input }, { services, visit }) =>
        services.settings.update(inputOf(input), visit),
    }),

    testMailSettings: t.field({
      type: Test,
      description: 'Sends a mail to the caller. Needs a recent sign-in.',
      authScopes,
      args: { input: t.arg(toTry) },
      resolve: (_root, { input }, { services, visit }) =>
        services.settings.testMail(inputOf(input), visit),
    }),

    testModelSettings: t.field({
      type: Test,
      description: 'Asks the model about a made-up source. Needs a recent sign-in.',
      authScopes,
      args: { input: t.arg(toTry) },
      resolve: (_root, { input }, { services, visit }) =>
        services.settings.testModel(inputOf(input), visit),
    }),
  }))
}
