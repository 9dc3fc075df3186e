import { agreementFacts } from '../documents/access-form.js'
import { ACCESS_PATH } from '../documents/request-access.js'
import { DescriptionList } from '../parts/blocks.js'
import { formatDay, toLabel } from '../parts/format.js'
import type { AccountSection } from './section.js'

export const access: AccountSection = {
  id: 'access',
  title: 'Confidential documents',
  intro: 'Your latest request, and the NDA that you accepted with it.',
  async draw({ services, visit }) {
    const [latest] = (await services.accessRequests.own({ first: 1 }, visit)).nodes
    const { invitation, waiver } = await services.accessRequests.ownTerms(visit)
    if (invitation && !latest) {
      return (
        <p>
          You are invited. <a href={ACCESS_PATH}>Take up the invitation</a>
        </p>
      )
    }
    if (!latest) {
      if (!services.accessRequests.nda && !waiver) return null
      return (
        <p>
          You have made none. <a href={ACCESS_PATH}>Request access</a>
        </p>
      )
    }
    const { status, expiresAt } = latest
    return (
      <DescriptionList
        items={[
          ['Request', <a href={ACCESS_PATH}>{toLabel(status)}</a>],
          ...agreementFacts(latest),
          ['Access until', status === 'approved' && expiresAt && formatDay(expiresAt)],
        ]}
      />
    )
  },
  actions: {},
}
