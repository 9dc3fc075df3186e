import { expect, test } from 'vitest'
import { createClient } from '../../src/client/index.js'
import { startWithModel } from '../support/models.js'
import { collect, watchedClient } from '../support/sdk.js'
import { ADA, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'

const MESSAGES = [{ role: 'user', content: 'How long are backups kept?' }]

test('gives typed events, and keeps its nonce fresh over days', async () => {
  const { auth, wire } = watchedClient((await startServer()).origin)
  const events = await collect(auth.chat(MESSAGES))
  expect([...new Set(events.map(({ type }) => type))]).toEqual(['token', 'citation', 'done'])
  expect(events.at(-1).citations[0].quote).toMatch(/35 days/)

  await collect(auth.chat(MESSAGES))
  expect(wire.count(/chatSession/)).toBe(1)
  passTime(3 * 86_400)
  expect(await collect(auth.chat(MESSAGES))).toEqual(
    events.with(-1, { ...events.at(-1), feedbackToken: expect.any(String) }),
  )
})

test('with an expired token, the question is answered once, as the user', async () => {
  const { origin, model, person } = await startWithModel('openai', () => ({
    text: ['Twice [S1.1]'],
  }))
  await person(ADA.email, { ...ADA, roles: ['admin'] })
  const auth = createClient({ url: origin })
  await auth.signIn(ADA)
  await auth.getChatSession()
  passTime(1000)
  const events = await collect(auth.chat([{ role: 'user', content: 'What failed in March?' }]))
  expect([model.requests.length, events.at(-1).citations[0].documentId]).toEqual([
    1,
    'restricted-audit',
  ])
})

test('a refusal or a dropped stream throws, and the question is not sent again', async () => {
  const { auth, wire } = watchedClient((await startServer({ chat: { limitPerIp: 1 } })).origin)
  await collect(auth.chat(MESSAGES))
  await expect(collect(auth.chat(MESSAGES))).rejects.toMatchObject({
    code: 'ai_rate_limited_ip',
    details: { retryAfter: expect.any(Number) },
  })

  const half = 'event: next\ndata: {"data":{"chat":{"__typename":"TokenEvent","text":"For"}}}\n\n'
  wire.before = () => new Response(half, { headers: { 'content-type': 'text/event-stream' } })
  await expect(collect(auth.chat(MESSAGES))).rejects.toMatchObject({ code: 'network_error' })
  expect(wire.count(/subscription/)).toBe(3)
})

test('aborting, or leaving the loop, stops the model', async () => {
  const { origin, model } = await startWithModel('openai', () => ({
    text: ['For 35 '],
    end: 'hang',
  }))
  const auth = createClient({ url: origin })
  const controller = new AbortController()
  const aborted = auth.chat(MESSAGES, { signal: controller.signal })
  await aborted.next()
  controller.abort()
  await expect(aborted.next()).rejects.toMatchObject({ name: 'AbortError' })

  const left = auth.chat(MESSAGES)
  await left.next()
  await left.return()
  await expect.poll(() => model.requests.map(({ closed }) => closed)).toEqual([true, true])
})
