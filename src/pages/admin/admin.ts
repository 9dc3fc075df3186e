import { refusalFor } from '../../identity/authorization.js'
import type { PageContext, PageRoute } from '../page-context.js'
import { answerPages } from './answers/pages.js'
import { auditPage } from './audit.js'
import { checklistPage } from './checklist.js'
import { companiesPage } from './companies.js'
import { companyPage } from './company.js'
import { diagnosticsPage } from './diagnostics.js'
import { editDocumentPage } from './document.js'
import { documentsPage } from './documents.js'
import { invitationsPage } from './invitations.js'
import { ndaPages } from './nda.js'
import { correctionPage } from './question.js'
import { questionnairesPage } from './questionnaires.js'
import { questionsPage } from './questions.js'
import { recordImportPage } from './records/import.js'
import { recordsPage } from './records/list.js'
import { requestsPage } from './requests.js'
import { sectionsFor } from './sections.js'
import { settingsPage } from './settings/settings.js'
import { updatesAdminPages } from './updates.js'
import { usagePage } from './usage.js'
import { userPage } from './user.js'
import { usersPage } from './users.js'
import { viewAsPage } from './view-as.js'
import { webhookPage } from './webhook.js'
import { webhooksPage } from './webhooks.js'

const PAGES: PageRoute[] = [
  requestsPage,
  invitationsPage,
  companiesPage,
  companyPage,
  ...ndaPages,
  documentsPage,
  editDocumentPage,
  recordsPage,
  recordImportPage,
  ...answerPages,
  ...updatesAdminPages,
  usersPage,
  userPage,
  checklistPage,
  viewAsPage,
  usagePage,
  questionsPage,
  correctionPage,
  questionnairesPage,
  auditPage,
  webhooksPage,
  webhookPage,
  settingsPage,
  diagnosticsPage,
]

/** Someone with no part in the console is refused before a form of theirs is looked at. */
function forStaff<Result>(step: (ctx: PageContext) => Promise<Result>): typeof step {
  return async (ctx) => {
    const { viewer } = ctx.visit
    if (sectionsFor(viewer).length === 0)
      throw refusalFor(viewer, 'You have no part in the console.')
    return step(ctx)
  }
}

export const adminPages = PAGES.map(({ actions, ...page }): PageRoute => ({
  ...page,
  show: forStaff(page.show),
  actions:
    actions &&
    Object.fromEntries(Object.entries(actions).map(([name, action]) => [name, forStaff(action)])),
}))
