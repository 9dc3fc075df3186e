import type { User } from '../core/caller.js'
import type { Core } from '../core/core.js'
import type { UpdateSubscriber } from '../core/database/generated/client.js'
import type { Mail } from '../mail/mail.js'
import { wayOutFor } from './leave-link.js'
import { textBlocks } from './text.js'
import { updatePath, type UpdateRow } from './update.js'

export function mailOf(
  core: Core,
  { id, title, body, visibility }: UpdateRow,
  subscriber: UpdateSubscriber,
  user: User | null,
): Mail {
  const { url, pages } = core.config
  const { hostname } = new URL(url)
  const { unsubscribeLink, headers } = wayOutFor(core, subscriber)
  return {
    template: 'update-published',
    to: subscriber.email,
    user,
    args: {
      title,
      body,
      blocks: textBlocks(body),
      isGated: visibility !== 'public',
      link: pages ? url + updatePath(id) : undefined,
      unsubscribeLink,
    },
    // The same at each attempt, so that a mailbox can tell a repeat.
    headers: { ...headers, 'Message-ID': `<${id}.${subscriber.id}@${hostname}>` },
  }
}
