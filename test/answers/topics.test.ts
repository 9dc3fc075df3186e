import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { lacksBrowser } from '../support/browser.js'
import { folderWith } from '../support/files.js'
import { ADMIN, PASSWORD, recorder, startServer } from '../support/server.js'
import { visit, withCookies } from '../support/site.js'

const SOC = 'We have a SOC 2 Type II attestation from an independent auditor, known as Heron.'
const FILES = {
  'restricted/soc.md': `# Audits\n\n## Do you have a SOC 2?\n\n${SOC}`,
  'office.md': '# Office\n\nVisitors wear badges.',
}
const OWN = `- name: =Otters
  questions: Are otters allowed indoors?
  statements: Otters stay outside.`
const ENTRIES = `{ approvedAnswers { nodes { question wordings answer verdict topic effectiveVisibility } } }`

async function start(options) {
  const topics = join(await folderWith({ 'topics.yaml': OWN }), 'topics.yaml')
  const docs = await folderWith(FILES)
  const server = await startServer({ docs, search: { topics }, ...options })
  const admin = await server.person(ADMIN.email, { roles: ['admin'], password: PASSWORD })
  return { ...server, docs, admin }
}

test.skipIf(lacksBrowser)(
  'topics are approved, edited and skipped by keyboard, and taken up again',
  async () => {
    const server = await start()
    const site = await visit(server)
    const { page } = site
    const press = async (key) => {
      await page.locator('.topic:focus-within').waitFor()
      await Promise.all([page.waitForEvent('load'), page.keyboard.press(key)])
    }
    await site.signIn(ADMIN, '/admin/answers/topics')
    expect(await page.getByLabel('Answer', { exact: true }).inputValue()).toBe(SOC)
    await site.audit()

    // The text is still the gated quote's, though that is unticked.
    await page.keyboard.press('1')
    expect(await page.locator('[name=source]:checked').count()).toBe(0)
    await press('a')
    expect((await server.admin.run(ENTRIES)).nodes).toEqual([
      {
        question: 'Do you have a SOC 2?',
        wordings: [expect.stringContaining('auditor'), expect.stringContaining('SOC2')],
        answer: SOC,
        verdict: null,
        topic: 'SOC 2 report',
        effectiveVisibility: 'RESTRICTED',
      },
    ])

    expect(await site.text()).toContain('Topic 2 of')
    await press('s')
    await page.goto('/admin/answers/topics')
    expect(await site.text()).toContain('Topic 3 of')
    await page.locator('.topic:focus-within').waitFor()
    await page.keyboard.press('e')
    await page.keyboard.type('always by TLS')
    await press('Control+Enter')
    expect((await server.admin.run(ENTRIES)).nodes[0]).toMatchObject({
      answer: 'always by TLS',
      topic: 'Encryption in transit',
      effectiveVisibility: 'PUBLIC',
    })
    await press('b')
    expect(await site.text()).toContain('Topic 2 of')
    await press('s')
    expect(await site.text()).toContain('Topic 4 of')

    const elsewhere = withCookies(server, server.admin.session)
    expect(await (await elsewhere.request('/admin/answers/topics')).text()).toContain('Topic 4 of')
    await elsewhere.submit('/admin/answers/topics', {
      ...{ do: 'approve', topic: 'otters', answer: SOC, visibility: 'public' },
      ...{ drafted: JSON.stringify(['restricted-soc', SOC]), openBeyondSources: 'on' },
    })
    expect((await server.admin.run(ENTRIES)).nodes[0].effectiveVisibility).toBe('PUBLIC')
    expect(await (await elsewhere.request('/admin/answers/topics')).text()).toContain(
      'end of the list',
    )
    expect(site.faults).toEqual([])
  },
)

test('quotes and gaps follow what the viewer may read, and the documents as they are now', async () => {
  const { fired, plugins } = recorder('document_viewed')
  const server = await start({ plugins, roles: { writer: { permissions: ['answers:write'] } } })
  const { admin, docs } = server
  const writer = await server.person('writer@example.com', { roles: ['writer'] })
  const FIRST = `{ answerTopics(first: 1) { nodes { suggestion { draft quotes { quote } } } } }`
  expect(JSON.stringify(await admin.run(FIRST))).toContain('Heron')
  expect(fired).toMatchObject([{ documentId: 'restricted-soc' }])
  expect(JSON.stringify(await writer.run(FIRST))).not.toContain('Heron')

  async function coverageOf(name, who = admin) {
    for (;;) {
      const { gaps, checked, total } = await who.run(
        `{ topicGaps { checked total gaps { coverage topic { name } } } }`,
      )
      if (checked === total) return gaps.find(({ topic }) => topic.name === name)?.coverage
    }
  }
  expect(await coverageOf('SOC 2 report', writer)).toBe('MISSING')
  expect(await coverageOf('SOC 2 report')).not.toBe('MISSING')

  // An entry closes a gap, and is never quoted as if it were a document.
  const otters = { question: 'Are otters allowed indoors?', answer: 'No otters.', inFaqs: true }
  const browser = withCookies(server, admin.session)
  const csv = await (await browser.submit('/admin/answers/gaps', { do: 'download' })).text()
  expect(csv).toContain(`"'=Otters","${otters.question}","No answer found","words"`)
  await admin.run(`mutation($one: AnswerInput!) { approveAnswers(inputs: [$one]) { id } }`, {
    one: otters,
  })
  expect(await coverageOf('=Otters')).toBeUndefined()
  expect(
    await admin.run(
      `query($question: String!) { answerSuggestion(question: $question) { draft } }`,
      otters,
    ),
  ).toEqual({ draft: '' })
  expect(await (await browser.request('/admin/answers/gaps')).text()).toContain(
    'The search model is not running',
  )

  await writeFile(
    join(docs, 'restricted/soc.md'),
    FILES['restricted/soc.md'].replace('Heron', 'Egret'),
  )
  await expect.poll(async () => JSON.stringify(await admin.run(FIRST))).toContain('Egret')
})
