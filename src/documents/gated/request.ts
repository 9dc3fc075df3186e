import type { Config } from '../../core/config/options.js'
import type { AccessRequest as Row } from '../../core/database/generated/client.js'
import { AnteroomError } from '../../core/errors.js'
import { DAY_SECONDS, secondsFromNow } from '../../core/runtime/clock.js'
import { readLine } from '../../identity/accounts/profile.js'
import { problemOf } from '../document.js'
import { DOCUMENT_ID } from '../ids.js'
import { readGroups } from '../sharing.js'

export const ACCESS_STATUSES = ['pending', 'approved', 'denied', 'revoked', 'expired'] as const
export type AccessStatus = (typeof ACCESS_STATUSES)[number]

/** The NDA was accepted here, or signed elsewhere, or a colleague's covers the domain. */
export type Agreement = 'accepted' | 'external' | 'domain'

export interface AccessRequest {
  id: string
  userId: string
  email: string
  company: string
  reason: string
  documentId: string | null
  status: AccessStatus
  /** Empty for all restricted documents. */
  groups: string[]
  ndaVersion: string
  ndaHash: string
  agreement: Agreement
  /** Who signed. For a covered domain, that is the colleague. */
  signerName: string | null
  /** Null when the NDA was accepted with this request. */
  signedAt: Date | null
  /** On an NDA that was signed elsewhere. */
  note: string | null
  /** The id of the request whose NDA covers the domain. */
  coveredBy: string | null
  ipHash: string | null
  /** Also when the NDA was accepted. */
  createdAt: Date
  decidedAt: Date | null
  /** Null when it was approved by its domain. */
  decidedBy: string | null
  expiresAt: Date | null
  /** Set once this is only the record of an account that no longer exists. */
  accountDeletedAt: Date | null
}

export interface AccessRequestInput {
  /** Needed by whoever accepts the NDA. */
  company?: string | null
  reason?: string | null
  signerName?: string | null
  /** Of the text that the person was shown, and accepts. Not needed if an NDA is signed already. */
  ndaHash?: string | null
  documentId?: string | null
}

export interface Approval {
  /** Null is all restricted documents, and the default. On a grant, an omitted term stays. */
  groups?: string[] | null
  expiresAt?: Date | null
}

export function toAccessRequest(row: Row): AccessRequest {
  const hasExpired = row.status === 'approved' && Number(row.expiresAt) <= Date.now()
  const status = hasExpired ? 'expired' : (row.status as AccessStatus)
  return { ...row, status, agreement: row.agreement as Agreement }
}

export function readRequestInput(
  input: AccessRequestInput,
): Pick<AccessRequest, 'company' | 'reason' | 'signerName' | 'documentId'> {
  const company = readLine('company', input.company, 200) ?? ''
  const reason = readParagraph('reason', input.reason)
  const signerName = readLine('signerName', input.signerName, 200) ?? null
  const blank =
    (!company && input.ndaHash != null && 'company') ||
    (!reason && input.reason != null && 'reason') ||
    (!signerName && input.signerName != null && 'signerName')
  if (blank) throw new AnteroomError('invalid_input', `${blank} must not be empty.`)
  // It is not looked up, or the reply would show which hidden documents exist.
  const documentId = input.documentId?.normalize('NFC') ?? null
  if (documentId !== null && !DOCUMENT_ID.test(documentId))
    throw new AnteroomError('invalid_input', "documentId is not a document's id.")
  return { company, reason, signerName, documentId }
}

/** On one line, it cannot pose as a part of the mail that it is quoted in. */
export function readParagraph(field: string, text: string | null | undefined): string {
  return readLine(field, text?.replace(/\s+/g, ' '), 2000) ?? ''
}

export function readExpiry(given: Date | null | undefined, { access }: Config): Date {
  const expiresAt = given ?? secondsFromNow(access.days * DAY_SECONDS)
  if (!(expiresAt > new Date()))
    throw new AnteroomError('invalid_input', 'expiresAt must be in the future.')
  return expiresAt
}

export function readGrantGroups(groups: string[] | null | undefined): string[] {
  // An empty selection in a form must not open everything.
  if (groups?.length === 0)
    throw new AnteroomError(
      'invalid_input',
      'groups is empty. For all restricted documents, leave it out.',
    )
  try {
    return readGroups(groups ?? [])
  } catch (error) {
    throw new AnteroomError(
      'invalid_input',
      `The approval was not saved, since ${problemOf(error)}.`,
    )
  }
}
