import { deliverSignIn } from '../../http/session-transport.js'
import type { Builder } from '../builder.js'
import { done } from '../results.js'
import { SIGNS_IN } from '../server/stale-tokens.js'
import { REDIRECT_TO, type SignInTypes } from './sessions.js'

export function addPasswords(builder: Builder, { SignInResult }: SignInTypes): void {
  builder.mutationFields((t) => ({
    requestPasswordReset: t.boolean({
      ...SIGNS_IN,
      description:
        'Mails a link for choosing a new password. True whether or not the address has an account.',
      args: {
        email: t.arg.string({ required: true, description: 'Where to send it.' }),
        redirectTo: t.arg.string(REDIRECT_TO),
      },
      resolve: (_root, input, { services, visit }) =>
        done(services.auth.requestPasswordReset(input, visit)),
    }),

    resetPassword: t.field({
      ...SIGNS_IN,
      type: SignInResult,
      description: 'Sets a new password, ends every session, and signs in.',
      args: {
        token: t.arg.string({
          required: true,
          description: "The mailed link's `token` parameter.",
        }),
        password: t.arg.string({ required: true, description: 'The new password.' }),
      },
      resolve: async (_root, input, { services, visit }) =>
        deliverSignIn(await services.auth.resetPassword(input, visit), visit),
    }),

    changePassword: t.boolean({
      description: "Changes the caller's password, and ends their other sessions.",
      authScopes: { signedIn: true },
      args: {
        currentPassword: t.arg.string({
          required: true,
          description: 'A wrong one counts as a failed login.',
        }),
        newPassword: t.arg.string({
          required: true,
          description: 'Under the same rules as at sign-up.',
        }),
      },
      resolve: (_root, change, { services, visit }) =>
        done(services.account.changePassword(change, visit)),
    }),

    setPassword: t.boolean({
      description:
        'Gives the caller a first password, and ends their other sessions. Needs a recent sign-in.',
      authScopes: { signedIn: true },
      args: {
        password: t.arg.string({
          required: true,
          description: 'Under the same rules as at sign-up.',
        }),
      },
      resolve: (_root, { password }, { services, visit }) =>
        done(services.account.setPassword(password, visit)),
    }),
  }))
}
