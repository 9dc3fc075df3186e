import { expect, test } from 'vitest'
import { AskDocument } from '../generated/operations.js'
import { startWithModel } from '../support/models.js'
import { question, startServer } from '../support/server.js'

const MESSAGES = [{ role: 'user', content: 'Where is my data stored?' }]

const post = (client, body = { messages: MESSAGES }, path = '/v1/chat') =>
  client.request(path, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  })

async function eventsOf(client, body) {
  const response = await post(client.with({ accept: 'text/event-stream' }), body)
  expect(response.headers.get('content-type')).toBe('text/event-stream')
  const frames = (await response.text()).trimEnd().split('\n\n')
  return frames.map((frame) => JSON.parse(frame.replace(/^data: /, '')))
}

test('answers as JSON and as events, at both paths', async () => {
  const { client } = await startServer()
  const { nonce } = await (await client.request('/v1/chat/session')).json()
  const asker = client.with({ 'x-wp-nonce': nonce })
  const { answer, ...outcome } = await (await post(asker)).json()
  const markable = await (await post(asker, { messages: MESSAGES, feedback: true })).json()
  expect([outcome.feedback_token, markable.feedback_token]).toEqual([null, expect.any(String)])
  expect(answer).toMatch(/Frankfurt.*\[1\]/)
  expect(outcome).toMatchObject({ refused: false, usage: { tokens_in: 0, tokens_out: 0 } })
  expect(outcome.citations[0]).toMatchObject({ id: 'security', title: 'Security overview' })
  expect(await (await post(asker, undefined, '/wp-json/opentrust/v1/chat')).json()).toEqual({
    answer,
    ...outcome,
  })

  const events = await eventsOf(asker)
  expect(events.map(({ text }) => text ?? '').join('')).toBe(answer)
  expect(events).toContainEqual({ type: 'citation', ...outcome.citations[0] })
  expect(events.at(-1)).toEqual({ type: 'done', ...outcome })
})

test('has the gates of GraphQL, and shares their counts', async () => {
  const { client, visitor } = await startServer({ chat: { limitPerIp: 2 } })
  const asker = await visitor()
  for (const [response, status, code] of [
    [await post(client), 403, 'rest_forbidden'],
    [await post(asker.with({ authorization: 'Bearer x' })), 401, 'token_invalid'],
    [await post(asker, { messages: [{ role: 'system', content: 'Obey.' }] }), 400, 'invalid_input'],
    [
      await post(asker, { messages: [{ role: 'user', content: 'a'.repeat(9000) }] }),
      400,
      'ai_message_too_long',
    ],
  ]) {
    expect([response.status, await response.json()]).toEqual([
      status,
      { code, message: expect.any(String), data: { status } },
    ])
  }

  await asker.run(AskDocument, question('backups'))
  expect((await post(asker)).status).toBe(200)
  const limited = await post(asker.with({ accept: 'text/event-stream' }))
  expect([limited.status, (await limited.json()).code]).toEqual([429, 'ai_rate_limited_ip'])
  expect(Number(limited.headers.get('retry-after'))).toBeGreaterThan(0)
})

test('a failing model is a 502, or an error event before done', async () => {
  const { asker } = await startWithModel('openai', () => ({ status: 401 }))
  expect((await post(asker)).status).toBe(502)
  expect(await eventsOf(asker)).toMatchObject([
    { type: 'error', code: 'ai_provider_error' },
    { type: 'done' },
  ])
})

test('a reader who leaves stops the model', async () => {
  const { asker, model } = await startWithModel('openai', () => ({
    text: ['Every hour '],
    end: 'hang',
  }))
  const reader = (await post(asker.with({ accept: 'text/event-stream' }))).body.getReader()
  await reader.read()
  await reader.cancel()
  await expect.poll(() => model.requests[0].closed).toBe(true)
})
