import { type Caller, HOST_PROGRAM } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import { readEmail } from '../../core/email-address.js'
import { AnteroomError, hasCode } from '../../core/errors.js'
import type { PasswordHasher } from '../passwords/hashing.js'
import { assertStrongPassword } from '../passwords/rules.js'
import type { SignedIn, SignIn } from '../sign-in.js'
import { type Profile, readProfile } from './profile.js'
import { toUser, type UserRow } from './users.js'

export interface Credentials {
  email: string
  password: string
}

export interface SignupInput extends Credentials, Profile {}

export interface NewUser extends SignupInput {
  emailVerified?: boolean
  roles?: string[]
}

export interface Accounts {
  create(input: NewUser): Promise<UserRow>
  signup(input: SignupInput, caller?: Caller): Promise<SignedIn>
  login(input: Credentials, caller?: Caller): Promise<SignedIn>
}

export function createAccounts(
  { config, db, hooks }: Core,
  { hasher, signIn }: { hasher: PasswordHasher; signIn: SignIn },
): Accounts {
  async function create(input: NewUser): Promise<UserRow> {
    const email = readEmail(input.email)
    const profile = readProfile(input)
    assertStrongPassword(input.password)
    const password = { create: { hash: await hasher.hash(input.password) } }

    const { emailVerified, roles } = input
    const row = await db.user
      .create({
        data: { email, ...profile, emailVerified, roles, password, createdAt: new Date() },
      })
      .catch((error: unknown) => {
        if (!hasCode(error, 'P2002')) throw error
        throw new AnteroomError('user_exists', 'This address already has an account.')
      })
    await hooks.emit('user_created', { user: toUser(row) })
    if (row.emailVerified) await hooks.emit('email_verified', { user: toUser(row) })
    return row
  }

  return {
    create,

    async signup({ email, password, name, avatarUrl, phone }, caller = HOST_PROGRAM) {
      if (!config.allowSignup) throw new AnteroomError('signup_disabled', 'Sign-up is closed.')
      const account = await create({ email, password, name, avatarUrl, phone })
      return signIn.complete({ account, method: 'signup' }, caller)
    },

    async login(input, caller = HOST_PROGRAM) {
      const email = readEmail(input.email)
      // The account is read before its password, so a withdrawal in between shows in the epoch.
      const account = await db.user.findUnique({ where: { email } })
      const stored = await db.password.findUnique({ where: { userId: account?.id ?? '' } })
      if (!(await hasher.verify(input.password, stored?.hash)) || !account) {
        const error = new AnteroomError('invalid_credentials', 'Wrong address or password.')
        throw await signIn.failed(error, { email, method: 'password' }, caller)
      }
      return signIn.complete({ account, method: 'password' }, caller)
    },
  }
}
