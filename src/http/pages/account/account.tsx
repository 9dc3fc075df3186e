import { requireSession } from '../../../identity/desk/rules.js'
import { render } from '../layout.js'
import { Panel } from '../parts/blocks.js'
import { Desk } from '../parts/desk.js'
import type { Page } from '../scene.js'
import { access } from './access.js'
import { apiKeys } from './api-keys.js'
import { ownData } from './own-data.js'
import { password } from './password.js'
import { address, profile } from './profile.js'
import { secondFactor } from './second-factor.js'
import { providers, sessions } from './sessions.js'

const SECTIONS = [
  profile,
  access,
  address,
  password,
  secondFactor,
  sessions,
  providers,
  apiKeys,
  ownData,
]

export const accountPage: Page = {
  path: '/account',
  actions: Object.fromEntries(SECTIONS.flatMap(({ actions }) => Object.entries(actions))),

  async show(scene) {
    const { user } = requireSession(scene.visit.viewer)
    const drawn = await Promise.all(
      SECTIONS.map(async (section) => ({ ...section, content: await section.draw(scene, user) })),
    )
    const panels = drawn.filter(({ content }) => content)
    const links = panels.map(({ id, title }) => ({ href: `#${id}`, title }))
    return render(
      scene,
      { title: 'Your account', kind: 'desk' },
      <Desk title="Your account" intro={user.email} menu={{ label: 'Account', links }}>
        {panels.map(({ id, title, intro, content }) => (
          <Panel id={id} title={title} intro={intro}>
            {content}
          </Panel>
        ))}
      </Desk>,
    )
  },
}
