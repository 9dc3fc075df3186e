import { rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { lacksBrowser } from '../support/browser.js'
import { times } from '../support/client.js'
import { startGated } from '../support/gated.js'
import { ADMIN, PASSWORD, recorder, startServer } from '../support/server.js'
import { folderWith } from '../support/files.js'
import { visit, withCookies } from '../support/site.js'
import { passTime } from '../support/time.js'

const APPROVE = `mutation($inputs: [AnswerInput!]!) { approveAnswers(inputs: $inputs) { id } }`
const LIST = `query($first: Int, $after: String, $needsReview: Boolean, $text: String) {
  approvedAnswers(first: $first, after: $after, needsReview: $needsReview, text: $text) {
    nodes { id question wordings answer verdict effectiveVisibility approvedBy reviewReasons sources { documentId state } }
    pageInfo { endCursor hasNextPage }
  }
}`
const BACKUPS = 'Backups are made every night.'
const KEYS = 'Signing keys are rotated every quarter.'
const FILES = {
  'backups.md': `# Backups\n\n${BACKUPS}`,
  'restricted/keys.md': `# Keys\n\n${KEYS}`,
  'faqs.csv': 'Question,Answer\nDo you sell data?,We never sell it.\n',
}

test('entries are approved, paged, found, flagged and deleted in GraphQL', async () => {
  const { fired, plugins } = recorder('document_viewed')
  const { admin, docs, person, origin } = await startGated({ files: FILES, plugins })
  const sources = (documentId, quote) => [{ documentId, quote }]
  const [backups, keys] = await admin.run(APPROVE, {
    inputs: [
      { question: 'Backups?', answer: 'Nightly.', sources: sources('backups', BACKUPS) },
      { question: 'Keys?', answer: 'Quarterly.', sources: sources('restricted-keys', KEYS) },
      ...times(3, (at) => ({ question: `Café ${at}?`, answer: 'Open.', verdict: 'YES' })),
    ],
  })
  const list = async (variables, who = admin) => (await who.run(LIST, variables)).nodes
  const first = await admin.run(LIST, { first: 2, text: 'CAFE open' })
  const rest = await list({ text: 'CAFE open', after: first.pageInfo.endCursor })
  expect([...first.nodes, ...rest].map((one) => one.question).sort()).toEqual(
    times(3, (at) => `Café ${at}?`),
  )
  await expect(list({ after: 'nothing' })).rejects.toMatchObject({ code: 'invalid_input' })

  fired.length = 0
  expect(await list({ text: 'keys' })).toMatchObject([
    { effectiveVisibility: 'RESTRICTED', approvedBy: ADMIN.email },
  ])
  expect(fired.map(({ documentId }) => documentId)).toEqual([keys.id, 'restricted-keys'])

  await writeFile(join(docs, 'backups.md'), `# Backups\n\n${BACKUPS} They are kept for a week.`)
  await rm(join(docs, 'restricted/keys.md'))
  const flags = async () =>
    Object.fromEntries(
      (await list({ needsReview: true })).map((one) => [one.id, one.reviewReasons]),
    )
  await expect.poll(flags).toEqual({ [backups.id]: ['SOURCE_CHANGED'], [keys.id]: ['SOURCE_GONE'] })
  const page = await withCookies({ origin }, admin.session).request('/admin/answers?show=review')
  expect(await page.text()).toMatch(
    /cites is gone[^]*cites has changed|cites has changed[^]*cites is gone/,
  )

  await admin.run(`mutation($id: ID!) { deleteApprovedAnswer(id: $id) }`, keys)
  expect(await admin.run(`query($id: ID!) { approvedAnswer(id: $id) { id } }`, keys)).toBeNull()
  passTime(366 * 86_400)
  const later = await person('later@example.com', { roles: ['admin'] })
  expect(await list({ needsReview: false }, later)).toEqual([])
})

test('the library is closed to those without the permission', async () => {
  const server = await startServer()
  const ada = await server.person('ada@example.com')
  const browser = withCookies(server, ada.session)
  for (const path of ['', '/new?question=Why', '/topics', '/gaps', '/import', '/an-id'])
    expect((await browser.request(`/admin/answers${path}`)).status, path).toBe(403)
  for (const [path, fields] of [
    ['import', { do: 'export' }],
    ['gaps', { do: 'download' }],
    ['new', { do: 'approve', question: 'Why?', answer: 'So.', visibility: 'public' }],
  ])
    expect((await browser.submit(`/admin/answers/${path}`, fields)).status, path).toBe(403)
  await expect(ada.run(LIST)).rejects.toMatchObject({ code: 'forbidden' })
})

test.skipIf(lacksBrowser)(
  'an entry is written, held to a source that is taken off, opened and deleted',
  async () => {
    const server = await startServer({ docs: await folderWith(FILES) })
    const admin = await server.person(ADMIN.email, { roles: ['admin'], password: PASSWORD })
    const site = await visit(server)
    const { page } = site
    const entry = async () => (await admin.run(LIST, { text: 'rotated' })).nodes[0]
    await site.signIn(ADMIN, '/admin/answers/new?question=Are signing keys rotated?')

    await site.fill({
      Answer: '<b>Yes</b>,\nquarterly.',
      'Other wordings': 'Key rotation?\nNew keys?',
    })
    await page.getByLabel('Keys', { exact: true }).check()
    await site.press('Find quotes for the question')
    expect(await entry()).toBeUndefined()
    await site.press('Approve')
    expect(await entry()).toMatchObject({
      answer: '<b>Yes</b>,\nquarterly.',
      wordings: ['Key rotation?', 'New keys?'],
      verdict: null,
      effectiveVisibility: 'RESTRICTED',
      sources: [{ documentId: 'restricted-keys' }],
    })
    expect(await site.text()).toContain(
      'It is set to Public, but is no more open than its sources.',
    )
    await site.audit()

    await page.getByLabel('Keys', { exact: true }).uncheck()
    await site.press('Approve again')
    expect(await entry()).toMatchObject({ effectiveVisibility: 'RESTRICTED', sources: [] })
    await page.getByLabel('Who is given this answer').selectOption('public')
    await site.press('Approve again')
    expect(await entry()).toMatchObject({ effectiveVisibility: 'PUBLIC' })

    await site.press('Entries')
    expect(await site.text()).toContain('<b>Yes</b>')
    await site.audit()
    await site.press('Do you sell data?')
    expect(await site.text()).toContain('read-only')
    expect(await page.locator('main form').count()).toBe(0)

    await page.goto(`/admin/answers/${(await entry()).id}`)
    await page.getByText('Delete this entry').click()
    await site.press('Delete it for good')
    expect(await entry()).toBeUndefined()
    expect(site.faults).toEqual([])
  },
)
