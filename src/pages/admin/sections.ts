import type { Viewer } from '../../core/caller.js'
import { WRITE_ANSWERS } from '../../documents/answers/library.js'
import { MANAGE_ACCESS } from '../../documents/gated/notices.js'
import { can } from '../../identity/roles/checks.js'
import { ANSWER_QUESTIONNAIRES } from '../../questionnaires/stored.js'
import { WRITE_UPDATES } from '../../updates/update.js'
import { MANAGE_WEBHOOKS } from '../../webhooks/webhook.js'

export interface Section {
  path: string
  title: string
  permission: string
}

const GROUPS = {
  Prospects: {
    requests: { path: '/admin', title: 'Access requests', permission: MANAGE_ACCESS },
    invitations: { path: '/admin/invitations', title: 'Invitations', permission: MANAGE_ACCESS },
    companies: { path: '/admin/companies', title: 'Companies', permission: MANAGE_ACCESS },
    nda: { path: '/admin/nda', title: 'NDA', permission: 'system:manage' },
  },
  Content: {
    documents: { path: '/admin/documents', title: 'Documents', permission: 'documents:write' },
    records: { path: '/admin/records', title: 'Records', permission: 'documents:write' },
    updates: { path: '/admin/updates', title: 'Updates', permission: WRITE_UPDATES },
    viewAs: { path: '/admin/view-as', title: 'View as', permission: '*' },
  },
  Answers: {
    answers: { path: '/admin/answers', title: 'Answer library', permission: WRITE_ANSWERS },
    usage: { path: '/admin/usage', title: 'Usage', permission: 'chat:read' },
    questions: { path: '/admin/questions', title: 'Questions', permission: 'chat:read' },
    questionnaires: {
      path: '/admin/questionnaires',
      title: 'Questionnaires',
      permission: ANSWER_QUESTIONNAIRES,
    },
  },
  Server: {
    users: { path: '/admin/users', title: 'Users', permission: 'users:read' },
    audit: { path: '/admin/audit', title: 'Audit log', permission: 'audit:read' },
    settings: { path: '/admin/settings', title: 'Settings', permission: 'system:manage' },
    webhooks: { path: '/admin/webhooks', title: 'Webhooks', permission: MANAGE_WEBHOOKS },
    diagnostics: { path: '/admin/diagnostics', title: 'Diagnostics', permission: 'system:manage' },
  },
} satisfies Record<string, Record<string, Section>>

export const SECTIONS = {
  ...GROUPS.Prospects,
  ...GROUPS.Content,
  ...GROUPS.Answers,
  ...GROUPS.Server,
}

/** Only for the menus. The services check the permission themselves. */
export function sectionsFor(viewer: Viewer): (Section & { group: string })[] {
  return Object.entries(GROUPS)
    .flatMap(([group, sections]) =>
      Object.values<Section>(sections).map((one) => ({ ...one, group })),
    )
    .filter(({ permission }) => can(viewer, permission))
}
