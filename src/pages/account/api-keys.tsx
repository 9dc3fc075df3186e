import { AnteroomError } from '../../core/errors.js'
import { DAY_SECONDS, secondsFromNow } from '../../core/runtime/clock.js'
import { Secret, Table } from '../parts/blocks.js'
import { formatDay } from '../parts/format.js'
import { Choice, ConfirmedButton, Field, Form, typed } from '../parts/forms.js'
import { broughtSecret, redirectWithSecret } from '../shown-once.js'
import { showCard } from '../sign-in/card.js'
import type { AccountSection } from './section.js'

const BACK = '/account#api-keys'
const LIFETIMES = { 30: 'In 30 days', 90: 'In 90 days', 365: 'In a year', never: 'Never' }

export const apiKeys: AccountSection = {
  id: 'api-keys',
  title: 'API keys',
  intro: 'For programs that act for you. A key can do only what its scopes name.',
  async draw(ctx) {
    const keys = await ctx.services.users.apiKeys(null, ctx.visit)
    const rows = keys.map(({ id, name, scopes, lastUsedAt, expiresAt }) => [
      name,
      <code>{scopes.join(' ')}</code>,
      lastUsedAt ? formatDay(lastUsedAt) : 'Never',
      expiresAt ? formatDay(expiresAt) : 'Never',
      <ConfirmedButton
        to={BACK}
        action="revoke-key"
        hidden={{ id }}
        label={`Revoke ${name}`}
        question="Whatever uses this key stops working."
        yes="Yes, revoke the key"
      >
        Revoke
      </ConfirmedButton>,
    ])
    const before = (name: string): string | undefined => typed(ctx, 'create-key', name)
    return (
      <>
        {keys.length > 0 && (
          <Table
            label="API keys"
            columns={['Name', 'Scopes', 'Last used', 'Expires', '']}
            rows={rows}
          />
        )}
        <Form to={BACK} action="create-key" class="fields">
          <Field
            label="Name of the key"
            name="keyName"
            value={before('keyName')}
            autocomplete="off"
            required
          />
          <Field
            label="Scopes"
            name="scopes"
            value={before('scopes') ?? 'documents:read'}
            hint="documents:read, a permission that you hold, or * for all that you may do."
            required
          />
          <Choice label="Expires" name="days" options={LIFETIMES} value={before('days') ?? '90'} />
          <button>Create key</button>
        </Form>
      </>
    )
  },
  showSecret(ctx) {
    const key = broughtSecret(ctx, 'api-key')
    if (!key) return undefined
    return showCard(ctx, {
      heading: 'Keep your key',
      lead: `This is “${key.name}”. It is not shown again.`,
      form: (
        <div class="stack">
          <Secret>{key.secret}</Secret>
          <a class="button primary" href="/account?saved=1#api-keys">
            I have saved it
          </a>
        </div>
      ),
    })
  },
  actions: {
    async 'create-key'(ctx) {
      const { services, fields, visit } = ctx
      const days = fields.text('days')
      if (!Object.hasOwn(LIFETIMES, days))
        throw new AnteroomError('invalid_input', 'Choose when the key expires.')
      const key = {
        name: fields.text('keyName'),
        scopes: fields
          .text('scopes')
          .split(/[\s,]+/)
          .filter(Boolean),
        expiresAt: days === 'never' ? null : secondsFromNow(Number(days) * DAY_SECONDS),
      }
      const { apiKey, secret } = await services.account.createApiKey(key, visit)
      return redirectWithSecret(ctx, 'api-key', { name: apiKey.name, secret })
    },

    async 'revoke-key'({ services, fields, visit }) {
      await services.users.revokeApiKey(null, fields.text('id'), visit)
      return 'The key is revoked.'
    },
  },
}
