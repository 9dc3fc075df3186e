import { expect, test } from 'vitest'
import { GATED_DOCS, startGated } from '../support/gated.js'
import { ADA, BOB } from '../support/server.js'
import { withCookies } from '../support/site.js'

const FIELDS = '{ id locked downloadUrl }'
const files = {
  ...GATED_DOCS,
  'members/lunch.md': '# Lunch\n\nMembers eat pelicans.',
  'staff/pay.md': '# Pay\n\nSalaries are paid in walruses.',
}
const SECRETS = {
  'members-lunch': ['What do members eat?', 'pelicans'],
  'restricted-audits-soc2': ['What did the auditor find?', 'otters'],
  'staff-pay': ['How are salaries paid?', 'walruses'],
}

test('an admin gets what each person gets, in their own name, and can change nothing', async () => {
  const server = await startGated({ files, chat: { limitPerIp: 100 } })
  const { app, admin, client } = server
  const [ada, bob] = [await server.person(ADA.email), await server.person(BOB.email)]
  await server.approve(await server.ask(ada))
  const history = () => app.system.auditLog({ userId: ada.userId })
  const before = await history()
  const browser = withCookies(server, admin.session)
  const text = async (reply) => (await reply).text()

  for (const [kind, email, real, opens] of [
    ['visitor', undefined, client, []],
    ['member', undefined, bob, ['members-lunch']],
    ['user', BOB.email, bob, ['members-lunch']],
    ['user', ADA.email, ada, ['members-lunch', 'restricted-audits-soc2']],
  ]) {
    const listing = `query ($email: String) { documentsAs(perspective: ${kind.toUpperCase()}, email: $email) ${FIELDS} }`
    expect(await admin.run(listing, { email })).toEqual(await real.run(`{ documents ${FIELDS} }`))

    await browser.submit('/admin/view-as', { do: kind, email })
    expect(await text(browser.request('/'))).toContain(`<strong>${email ?? `a ${kind}`}</strong>`)
    for (const [id, [question, word]] of Object.entries(SECRETS)) {
      const pages = await Promise.all(
        [
          browser.request(`/documents/${id}`),
          browser.request(`/documents/${id}/original`, { headers: { accept: '*/*' } }),
          browser.request(`/?q=${encodeURIComponent(question)}`),
          browser.submit('/ask', { question }),
        ].map(text),
      )
      const shown = pages.map((page) => page.includes(word))
      expect(shown, `${id} as ${email ?? kind}`).toEqual(Array(4).fill(opens.includes(id)))
    }
  }

  expect(await text(browser.request('/account/access'))).toContain('You have access')
  const request = { do: 'request', company: 'A', reason: 'B', accept: 'on' }
  expect((await browser.submit('/account/access', request)).status).toBe(403)
  expect(await history()).toEqual(before)
  expect((await app.chat.questions()).nodes).toEqual([])
  for (const action of ['viewed_as', 'document_viewed', 'document_downloaded']) {
    const { nodes } = await app.system.auditLog({ action })
    const named = new Set(nodes.flatMap(({ userId, actorId }) => [userId, actorId]))
    expect([...named], action).toEqual([admin.userId])
  }

  // The cookie opens nothing for anyone else, and only an admin gets one.
  const thief = withCookies(server, bob.session)
  thief.cookies.set('anteroom_view', browser.cookies.get('anteroom_view'))
  expect(await text(thief.request('/documents/restricted-audits-soc2'))).not.toContain('otters')
  expect((await thief.submit('/admin/view-as', { do: 'user', ...ADA })).status).toBe(403)

  await browser.submit('/admin/view-as', { do: 'stop' })
  expect(await text(browser.request('/documents/staff-pay'))).toContain('walruses')
})
