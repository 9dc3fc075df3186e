import type { User } from '../core/caller.js'
import type { MailMessage } from '../core/hooks/types.js'
import type { MailArgs } from '../core/hooks/types.js'
import type { TemplateName } from './templates.js'

export interface Mail {
  template: TemplateName
  to: string
  user: User | null
  args?: Partial<MailArgs>
  /** When it is no use any more. Default: in a day. */
  expiresAt?: Date
  headers?: Record<string, string>
  attachments?: MailMessage['attachments']
}
