import type { Child } from 'hono/jsx'
import { AnteroomError } from '../../core/errors.js'
import type { Waiver } from '../../documents/gated/access-terms.js'
import type { Nda } from '../../documents/gated/nda.js'
import { ACCESS_PATH } from '../../documents/gated/notices.js'
import type { AccessRequest, AccessRequestInput } from '../../documents/gated/request.js'
import type { PageContext } from '../page-context.js'
import { Note } from '../parts/feedback.js'
import { formatDay, formatMoment } from '../parts/format.js'
import { Checkbox, Field, TextArea } from '../parts/forms.js'
import type { View } from '../parts/view.js'

/** A form without the NDA's hash accepts none, which the service allows only if one is signed. */
export function readAccessForm({ fields }: PageContext, documentId?: string): AccessRequestInput {
  const asked = { reason: fields.text('reason').trim() || undefined, documentId }
  const ndaHash = fields.optional('ndaHash')
  if (!ndaHash) return asked
  if (!fields.text('accept'))
    throw new AnteroomError('invalid_input', 'Tick the box to accept the agreement.')
  const signerName = fields.text('signerName').trim()
  if (!signerName) throw new AnteroomError('invalid_input', 'Type your full name to sign.')
  return { ...asked, ndaHash, signerName, company: fields.text('company') }
}

function valueOf(ctx: PageContext, name: string, known?: string | null): string | undefined {
  return (ctx.problem && ctx.fields.optional(name)) ?? known ?? undefined
}

export function SignerFields(props: {
  ctx: PageContext
  signerName?: string | null
  company?: string | null
}): View {
  const { ctx, signerName, company } = props
  return (
    <div class="signer">
      <Field
        label="Full name"
        name="signerName"
        autocomplete="name"
        maxlength={200}
        value={valueOf(ctx, 'signerName', signerName)}
        required
      />
      <Field
        label="Company"
        name="company"
        autocomplete="organization"
        maxlength={200}
        value={valueOf(ctx, 'company', company)}
        required
      />
    </div>
  )
}

export function ReasonField({ ctx, reason }: { ctx: PageContext; reason?: string | null }): View {
  return (
    <TextArea
      label="Reason (optional)"
      name="reason"
      rows={2}
      maxlength={2000}
      value={valueOf(ctx, 'reason', reason)}
    />
  )
}

export function NdaText({ nda }: { nda: Nda }): View {
  return (
    <>
      <h2 id="nda-title">Non-disclosure agreement</h2>
      <div class="agreement" role="region" aria-labelledby="nda-title" tabindex={0}>
        {nda.text}
      </div>
      {nda.filename && (
        <p class="hint">
          <a href="/nda/original">Download {nda.filename}</a>
        </p>
      )}
    </>
  )
}

export function AcceptBox({ ctx: { fields, problem }, nda }: { ctx: PageContext; nda: Nda }): View {
  // A tick is kept over a refusal, but not from one text to the next.
  const isTicked = fields.text('accept') !== '' && fields.text('ndaHash') === nda.hash
  return (
    <Checkbox name="accept" checked={problem && isTicked} required>
      I have read and accept this agreement (version {nda.version}).
    </Checkbox>
  )
}

export function WaiverNote({ waiver: { agreement, signedAt } }: { waiver: Waiver }): View {
  return (
    <Note tone="plain">
      {agreement === 'domain' ? 'Your company’s NDA' : 'The NDA'} with us
      {signedAt && `, signed on ${formatDay(signedAt)},`} covers you. There is nothing more to sign.
    </Note>
  )
}

export function ReceiptLink({ request }: { request: AccessRequest }): View {
  return <a href={`${ACCESS_PATH}/${request.id}/receipt`}>Download the signed NDA (PDF)</a>
}

/** For a `DescriptionList`, on either side's page. */
export function agreementFacts(request: AccessRequest): [label: string, value: Child][] {
  const { agreement, signerName, signedAt, createdAt, ndaVersion, note } = request
  const day = formatDay(signedAt ?? createdAt)
  const how = {
    accepted: `Accepted ${formatMoment(createdAt)} (version ${ndaVersion})`,
    external: `Signed elsewhere on ${day}`,
    domain: `Covered by the company’s, of ${day}`,
  }
  return [
    ['NDA', how[agreement]],
    ['Signed by', signerName],
    ['Note', note],
    ['Copy', agreement === 'accepted' && <ReceiptLink request={request} />],
  ]
}
