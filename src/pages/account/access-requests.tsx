import { ACCESS_PATH } from '../documents/request-access.js'
import { DescriptionList } from '../parts/blocks.js'
import { formatDay, toLabel } from '../parts/format.js'
import type { AccountSection } from './section.js'

export const access: AccountSection = {
  id: 'access',
  title: 'Confidential documents',
  intro: 'Your latest request, and the NDA that you accepted with it.',
  async draw({ services, visit }) {
    if (!services.accessRequests.nda) return null
    const [latest] = (await services.accessRequests.own({ first: 1 }, visit)).nodes
    if (!latest) {
      return (
        <p>
          You have made none. <a href={ACCESS_PATH}>Request access</a>
        </p>
      )
    }
    const { status, createdAt, expiresAt, ndaVersion } = latest
    return (
      <DescriptionList
        items={[
          ['Request', <a href={ACCESS_PATH}>{toLabel(status)}</a>],
          ['NDA accepted', `${formatDay(createdAt)} (version ${ndaVersion})`],
          ['Access until', status === 'approved' && expiresAt && formatDay(expiresAt)],
        ]}
      />
    )
  },
  actions: {},
}
