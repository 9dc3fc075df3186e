import type { FieldName } from '../../../settings/fields.js'

export interface Control {
  field: FieldName
  label: string
  kind: 'text' | 'number' | 'color' | 'list' | 'flag' | 'choice' | 'secret' | 'logo'
  hint?: string
  placeholder?: string
  isWide?: boolean
}

export interface SettingsPanel {
  id: string
  title: string
  intro: string
  controls: Control[]
  test?: {
    label: string
    method: 'testMail' | 'testModel'
    secret: FieldName
    /** The fields that say where the secret goes. */
    address: FieldName[]
  }
}

export const PANELS: SettingsPanel[] = [
  {
    id: 'brand',
    title: 'Brand',
    intro: 'How your pages and mails look.',
    controls: [
      { field: 'name', label: 'Company name', kind: 'text' },
      { field: 'color', label: 'Colour', kind: 'color', hint: 'Such as #1f4f46.' },
      {
        field: 'tagline',
        label: 'Tagline',
        kind: 'text',
        hint: 'The sentence under the front page’s title.',
        isWide: true,
      },
      {
        field: 'logo',
        label: 'Logo',
        kind: 'logo',
        hint: 'SVG, PNG, JPEG or WebP, up to 1 MB, drawn for a white background. A wide one takes the place of the name in the header.',
      },
      {
        field: 'contact',
        label: 'Contact',
        kind: 'text',
        hint: 'An email address or a link, for people who need a person.',
      },
    ],
  },
  {
    id: 'signup',
    title: 'Sign-up',
    intro: 'Who may open an account. Those who have one can always sign in.',
    controls: [
      { field: 'allowSignup', label: 'Anyone may open an account', kind: 'flag' },
      {
        field: 'passwordlessSignup',
        label: 'New people may sign in by mail alone, without choosing a password',
        kind: 'flag',
        hint: 'This needs the choice above, and a mail server.',
      },
    ],
  },
  {
    id: 'approval',
    title: 'Approval',
    intro: 'Which requests for restricted documents are approved without you.',
    controls: [
      {
        field: 'approvalDomains',
        label: 'Approved domains',
        kind: 'list',
        hint: 'One on each line, such as example.com. A subdomain needs a line of its own.',
      },
      {
        field: 'approvalGroups',
        label: 'Groups that they get',
        kind: 'list',
        hint: 'One on each line. With none, they get all restricted documents.',
      },
      {
        field: 'accessDays',
        label: 'Days of access',
        kind: 'number',
        hint: 'Also for your own approvals, unless you choose a date.',
      },
    ],
  },
  {
    id: 'mail',
    title: 'Mail',
    intro:
      'The SMTP server that sends sign-in links and notices. Your mail provider has the details.',
    controls: [
      { field: 'mailHost', label: 'Mail server', kind: 'text', hint: 'Such as smtp.example.com.' },
      {
        field: 'mailSender',
        label: 'Sender',
        kind: 'text',
        hint: 'Such as Acme <trust@acme.com>.',
      },
      { field: 'mailSecurity', label: 'Security', kind: 'choice' },
      { field: 'mailPort', label: 'Port', kind: 'number', placeholder: 'The usual one' },
      { field: 'mailUser', label: 'User name', kind: 'text' },
      { field: 'mailPassword', label: 'Password', kind: 'secret' },
    ],
    test: {
      label: 'Send me a test mail',
      method: 'testMail',
      secret: 'mailPassword',
      address: ['mailHost', 'mailPort', 'mailSecurity', 'mailUser'],
    },
  },
  {
    id: 'model',
    title: 'Model',
    intro:
      'What writes the answers. A language model is sent each question, and passages that the asker may read.',
    controls: [
      { field: 'modelProvider', label: 'Provider', kind: 'choice' },
      { field: 'modelName', label: 'Model', kind: 'text', hint: 'Its name at the provider.' },
      {
        field: 'modelAddress',
        label: 'API address',
        kind: 'text',
        hint: 'Leave it empty for the provider’s own.',
      },
      { field: 'modelKey', label: 'API key', kind: 'secret' },
      {
        field: 'modelFallback',
        label: 'Answer with quotes when the model fails or the budget is spent',
        kind: 'flag',
      },
    ],
    test: {
      label: 'Test the model',
      method: 'testModel',
      secret: 'modelKey',
      address: ['modelProvider', 'modelAddress'],
    },
  },
  {
    id: 'budget',
    title: 'Budget',
    intro: 'The most that a language model may use. Quotes cost nothing.',
    controls: [
      { field: 'dailyTokens', label: 'Tokens a day', kind: 'number', hint: '0 is no limit.' },
      { field: 'monthlyTokens', label: 'Tokens a month', kind: 'number', hint: '0 is no limit.' },
    ],
  },
]
