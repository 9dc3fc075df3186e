import type { SettingsInput } from '../../../settings/fields.js'
import type { PageContext } from '../../page-context.js'
import { unsealReturned } from '../../sealed.js'
import type { Control, SettingsPanel } from './panels.js'

const TESTED = 'tested-secret'

/** What a panel's form asks for. A browser does not send its locked fields. */
export async function inputOf(ctx: PageContext, panel: SettingsPanel): Promise<SettingsInput> {
  const { locks } = ctx.services.settings.read(ctx.visit)
  const input: Record<string, unknown> = {}
  for (const control of panel.controls) {
    if (!locks.some(({ field }) => field === control.field))
      input[control.field] = await valueOf(ctx, panel, control)
  }
  return input
}

async function valueOf(
  ctx: PageContext,
  panel: SettingsPanel,
  { field, kind }: Control,
): Promise<unknown> {
  const { fields } = ctx
  const text = fields.text(field)
  const removal = fields.optional(`remove-${field}`) ? null : undefined
  if (kind === 'flag') return text !== ''
  if (kind === 'logo') return (await fields.file(field))?.bytes ?? removal
  if (kind === 'secret') return text || (removal === null ? null : testedSecret(ctx, panel))
  if (fields.all(field).length === 0) return undefined
  if (kind === 'list') {
    const items = text.split(field === 'approvalDomains' ? /[\s,;]+/ : /[\r\n,]+/)
    return items.map((item) => item.trim()).filter(Boolean)
  }
  if (kind !== 'number') return text
  if (!text.trim()) return null
  // Thousands may be set apart, as people write them.
  return /^(\d+|\d{1,3}([,.'\s]\d{3})+)$/.test(text.trim()) ? Number(text.replace(/\D/g, '')) : NaN
}

const bindingOf = ({ visit, fields }: PageContext, { id, test }: SettingsPanel): string =>
  JSON.stringify([id, visit.viewer.session?.id, test?.address.map((name) => fields.text(name))])

/**
 * A secret that passed its test comes back sealed, so that saving needs no second typing. It opens
 * only for the same session and the same address.
 */
export function sealTested(ctx: PageContext, panel: SettingsPanel, secret: string): string {
  return ctx.core.keyring.seal(TESTED, JSON.stringify([bindingOf(ctx, panel), secret]))
}

function testedSecret(ctx: PageContext, panel: SettingsPanel): string | undefined {
  const sealed = ctx.fields.optional('tested')
  const opened = sealed && unsealReturned(ctx, TESTED, sealed)
  const [binding, secret] = opened ? (JSON.parse(opened) as string[]) : []
  return binding === bindingOf(ctx, panel) ? secret : undefined
}
