import { type Caller, HOST_PROGRAM, type User } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import type { AccessInvitation } from '../../core/database/generated/client.js'
import { type Page, type PageRequest, readPage, UUID } from '../../core/database/paging.js'
import { AnteroomError } from '../../core/errors.js'
import { DAY_SECONDS, secondsFromNow } from '../../core/runtime/clock.js'
import { readEmail } from '../../core/text/email-address.js'
import { readLine } from '../../identity/accounts/profile.js'
import { findUser, toUser } from '../../identity/accounts/users.js'
import { accessTermsOf } from './access-terms.js'
import type { Ndas } from './nda.js'
import type { Notices } from './notices.js'
import { type Approval, readExpiry, readParagraph } from './request.js'

export interface ExternalNda {
  signerName: string
  signedAt: Date
  note?: string | null
}

export interface InvitationInput extends Approval {
  email: string
  company?: string | null
  /** With this, they accept no NDA here. */
  signedElsewhere?: ExternalNda | null
}

export interface Invitation extends AccessInvitation {
  /** True when nothing was left for them to do, so that it became a grant at once. */
  granted: boolean
}

export interface Invitations {
  /** Replaces an earlier invitation of the address. */
  invite(input: InvitationInput, caller?: Caller): Promise<Invitation>
  withdraw(id: string, caller?: Caller): Promise<Invitation>
  /** Those that are open, newest first. */
  list(page: PageRequest): Promise<Page<Invitation>>
}

interface Parts {
  ndas: Ndas
  notices: Notices
  readKnownGroups: (groups: Approval['groups']) => Promise<string[]>
  /** Turns the invitation into a grant if no acceptance is missing, and tells them. */
  admit: (user: User, invitation: AccessInvitation, caller: Caller) => Promise<boolean>
}

export function createInvitations(core: Core, parts: Parts): Invitations {
  const { config, db, hooks } = core
  const { ndas, notices, readKnownGroups, admit } = parts

  return {
    async invite(input, caller = HOST_PROGRAM) {
      const email = readEmail(input.email)
      const terms = {
        ...readExternalNda(input.signedElsewhere),
        company: readLine('company', input.company, 200) ?? null,
        groups: await readKnownGroups(input.groups),
        expiresAt: readExpiry(input.expiresAt, config),
        invitedBy: caller.viewer.user?.id ?? null,
        createdAt: new Date(),
      }
      const account = await findUser(db, { email })
      if (account?.banned)
        throw new AnteroomError('conflict', `${email} is banned. Lift the ban first.`)
      if (!terms.signedAt && !ndas.current() && !(await accessTermsOf(core, email)).waiver)
        throw new AnteroomError(
          'access_not_configured',
          'There is no NDA for them to accept. Set one, or record one that was signed elsewhere.',
        )

      const invitation = await db.accessInvitation.upsert({
        where: { email },
        create: { email, ...terms },
        update: terms,
      })
      const { id: invitationId, groups, expiresAt, signedAt } = invitation
      await hooks.emit(
        'access_invited',
        { invitationId, email, groups, expiresAt, signedElsewhere: signedAt !== null },
        caller,
      )
      const granted =
        account?.emailVerified === true &&
        (await admit(toUser(account, config), invitation, caller))
      if (!granted) {
        const { waiver } = await accessTermsOf(core, email)
        await notices.invited(invitation, waiver ? null : ndas.current(), caller)
      }
      return { ...invitation, granted }
    },

    async withdraw(id, caller = HOST_PROGRAM) {
      const row = UUID.test(id) ? await db.accessInvitation.findUnique({ where: { id } }) : null
      if (!row || (await db.accessInvitation.deleteMany({ where: { id } })).count === 0)
        throw new AnteroomError(
          'not_found',
          'There is no such invitation. If it was taken up, revoke the grant.',
        )
      await notices.cancelInvitationLink(row.email)
      await hooks.emit(
        'access_invitation_withdrawn',
        { invitationId: id, email: row.email },
        caller,
      )
      return { ...row, granted: false }
    },

    list: (page) =>
      readPage(page, UUID, async (take, after) => {
        const where = { expiresAt: { gt: new Date() }, id: after ? { lt: after } : undefined }
        const rows = await db.accessInvitation.findMany({ where, take, orderBy: { id: 'desc' } })
        return rows.map((row) => ({ ...row, granted: false }))
      }),
  }
}

function readExternalNda(
  nda: ExternalNda | null | undefined,
): Pick<Invitation, 'signerName' | 'signedAt' | 'note'> {
  if (!nda) return { signerName: null, signedAt: null, note: null }
  const signerName = readLine('signerName', nda.signerName, 200)
  if (!signerName) throw new AnteroomError('invalid_input', 'Say who signed the NDA.')
  // In the east it may be tomorrow already.
  if (!(nda.signedAt > new Date(0) && nda.signedAt < secondsFromNow(DAY_SECONDS)))
    throw new AnteroomError(
      'invalid_input',
      'Give the day on which the NDA was signed, in the past.',
    )
  return { signerName, signedAt: nda.signedAt, note: readParagraph('note', nda.note) || null }
}
