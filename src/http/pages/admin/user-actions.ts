import { redirectWith } from '../router.js'
import type { Action, Actions, Scene } from '../scene.js'
import type { UsersDesk } from '../../../identity/desk/users-desk.js'
import { SECTIONS } from './sections.js'

export function idOf({ context }: Scene): string {
  return context.req.param('id') ?? ''
}

function action(
  notice: string,
  work: (users: UsersDesk, userId: string, scene: Scene) => Promise<unknown>,
): Action {
  return async (scene) => {
    await work(scene.services.users, idOf(scene), scene)
    return notice
  }
}

export const userActions: Actions = {
  'grant-role': action('The role is granted.', (users, id, { fields, visit }) =>
    users.grantRole(id, fields.text('role'), visit),
  ),
  'revoke-role': action('The role is removed.', (users, id, { fields, visit }) =>
    users.revokeRole(id, fields.text('role'), visit),
  ),
  'send-link': action('A link is on its way.', (users, userId, { visit }) =>
    users.issueMagicLink({ userId, send: true }, visit),
  ),
  'cancel-links': action('Their open links and codes are revoked.', (users, userId, { visit }) =>
    users.invalidateTokens({ userId }, visit),
  ),
  'switch-links': action('That is saved.', (users, id, { fields, visit }) =>
    users.update(id, { magicLinksDisabled: fields.text('off') !== '' }, visit),
  ),
  'end-sessions': action('They are signed out everywhere.', (users, id, { visit }) =>
    users.revokeSessions(id, visit),
  ),
  'revoke-key': action('The key is revoked.', (users, id, { fields, visit }) =>
    users.revokeApiKey(id, fields.text('keyId'), visit),
  ),
  'reset-mfa': action('Their second factor is off.', (users, id, { visit }) =>
    users.resetMfa(id, visit),
  ),
  ban: action('They are banned.', (users, id, { visit }) => users.ban(id, visit)),
  unban: action('The ban is lifted.', (users, id, { visit }) => users.unban(id, visit)),

  async delete(scene) {
    await scene.services.users.delete(idOf(scene), scene.visit)
    return redirectWith(scene, SECTIONS.users.path, 'The user is deleted.')
  },
}
