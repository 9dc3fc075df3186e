import type { Core } from '../../core/core.js'
import type { NamedFile } from '../controller.js'
import { createFileParser, type FileParser } from '../readers/parser.js'
import type { ReceiptContent } from './receipt-pdf.js'
import type { AccessRequest } from './request.js'

const WORDING = {
  accepted: {
    title: 'Receipt for a non-disclosure agreement',
    summary:
      'The signer accepted the agreement below at the trust center of the disclosing party, from an account whose address had been verified.',
    person: 'Signer’s address',
    time: 'Accepted',
  },
  domain: {
    title: 'Record of access under a company’s agreement',
    summary:
      'This person did not accept an agreement themselves. They are covered by the one that the signer named below entered into, which the disclosing party extended to every address at their domain.',
    person: 'Person covered',
    time: 'Recorded',
  },
  external: {
    title: 'Record of an agreement signed elsewhere',
    summary:
      'The disclosing party recorded that a non-disclosure agreement was signed outside its trust center. Nothing was accepted there, and this record does not hold the terms.',
    person: 'Person covered',
    time: 'Recorded',
  },
}

// A thread apart from the readers', so that no receipt waits behind a long upload.
const threads = new WeakMap<Core, FileParser>()

function threadOf(core: Core): FileParser {
  const known = threads.get(core)
  if (known) return known
  const thread = createFileParser()
  threads.set(core, thread)
  core.closing.addEventListener('abort', () => void thread.close(), { once: true })
  return thread
}

/** A PDF of what was accepted. It checks no permission, and is the same each time. */
export async function receiptOf(core: Core, request: AccessRequest): Promise<NamedFile> {
  const { config, db } = core
  const { id: requestId, agreement, signedAt, createdAt } = request
  await db.receipt.createMany({
    data: { requestId, discloser: config.brand.name, issuedAt: new Date() },
    skipDuplicates: true,
  })
  const { discloser, issuedAt } = await db.receipt.findUniqueOrThrow({ where: { requestId } })
  // A domain can be covered by an NDA that was signed elsewhere, which has no version here.
  const nda =
    agreement !== 'external' && request.ndaVersion
      ? await db.nda.findUniqueOrThrow({ where: { hash: request.ndaHash } })
      : null

  const { title, summary, person, time } = WORDING[agreement]
  const facts: [string, string | null | undefined][] = [
    ['Disclosing party', discloser],
    ['Receiving party', request.company],
    ['Signer', request.signerName ?? (agreement === 'accepted' ? 'No name was recorded.' : null)],
    ['Signed', signedAt && inUtc(signedAt).slice(0, nda ? undefined : 10)],
    [person, request.email],
    [time, inUtc(createdAt)],
    ['Version', nda && request.ndaVersion],
    ['SHA-256 of the text', nda?.hash],
    ['Reference', requestId],
    ['First issued', inUtc(issuedAt)],
  ]
  const content: ReceiptContent = {
    title,
    summary,
    facts: facts.flatMap(([label, value]) => (value ? [{ label, value }] : [])),
    text: nda?.text ?? null,
    reference: requestId,
    issuedAt,
  }
  return {
    name: `nda-receipt-${createdAt.toISOString().slice(0, 10)}-${requestId.slice(-8)}.pdf`,
    bytes: await threadOf(core).receipt(content),
  }
}

function inUtc(moment: Date): string {
  return `${moment.toISOString().slice(0, 19).replace('T', ' ')} UTC`
}
