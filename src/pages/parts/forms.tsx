import type { Child } from 'hono/jsx'
import type { PageContext } from '../page-context.js'
import type { View } from './view.js'

interface FormProps {
  /** Default: the page's own address. */
  to?: string
  /** Which of that page's actions it is for. */
  action?: string
  hidden?: Record<string, string | undefined>
  class?: string
  id?: string
  hasFile?: boolean
  children: Child
}

export function Form({ to, action, hidden, hasFile, children, ...rest }: FormProps): View {
  return (
    <form method="post" action={to} enctype={hasFile ? 'multipart/form-data' : undefined} {...rest}>
      {Object.entries({ ...hidden, do: action }).map(
        ([name, value]) => value !== undefined && <input type="hidden" name={name} value={value} />,
      )}
      {children}
    </form>
  )
}

type ButtonProps = FormProps & { tone?: 'primary' | 'danger'; label?: string }

/** A form that is only a button. `label` tells it apart from its twins in a list. */
export function ActionButton({ tone, label, children, ...form }: ButtonProps): View {
  return (
    <Form {...form}>
      <button class={tone} aria-label={label}>
        {children}
      </button>
    </Form>
  )
}

/** Asks once more, without a script, before something that cannot be undone. */
export function Confirm(props: { summary: string; label?: string; children: Child }): View {
  return (
    <details class="confirm">
      <summary class="button danger" aria-label={props.label}>
        {props.summary}
      </summary>
      <div class="stack">{props.children}</div>
    </details>
  )
}

type ConfirmedProps = FormProps & {
  label?: string
  question: string
  yes: string
  children: string
}

/** An `ActionButton` that first asks its question. */
export function ConfirmedButton({ label, question, yes, children, ...form }: ConfirmedProps): View {
  return (
    <Confirm summary={children} label={label}>
      <p>{question}</p>
      <ActionButton {...form} tone="danger">
        {yes}
      </ActionButton>
    </Confirm>
  )
}

interface FieldProps extends Record<string, unknown> {
  label: string
  name: string
  hint?: string
  /** Needed when two forms of a page have a field of one name. */
  id?: string
  /** A control other than an input. It takes the field's id itself. */
  children?: Child
}

export function Field({ label, hint, children, ...input }: FieldProps): View {
  const id = input.id ?? `field-${input.name}`
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children ?? <input {...input} id={id} aria-describedby={hint && `${id}-hint`} />}
      {hint && (
        <p class="hint" id={`${id}-hint`}>
          {hint}
        </p>
      )}
    </div>
  )
}

export function TextArea({ label, hint, value, ...rest }: FieldProps & { value?: string }): View {
  const id = rest.id ?? `field-${rest.name}`
  return (
    <Field label={label} name={rest.name} id={id} hint={hint}>
      {/* A browser drops the line break that follows the tag. */}
      <textarea rows={5} dir="auto" {...rest} id={id} aria-describedby={hint && `${id}-hint`}>
        {`\n${value ?? ''}`}
      </textarea>
    </Field>
  )
}

export function Choice(props: {
  label: string
  name: string
  options: Record<string, string>
  value: string
  required?: boolean
}): View {
  const { label, name, options, value, required } = props
  return (
    <Field label={label} name={name}>
      <select id={`field-${name}`} name={name} required={required}>
        {Object.entries(options).map(([option, text]) => (
          <option value={option} selected={option === value}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  )
}

export function Checkbox(props: {
  name: string
  value?: string
  checked?: boolean
  required?: boolean
  children: Child
}): View {
  const { children, value = 'on', ...input } = props
  return (
    <label class="checkbox">
      <input type="checkbox" value={value} {...input} />
      <span>{children}</span>
    </label>
  )
}

export function NewPassword({
  ctx,
  ...rest
}: {
  ctx: PageContext
  label?: string
  name?: string
  autofocus?: boolean
}): View {
  const { minLength } = ctx.core.config.passwords
  return (
    <Field
      label="New password"
      name="password"
      type="password"
      autocomplete="new-password"
      hint={`At least ${minLength} characters.`}
      minlength={minLength}
      required
      {...rest}
    />
  )
}

export function CodeField(props: { label: string; id?: string; autofocus?: boolean }): View {
  return (
    <Field
      name="code"
      class="code-input"
      autocomplete="one-time-code"
      autocapitalize="characters"
      spellcheck="false"
      required
      {...props}
    />
  )
}

/** Cloudflare's script fills this, and adds the field `cf-turnstile-response` to the form. */
export function Turnstile({ ctx }: { ctx: PageContext }): View {
  const siteKey = ctx.core.config.turnstile?.siteKey
  return siteKey ? <div class="cf-turnstile" data-sitekey={siteKey} /> : <></>
}

export const TURNSTILE_FIELD = 'cf-turnstile-response'

/** What was typed into a form that was refused, so that nobody types it twice. */
export function typed(
  { fields, problem }: PageContext,
  action: string,
  name: string,
): string | undefined {
  return problem && fields.text('do') === action ? fields.text(name) : undefined
}
