import { describe, expect, test } from 'vitest'
import { groupLoggedQuestions, REPORT_LIMITS } from '../../src/chat/question-groups.js'
import { createConversation } from '../../src/client/bindings/conversation.js'
import { createClient } from '../../src/client/index.js'
import { lacksBrowser } from '../support/browser.js'
import { tally, times } from '../support/client.js'
import { folderWith } from '../support/files.js'
import { startWithModel } from '../support/models.js'
import { ADMIN, question, recorder, startServer } from '../support/server.js'
import { visit, withCookies } from '../support/site.js'

const ASK = 'mutation ($input: ChatInput!) { ask(input: $input) { answer approved feedbackToken } }'
const RATE =
  'mutation ($token: String!, $helpful: Boolean) { rateAnswer(token: $token, helpful: $helpful) }'
const GROUPS = `query ($filter: QuestionFilter! = ALL, $first: Int, $after: String) {
  questionGroups(filter: $filter, first: $first, after: $after) { pageInfo { endCursor }
    nodes { question visitors asked answered unanswered helpful notHelpful inLibrary } } }`
const FORM = '/admin/questions/answer'
const BACKUPS = 'How long are backups kept?'
const AUDIT = 'What did the auditor find?'
const ODD = 'Zebra xylophone?'
const FILES = {
  'backups.md': '# Backups\n\nBackups are kept for 35 days.',
  'restricted/audit.md': '# Audit\n\nThe auditor did find two otters.',
}
const roles = {
  analyst: { permissions: ['chat:read'] },
  writer: { permissions: ['answers:write'] },
}

async function start(options = {}) {
  let db
  const schema = (builder) =>
    builder.queryField('db', (t) =>
      t.boolean({
        authScopes: { anyone: true },
        resolve: (_root, _args, { services }) => Boolean((db = services.db)),
      }),
    )
  const plugins = [{ name: 'db', schema }, ...(options.plugins ?? [])]
  const server = await startServer({ docs: await folderWith(FILES), roles, ...options, plugins })
  await server.client.run('{ db }')
  const admin = await server.person(ADMIN.email, { ...ADMIN, roles: ['admin'] })
  return {
    ...server,
    admin,
    db,
    ask: async (text, ip = '10.0.0.1') => (await server.visitor(ip)).run(ASK, question(text)),
    marks: async () =>
      (await admin.run('{ questions { nodes { helpful } } }')).nodes.map(({ helpful }) => helpful),
  }
}

test('only the token marks an answer, in every way in, and a mark can be changed', async () => {
  const { db, origin, client, from, ask, marks } = await start({ chat: { limitPerIp: 2 } })
  const { feedbackToken: token } = await ask(BACKUPS)
  const post = (body) =>
    client.request('/v1/chat/feedback', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    })
  await client.run(RATE, { token, helpful: true })
  expect(await marks()).toEqual([true])
  await post({ feedback_token: token, helpful: false })
  expect(await marks()).toEqual([false])

  const [{ feedbackHash }] = await db.question.findMany()
  expect(feedbackHash).not.toContain(token)
  for (const [body, status, code] of [
    [{ feedback_token: feedbackHash, helpful: true }, 404, 'not_found'],
    [{ feedback_token: '', helpful: true }, 404, 'not_found'],
    [{ feedback_token: token }, 400, 'invalid_input'],
  ])
    expect(await (await post(body)).json()).toMatchObject({ code, data: { status } })

  const chat = createConversation(createClient({ url: origin }))
  await chat.send(ODD)
  await chat.rate(chat.getState().messages[1], true)
  expect(chat.getState().messages.map(({ helpful }) => helpful)).toEqual([null, true])
  expect(await marks()).toEqual([true, false])

  const takeBack = () => from('10.0.0.9').run(RATE, { token, helpful: null })
  expect(await tally(times(7, takeBack))).toEqual({ ok: 6, rate_limit_exceeded: 1 })
  expect(await marks()).toEqual([true, null])
})

test('there is no token where questions are not kept, or for an answer that broke off', async () => {
  expect((await (await start({ chat: { logRetentionDays: 0 } })).ask(BACKUPS)).feedbackToken).toBe(
    null,
  )
  const { asker } = await startWithModel('openai', () => ({ status: 401 }))
  const stream =
    'subscription ($input: ChatInput!) { chat(input: $input) { ... on DoneEvent { feedbackToken } } }'
  expect((await asker.stream(stream, question(BACKUPS))).at(-1)).toEqual({ feedbackToken: null })
})

test('groups are ordered by visitors, and each filter counts its own', async () => {
  const { admin, client, ask } = await start()
  for (const text of times(3, () => ODD)) await ask(text)
  await ask(BACKUPS.toLowerCase(), '10.0.0.2')
  await client.run(RATE, { token: (await ask(BACKUPS)).feedbackToken, helpful: false })

  const none = { answered: 0, unanswered: 0, helpful: 0, notHelpful: 0, inLibrary: 'NONE' }
  const backups = { ...none, question: BACKUPS, visitors: 2, asked: 2, answered: 2, notHelpful: 1 }
  const odd = { ...none, question: ODD, visitors: 1, asked: 3, unanswered: 3 }
  for (const [filter, nodes] of Object.entries({
    ALL: [backups, odd],
    UNANSWERED: [odd],
    ANSWERED: [backups],
    NOT_HELPFUL: [{ ...backups, visitors: 1, asked: 1, answered: 1 }],
  }))
    expect((await admin.run(GROUPS, { filter })).nodes, filter).toEqual(nodes)
  const { endCursor: after } = (await admin.run(GROUPS, { first: 1 })).pageInfo
  expect((await admin.run(GROUPS, { after })).nodes).toEqual([odd])
  await expect(client.run(GROUPS)).rejects.toMatchObject({ code: 'token_missing' })
})

test('a group counts a visitor once, within the window and the limit', async () => {
  const { db } = await start()
  await db.$executeRaw`
    INSERT INTO questions (text, "visitorHash", refused, "tokensIn", "tokensOut", "createdAt")
    SELECT CASE WHEN n <= 9 THEN 'old' ELSE 'wording ' || n % 600 END, 'visitor ' || n % 7,
      false, 0, 0, '2026-03-04 05:06:07Z'
    FROM generate_series(1, ${REPORT_LIMITS.questions + 9}::int) n ORDER BY n`
  await db.question.updateMany({ where: { text: 'old' }, data: { refused: true } })
  const asOne = (texts) => Promise.resolve(texts.length > 0 ? [[...texts.keys()]] : [])
  const [group] = await groupLoggedQuestions(db, asOne, 'all')
  expect([group.visitors, group.otherWordings.length]).toEqual([7, REPORT_LIMITS.wordings - 1])
  expect(group.lastAskedAt).toEqual(new Date('2026-03-04T05:06:07Z'))
  expect(await groupLoggedQuestions(db, asOne, 'unanswered')).toEqual([])
})

test('the form takes answers:write, the log takes chat:read, and gated quotes are audited', async () => {
  const { fired, plugins } = recorder('document_viewed')
  const server = await start({ plugins })
  await server.ask(AUDIT)
  const [{ id }] = (await server.admin.run('{ questions { nodes { id } } }')).nodes
  const as = async (role) =>
    withCookies(server, (await server.person(`${role}@example.com`, { roles: [role] })).session)
  const [analyst, writer] = [await as('analyst'), await as('writer')]
  const admin = withCookies(server, server.admin.session)
  const save = {
    do: 'save',
    asked: AUDIT,
    question: AUDIT,
    answer: 'Two otters.',
    visibility: 'public',
  }
  const sources = JSON.stringify(['restricted-audit', 'two otters'])
  for (const [response, status] of [
    [await analyst.request('/admin/questions'), 200],
    [await analyst.request(`${FORM}?from=${id}`), 403],
    [await analyst.submit(FORM, save), 403],
    [await writer.request(`${FORM}?from=${id}`), 403],
    [await writer.submit(FORM, { do: 'start', asked: AUDIT }), 200],
    [await writer.submit(FORM, { ...save, answer: 'A', sources }), 400],
    [await writer.submit(FORM, { ...save, answer: 'A', sources: '{' }), 400],
    [await admin.request(`${FORM}?from=x`), 404],
  ])
    expect([response.status, await response.text()]).toEqual([
      status,
      expect.not.stringContaining('find two otters'),
    ])
  expect(fired).toEqual([])

  expect(await (await admin.request(`${FORM}?from=${id}`)).text()).toContain('find two otters')
  expect(fired).toMatchObject([{ documentId: 'restricted-audit' }])
  await admin.submit(FORM, { ...save, sources })
  expect(await (await admin.request('/admin/questions')).text()).toContain('It is not public')
  expect((await server.admin.run(GROUPS)).nodes[0].inLibrary).toBe('GATED')
  expect((await server.ask(AUDIT)).approved).toBe(false)
})

describe.skipIf(lacksBrowser)('in a browser', () => {
  test.each([true, false])(
    'a mark keeps the conversation (scripts: %s)',
    async (javaScriptEnabled) => {
      const server = await start()
      const site = await visit(server, { javaScriptEnabled })
      await site.page.goto('/ask')
      const turn = await site.ask(BACKUPS)
      await site.fill({ 'Your question': ODD })
      for (const [name, mark] of [
        ['Helpful', true],
        ['Not helpful', false],
      ]) {
        await site.control(name).click()
        await turn.getByRole('button', { name, exact: true, pressed: true }).waitFor()
        expect(await server.marks()).toEqual([mark])
      }
      expect(await site.control('Correct this').count()).toBe(0)
      // Enter asks what was typed before, and presses no mark.
      await site.page.getByLabel('Your question').press('Enter')
      await site.page.locator('[name=turn]').nth(1).waitFor({ state: 'attached' })
      expect(await site.page.locator('.asked').allInnerTexts()).toEqual([BACKUPS, ODD])
      expect(await server.marks()).toEqual([null, false])
    },
  )

  test.each([true, false])(
    'a near entry is offered under its own question (scripts: %s)',
    async (javaScriptEnabled) => {
      const server = await start()
      const [title, wording] = ['Are laptops encrypted?', 'Are they encrypted?']
      const entry = {
        do: 'save',
        question: title,
        wordings: wording,
        answer: 'Yes, all.',
        visibility: 'public',
      }
      await withCookies(server, server.admin.session).submit(FORM, entry)
      const site = await visit(server, { javaScriptEnabled })
      await site.page.goto('/ask')
      await site.ask(BACKUPS)
      // Here "they" are the backups, so the entry is no answer.
      const turn = await site.ask(wording)
      expect(await turn.locator('.approval').count()).toBe(0)
      expect(await turn.locator('.offered li').innerText()).toMatch(
        /^Are laptops encrypted\?\s+Ask this\s+Yes, all.$/,
      )
      await site.audit()
      await site.control(`Ask this: ${title}`).click()
      await site.page.locator('.approval').waitFor()
      expect(await site.page.locator('.asked').allInnerTexts()).toEqual([BACKUPS, wording, title])
    },
  )

  test('a correction becomes the approved answer, which can be corrected again', async () => {
    const server = await start()
    await server.ask(BACKUPS)
    const site = await visit(server)
    await site.signIn(ADMIN, '/admin/questions')
    await site.audit()
    await site.press('Write the answer')
    const answer = site.page.getByLabel('Answer', { exact: true })
    expect(await answer.inputValue()).toBe('Backups are kept for 35 days.')
    await site.send({ Answer: ' ' }, 'Approve')
    expect(await site.text('[role=alert]')).toBe('The answer is empty.')
    await site.audit()
    await site.send({ Answer: 'Five weeks.' }, 'Approve')
    expect(await site.text()).toMatch(/anyone who asks[^]*In the library/)

    await site.page.goto('/ask')
    const turn = await site.ask(BACKUPS)
    expect(await turn.innerText()).toMatch(/Approved answer\s+Five weeks/)
    expect(await turn.locator('blockquote').allInnerTexts()).toEqual([
      'Backups are kept for 35 days.',
    ])
    await site.audit()
    const [form] = await Promise.all([
      site.page.waitForEvent('popup'),
      site.control('Correct this').click(),
    ])
    await form.getByLabel('Answer', { exact: true }).fill('35 days.')
    expect(form.url()).toBe(server.origin + FORM)
    await Promise.all([form.waitForURL(/questions\?/), site.control('Approve', form).click()])
    expect(await server.ask(BACKUPS)).toMatchObject({ answer: '35 days. [1][2]', approved: true })
    expect(await server.db.document.count()).toBe(1)
    expect(site.faults).toEqual([])
  })
})
