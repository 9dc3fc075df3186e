import { describe, expect, test, vi } from 'vitest'
import * as op from '../generated/operations.js'
import { tally, times } from '../support/client.js'
import { serve } from '../support/command.js'
import { freshStorage, POSTGRES_URL } from '../support/database.js'
import { startModel, startWithModel } from '../support/models.js'
import { ADA, ADMIN, question, startServer } from '../support/server.js'
import { freezeTime, passTime } from '../support/time.js'

const ASKED = question('How long are backups kept?')
const ask = (asker) => asker.run(op.AskDocument, ASKED)
const ANSWER = { text: ['For 35 days. [S1.2]'] }
/** Counts its input densely, and writes all that it is allowed to. */
const spendthrift = (body) => ({
  ...ANSWER,
  usage: [Math.ceil(JSON.stringify([body.messages, body.tools]).length / 3), body.max_tokens],
})
const setTime = (iso) => (freezeTime(), vi.setSystemTime(new Date(iso)))

test('fifty questions at once near the cap stay within it, also across nodes', async () => {
  const { app, asker, model, storage, settings } = await startWithModel('openai', spendthrift, {
    chat: { dailyTokens: 20_000 },
  })
  const other = POSTGRES_URL ? await (await startServer({ ...settings, storage })).visitor() : asker
  const outcome = await tally(times(50, (n) => ask(n % 2 ? asker : other)))
  while (await ask(asker).catch(() => false));
  const { monthTokens, reservedTokens } = await app.chat.usage()

  expect(outcome.ok + outcome.ai_budget_exhausted).toBe(50)
  expect(monthTokens).toBe(
    model.requests.flatMap(({ body }) => spendthrift(body).usage).reduce((a, b) => a + b),
  )
  expect([monthTokens > 17_000, monthTokens <= 20_000, reservedTokens]).toEqual([true, true, 0])
})

test("a call's output is capped by what is left, and the day and the month renew in UTC", async () => {
  setTime('2027-01-30T23:00:00Z')
  const { asker, model, visitor } = await startWithModel('openai', spendthrift, {
    chat: { dailyTokens: 3000, monthlyTokens: 5000 },
  })
  await ask(asker)
  expect(model.requests[0].body.max_tokens).toBeLessThan(1500)
  await expect(asker.stream(op.ChatDocument, ASKED)).rejects.toMatchObject({
    code: 'ai_budget_exhausted',
    status: 429,
    retryAfter: 3600,
  })

  passTime(3600)
  await ask(asker)
  await expect(ask(asker)).rejects.toMatchObject({
    message: expect.stringContaining('month'),
    retryAfter: 86_400,
  })
  passTime(86_400)
  await expect(ask(await visitor())).resolves.toMatchObject({ refused: false })
})

test('an answer that runs past midnight is charged to the day that reserved it', async () => {
  setTime('2027-01-30T23:59:59Z')
  const { app, asker } = await startWithModel('openai', () => (passTime(5), ANSWER), {
    chat: { dailyTokens: 0, monthlyTokens: 0 },
  })
  await ask(asker)
  expect((await app.chat.usage(2)).days).toMatchObject([
    { day: '2027-01-30', tokensIn: 100, tokensOut: 20 },
    { day: '2027-01-31', tokensIn: 0 },
  ])
})

test('a request that the provider turned away costs nothing', async () => {
  const { app, asker } = await startWithModel('openai', () => ({ status: 403 }))
  await expect(ask(asker)).rejects.toMatchObject({ code: 'ai_provider_error' })
  expect(await app.chat.usage()).toMatchObject({ monthTokens: 0, reservedTokens: 0 })
})

test("a killed node's reservation is charged, and nothing stays reserved", async () => {
  const model = await startModel(() => ({ end: 'hang' }))
  const storage = await freshStorage()
  const { client, stop } = await serve({
    storage,
    env: {
      ANTEROOM_AI_PROVIDER: 'openai',
      ANTEROOM_AI_MODEL: 'm',
      ANTEROOM_AI_BASE_URL: model.baseUrl,
    },
  })
  const asking = tally([ask(client.as(await client.run(op.SignupDocument, { input: ADA })))])
  await expect.poll(() => model.requests.length).toBe(1)
  await Promise.all([stop('SIGKILL'), asking])

  if (POSTGRES_URL) passTime(61)
  const { days, reservedTokens } = await (await startServer({ storage })).app.chat.usage(2)
  expect([reservedTokens, days[0].tokensOut + days[1].tokensOut]).toEqual([0, 2000])
})

test.each([
  ['the budget', () => ANSWER, { dailyTokens: 100 }],
  ['the provider', () => ({ status: 401 }), {}],
])('can fall back to quotes when %s is out', async (_what, script, chat) => {
  const { asker } = await startWithModel('openai', script, { chat, ai: { fallback: 'quotes' } })
  expect(await ask(asker)).toMatchObject({
    answer: expect.stringMatching(/^These quotes.*35 days/s),
    refused: false,
    usage: { tokensIn: 0 },
  })
})

describe('the question log', () => {
  test('lists what was refused, with hashed visitors, and counts by day', async () => {
    const { person, visitor } = await startServer()
    const admin = await person(ADMIN.email, { roles: ['admin'] })
    freezeTime()
    for (const [ip, text] of [
      ['203.0.113.1', 'Are backups tested?'],
      ['203.0.113.1', 'Any volcanoes?\0'],
      ['203.0.113.2', 'Any unicorns?'],
    ]) {
      await (await visitor(ip)).run(op.AskDocument, question(text))
    }
    const { nodes } = await admin.run(op.QuestionsDocument)

    expect(
      (await admin.run(op.QuestionsDocument, { refused: true })).nodes.map(({ text }) => text),
    ).toEqual(['Any unicorns?', 'Any volcanoes?'])
    expect(nodes[2]).toMatchObject({
      refused: false,
      documentIds: ['security'],
      visitorHash: nodes[1].visitorHash,
    })
    expect([
      nodes[0].visitorHash === nodes[1].visitorHash,
      JSON.stringify(nodes).includes('203.0'),
    ]).toEqual([false, false])
    expect((await admin.run(op.ChatUsageDocument, { days: 2 })).days).toMatchObject([
      { questions: 0 },
      { questions: 3, refused: 2 },
    ])
  })

  test('forgets after the retention period, and with a deleted user', async () => {
    const chat = { logRetentionDays: 7 }
    const { app, storage, person, visitor } = await startServer({ chat })
    await ask(await visitor())
    const { userId, ...ada } = await person(ADA.email)
    await ask(ada)
    expect((await app.accounts.export({ userId })).questions).toHaveLength(1)
    await app.accounts.delete({ userId })
    expect((await app.chat.questions()).nodes).toHaveLength(1)
    await app.close()

    passTime(8 * 86_400)
    const later = await startServer({ storage, chat })
    await expect.poll(async () => (await later.app.chat.questions()).nodes).toEqual([])
  })
})
