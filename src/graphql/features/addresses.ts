import type { Builder } from '../builder.js'
import { done } from '../results.js'

export function addAddresses(builder: Builder): void {
  builder.mutationFields((t) => ({
    requestEmailVerification: t.boolean({
      description: "Mails a link that verifies the caller's address, unless it is verified.",
      authScopes: { signedIn: true },
      resolve: (_root, _args, { services, visit }) =>
        done(services.account.requestEmailVerification(visit)),
    }),

    verifyEmail: t.boolean({
      description:
        "Verifies an address. Without the registering session or its password, it ends the account's earlier ways in.",
      authScopes: { anyone: true },
      args: {
        token: t.arg.string({
          required: true,
          description: "The mailed link's `token` parameter.",
        }),
        password: t.arg.string({
          description: "The account's password, when the request has no session.",
        }),
      },
      resolve: async (_root, input, { services, visit }) =>
        (await services.auth.verifyEmail(input, visit)).emailVerified,
    }),

    requestEmailChange: t.boolean({
      description: 'Mails a code to a new address. Needs a recent sign-in.',
      authScopes: { signedIn: true },
      args: { newEmail: t.arg.string({ required: true, description: 'The address to move to.' }) },
      resolve: (_root, { newEmail }, { services, visit }) =>
        done(services.account.requestEmailChange(newEmail, visit)),
    }),

    confirmEmailChange: t.field({
      type: 'User',
      description:
        'Moves the caller to the new address, ends their other sessions, and tells the old address.',
      authScopes: { signedIn: true },
      args: {
        code: t.arg.string({ required: true, description: 'The six digits from the mail.' }),
      },
      resolve: (_root, { code }, { services, visit }) =>
        services.account.confirmEmailChange(code, visit),
    }),
  }))
}
