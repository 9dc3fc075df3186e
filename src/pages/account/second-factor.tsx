import { AnteroomError } from '../../core/errors.js'
import { qrSvgOf, type TotpEnrollment } from '../../identity/mfa/totp.js'
import type { PageContext } from '../page-context.js'
import { Badge, Secret } from '../parts/blocks.js'
import { ActionButton, CodeField, Form } from '../parts/forms.js'
import { onMistake } from '../router.js'
import { unsealReturned } from '../sealed.js'
import { broughtSecret, redirectWithSecret } from '../shown-once.js'
import { showCard } from '../sign-in/card.js'
import type { AccountSection } from './section.js'

const BACK = '/account#second-factor'

export const secondFactor: AccountSection = {
  id: 'second-factor',
  title: 'Second factor',
  intro: 'A code from an authenticator app, asked for at every sign-in.',
  draw: (_ctx, { mfaEnabled }) =>
    mfaEnabled ? (
      <>
        <p>
          <Badge tone="good" icon="check">
            On
          </Badge>
        </p>
        <Form to={BACK} class="fields">
          <CodeField label="Code from your app, or a backup code" />
          <div class="row">
            <button name="do" value="backup-codes">
              Get new backup codes
            </button>
            <button name="do" value="disable-totp" class="danger">
              Turn off
            </button>
          </div>
        </Form>
      </>
    ) : (
      <div class="row spread">
        <Badge>Off</Badge>
        <ActionButton to={BACK} action="enroll-totp">
          Set up an authenticator app
        </ActionButton>
      </div>
    ),

  showSecret(ctx) {
    const enrollment = broughtSecret(ctx, 'enrollment')
    if (enrollment) return enrollmentCard(ctx, enrollment)
    const codes = broughtSecret(ctx, 'backup-codes')
    return codes && backupCard(ctx, codes)
  },

  actions: {
    async 'enroll-totp'(ctx) {
      const { secret, uri } = await ctx.services.account.enrollTotp(ctx.visit)
      return redirectWithSecret(ctx, 'enrollment', { secret, uri })
    },

    'confirm-totp': (ctx) =>
      ctx.services.account.confirmTotp(ctx.fields.text('code'), ctx.visit).then(
        (codes) => redirectWithSecret(ctx, 'backup-codes', codes),
        onMistake('invalid_mfa_code', (problem) =>
          enrollmentCard({ ...ctx, problem }, shownEnrollment(ctx)),
        ),
      ),

    async 'backup-codes'(ctx) {
      const { services, fields, visit } = ctx
      return redirectWithSecret(
        ctx,
        'backup-codes',
        await services.account.regenerateBackupCodes(fields.text('code'), visit),
      )
    },

    async 'disable-totp'({ services, fields, visit }) {
      await services.account.disableTotp(fields.text('code'), visit)
      return 'The second factor is off.'
    },
  },
}

type Shown = Pick<TotpEnrollment, 'secret' | 'uri'>

function enrollmentCard(ctx: PageContext, { secret, uri }: Shown): Promise<Response> {
  // It comes back with the code, so that a typo does not mean scanning a new one.
  const enrollment = ctx.core.keyring.seal('shown-enrollment', JSON.stringify({ secret, uri }))
  return showCard(ctx, {
    heading: 'Set up your authenticator app',
    lead: 'Scan this with the app, or type the key into it. Then type the code that it shows.',
    form: (
      <Form to="/account" action="confirm-totp" hidden={{ enrollment }}>
        <img
          class="qr"
          src={`data:image/svg+xml,${encodeURIComponent(qrSvgOf(uri))}`}
          alt="QR code of the key below"
          width="192"
          height="192"
        />
        <Secret>{secret}</Secret>
        <CodeField label="Code" />
        <button class="primary">Turn on</button>
      </Form>
    ),
    links: <a href={BACK}>Cancel</a>,
  })
}

function shownEnrollment(ctx: PageContext): Shown {
  const json = unsealReturned(ctx, 'shown-enrollment', ctx.fields.text('enrollment'))
  if (!json)
    throw new AnteroomError('invalid_mfa_code', 'The code is wrong. Start the set-up again.')
  return JSON.parse(json) as Shown
}

function backupCard(ctx: PageContext, codes: string[]): Promise<Response> {
  return showCard(ctx, {
    heading: 'Keep your backup codes',
    lead: 'Each signs you in once if you lose the app. They are not shown again.',
    form: (
      <div class="stack">
        <Secret>{codes.join('\n')}</Secret>
        <a class="button primary" href="/account?saved=1#second-factor">
          I have saved them
        </a>
      </div>
    ),
  })
}
