import type { AccessRequest as Row } from '../../core/database/generated/client.js'
import { AnteroomError } from '../../core/errors.js'
import { readLine } from '../../identity/accounts/profile.js'
import { problemOf } from '../document.js'
import { DOCUMENT_ID } from '../ids.js'
import { readGroups } from '../sharing.js'

export const ACCESS_STATUSES = ['pending', 'approved', 'denied', 'revoked', 'expired'] as const
export type AccessStatus = (typeof ACCESS_STATUSES)[number]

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
  company: string
  reason: string
  /** Of the text that the person was shown, and accepts. */
  ndaHash: string
  documentId?: string | null
}

export interface Approval {
  /** Null is all restricted documents, and the default. On a grant, an omitted term stays. */
  groups?: string[] | null
  expiresAt?: Date | null
}

export function toAccessRequest(row: Row): AccessRequest {
  const hasExpired = row.status === 'approved' && Number(row.expiresAt) <= Date.now()
  return { ...row, status: hasExpired ? 'expired' : (row.status as AccessStatus) }
}

export function readRequestInput(
  input: AccessRequestInput,
): Pick<AccessRequest, 'company' | 'reason' | 'documentId'> {
  const company = readLine('company', input.company, 200)
  // On one line, it cannot pose as a part of the mail that it is quoted in.
  const reason = readLine('reason', input.reason.replace(/\s+/g, ' '), 2000)
  if (!company || !reason)
    throw new AnteroomError('invalid_input', `${company ? 'reason' : 'company'} must not be empty.`)
  // It is not looked up, or the reply would show which hidden documents exist.
  const documentId = input.documentId?.normalize('NFC') ?? null
  if (documentId !== null && !DOCUMENT_ID.test(documentId))
    throw new AnteroomError('invalid_input', "documentId is not a document's id.")
  return { company, reason, documentId }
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
