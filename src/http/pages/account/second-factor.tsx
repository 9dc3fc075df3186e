import { AnteroomError } from '../../../core/errors.js'
import type { TotpEnrollment } from '../../../identity/mfa/totp.js'
import { Badge, Secret } from '../parts/blocks.js'
import { ActionButton, CodeField, Form } from '../parts/forms.js'
import { onMistake } from '../router.js'
import type { Scene } from '../scene.js'
import { unsealReturned } from '../sealed.js'
import { showCard } from '../sign-in/card.js'
import type { AccountSection } from './section.js'

const BACK = '/account#second-factor'

export const secondFactor: AccountSection = {
  id: 'second-factor',
  title: 'Second factor',
  intro: 'A code from an authenticator app, asked for at every sign-in.',
  draw: (_scene, { mfaEnabled }) =>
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

  actions: {
    'enroll-totp': async (scene) =>
      enrollmentCard(scene, await scene.services.account.enrollTotp(scene.visit)),

    'confirm-totp': (scene) =>
      scene.services.account.confirmTotp(scene.fields.text('code'), scene.visit).then(
        (codes) => backupCard(scene, codes),
        onMistake('invalid_mfa_code', (problem) =>
          enrollmentCard({ ...scene, problem }, shownEnrollment(scene)),
        ),
      ),

    async 'backup-codes'(scene) {
      const { services, fields, visit } = scene
      return backupCard(
        scene,
        await services.account.regenerateBackupCodes(fields.text('code'), visit),
      )
    },

    async 'disable-totp'({ services, fields, visit }) {
      await services.account.disableTotp(fields.text('code'), visit)
      return 'The second factor is off.'
    },
  },
}

type Shown = Pick<TotpEnrollment, 'secret' | 'qrSvg'>

function enrollmentCard(scene: Scene, { secret, qrSvg }: Shown): Promise<Response> {
  // It comes back with the code, so that a typo does not mean scanning a new one.
  const enrollment = scene.core.keyring.seal('shown-enrollment', JSON.stringify({ secret, qrSvg }))
  return showCard(scene, {
    heading: 'Set up your authenticator app',
    lead: 'Scan this with the app, or type the key into it. Then type the code that it shows.',
    form: (
      <Form to="/account" action="confirm-totp" hidden={{ enrollment }}>
        <img
          class="qr"
          src={`data:image/svg+xml,${encodeURIComponent(qrSvg)}`}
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

function shownEnrollment(scene: Scene): Shown {
  const json = unsealReturned(scene, 'shown-enrollment', scene.fields.text('enrollment'))
  if (!json)
    throw new AnteroomError('invalid_mfa_code', 'The code is wrong. Start the set-up again.')
  return JSON.parse(json) as Shown
}

function backupCard(scene: Scene, codes: string[]): Promise<Response> {
  return showCard(scene, {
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
