import { endView, keepView } from '../../http/view-as-visit.js'
import { requirePermission, requireSession } from '../../identity/authorization.js'
import type { Perspective } from '../../identity/view-as.js'
import type { PageContext, PageRoute } from '../page-context.js'
import { Panel } from '../parts/blocks.js'
import { ActionButton, Field, Form, typed } from '../parts/forms.js'
import { showSection } from './frame.js'
import { SECTIONS } from './sections.js'

const SECTION = {
  ...SECTIONS.viewAs,
  intro:
    'See the front page, documents, search and answers as someone else gets them. You stay signed in as yourself, and nothing is done or recorded in their name.',
}
const SUGGESTED = 50

export const viewAsPage: PageRoute = {
  path: SECTION.path,
  async show(ctx) {
    const { services, visit } = ctx
    const granted = await services.accessRequests
      .manage(visit)
      .list({ first: SUGGESTED, status: 'approved' })
    return showSection(
      ctx,
      SECTION,
      <>
        <div class="perspectives">
          <Panel title="A visitor" intro="Anyone who has not signed in.">
            <ActionButton action="visitor">View as a visitor</ActionButton>
          </Panel>
          <Panel title="A member" intro="Signed in, with nothing approved.">
            <ActionButton action="member">View as a member</ActionButton>
          </Panel>
        </div>
        <Panel title="A prospect" intro="With the access that this person has at the moment.">
          <Form action="user" class="fields">
            <Field
              label="Their email address"
              name="email"
              type="email"
              list="prospects"
              autocomplete="off"
              value={typed(ctx, 'user', 'email')}
              required
            />
            <datalist id="prospects">
              {[...new Set(granted.nodes.map(({ email }) => email))].map((email) => (
                <option value={email} />
              ))}
            </datalist>
            <button>View as this person</button>
          </Form>
        </Panel>
      </>,
    )
  },

  actions: {
    visitor: (ctx) => begin(ctx, 'visitor'),
    member: (ctx) => begin(ctx, 'member'),
    user: (ctx) => begin(ctx, { email: ctx.fields.text('email') }),
    stop({ http, visit }) {
      requirePermission(visit.viewer, SECTION.permission)
      endView(visit)
      return Promise.resolve(http.redirect(SECTION.path, 303))
    },
  },
}

async function begin(ctx: PageContext, perspective: Perspective): Promise<Response> {
  const { http, core, services, visit } = ctx
  requireSession(visit.viewer)
  keepView(core, visit, await services.viewAs.begin(perspective, visit))
  return http.redirect('/', 303)
}
