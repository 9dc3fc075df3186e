import type { SettingsView } from '../../../settings/controller.js'
import type { SettingValues } from '../../../settings/fields.js'
import { ASSETS } from '../../assets.js'
import type { PageContext } from '../../page-context.js'
import { Checkbox } from '../../parts/forms.js'
import { Icon } from '../../parts/icons.js'
import type { View } from '../../parts/view.js'
import type { Control } from './panels.js'

const OPTION_NAMES: Record<string, string | undefined> = {
  starttls: 'STARTTLS (usually port 587)',
  tls: 'TLS (usually port 465)',
  none: 'None (only within your own network)',
  optional: 'STARTTLS, if the server offers it',
  quotes: 'No model: answer with quotes',
  anthropic: 'Anthropic',
  openai: 'OpenAI, or a compatible server',
  openrouter: 'OpenRouter',
  off: 'Take no questions',
}

interface Props {
  ctx: PageContext
  control: Control
  settings: SettingsView
  /** Whether its form was just sent, and comes back with what was typed. */
  isReturned: boolean
  /** Whether the form carries a secret that has passed its test. */
  isTested: boolean
}

export function SettingControl(props: Props): View {
  const { ctx, control, settings, isReturned } = props
  const { field, kind, label, placeholder } = control
  const lock = settings.locks.find((one) => one.field === field)
  const inForce = kind === 'secret' || kind === 'logo' ? '' : settings[field as keyof SettingValues]
  const value = isReturned && !lock && kind !== 'secret' ? ctx.fields.text(field) : textOf(inForce)
  const id = `field-${field}`
  const isMistaken = ctx.problem?.details?.field === field
  const hasOne =
    (field === 'logo' && settings.hasLogo) ||
    (field === 'modelKey' && settings.hasModelKey) ||
    (field === 'mailPassword' && settings.hasMailPassword)
  const advice = kind === 'secret' ? secretHint(props, hasOne) : control.hint
  const common = {
    id,
    name: field,
    disabled: lock !== undefined,
    autofocus: isMistaken,
    'aria-invalid': isMistaken ? ('true' as const) : undefined,
    'aria-describedby': (lock ?? advice) && `${id}-hint`,
  }
  const hint = (lock ?? advice) && (
    <p class="hint" id={`${id}-hint`}>
      {lock && <Icon name="lock" />} {lock ? `Locked on the server: ${lock.by}.` : advice}
    </p>
  )

  if (kind === 'flag') {
    return (
      <div class="wide">
        <label class="checkbox">
          <input type="checkbox" checked={value !== ''} {...common} />
          <span>{label}</span>
        </label>
        {hint}
      </div>
    )
  }

  function input(): View {
    if (kind === 'list')
      return <textarea rows={3} spellcheck={false} {...common}>{`\n${value}`}</textarea>
    if (kind === 'logo')
      return <input type="file" accept=".svg,.png,.jpg,.jpeg,.webp" {...common} />
    // With "off", a browser would fill in the owner's own password.
    if (kind === 'secret') return <input type="password" autocomplete="new-password" {...common} />
    if (kind === 'choice') {
      const options =
        field === 'mailSecurity' ? ['starttls', 'tls', 'none'] : settings.modelProviders
      return (
        <select {...common}>
          {[...new Set([...options, textOf(inForce)])].map((option) => (
            <option value={option} selected={option === value}>
              {OPTION_NAMES[option] ?? option}
            </option>
          ))}
        </select>
      )
    }
    return (
      <input
        value={value}
        placeholder={placeholder}
        inputmode={kind === 'number' ? 'numeric' : undefined}
        class={kind === 'color' ? 'swatch' : undefined}
        autocomplete="off"
        {...common}
      />
    )
  }

  return (
    <div class={control.isWide ? 'field wide' : 'field'}>
      <label for={id}>{label}</label>
      {input()}
      {hint}
      {field === 'logo' && hasOne && (
        <img class="present-logo" src={`${ASSETS}/logo`} alt="The present logo" height="40" />
      )}
      {hasOne && !lock && field !== 'mailPassword' && (
        <Checkbox
          name={`remove-${field}`}
          checked={isReturned && ctx.fields.text(`remove-${field}`) !== ''}
        >
          Remove the {field === 'logo' ? 'logo' : 'saved key'}
        </Checkbox>
      )}
    </div>
  )
}

function textOf(value: SettingValues[keyof SettingValues]): string {
  if (typeof value === 'boolean') return value ? 'on' : ''
  if (Array.isArray(value)) return value.join('\n')
  return String(value ?? '').replace(/^mailto:(?=[^?]*$)/, '')
}

function secretHint({ ctx, control, isReturned, isTested }: Props, hasOne: boolean): string {
  if (isTested) return 'The one that you tested is saved with the rest. You need not type it again.'
  if (isReturned && (ctx.fields.optional(control.field) ?? ctx.fields.optional('tested')))
    return 'What you typed here was not kept. Type it again.'
  return hasOne
    ? 'One is saved. Leave this empty to keep it, unless you change where it goes.'
    : 'It is stored encrypted, and never shown again.'
}
