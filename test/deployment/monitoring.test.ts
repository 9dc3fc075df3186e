import { expect, test } from 'vitest'
import { AskDocument } from '../generated/operations.js'
import { startWithModel } from '../support/models.js'
import { question, startServer } from '../support/server.js'

const token = 'a-token-for-the-metrics'

test('metrics need their own token, and are not there without one', async () => {
  expect((await (await startServer()).client.request('/metrics')).status).toBe(404)
  const { client, bearer, person } = await startServer({ metrics: { token } })
  const admin = await person('root@example.com', { roles: ['admin'] })
  const statuses = []
  for (const asker of [client, bearer(`${token}x`), admin, bearer(token)])
    statuses.push((await asker.request('/metrics')).status)
  expect(statuses).toEqual([401, 401, 401, 200])
})

test('metrics count by route and action, and hold nothing that a visitor typed', async () => {
  const { client, bearer, asker, signup } = await startWithModel(
    'openai',
    () => ({ text: ['Hourly. [S1.1]'] }),
    { metrics: { token } },
  )
  await signup()
  await asker.run(AskDocument, question('Are zanzibar backups kept?'))
  for (const path of ['/documents/zanzibar', '/documents/office', '/zanzibar'])
    await client.request(path)
  const report = await (await bearer(token).request('/metrics')).text()

  expect(report.split('\n')).toEqual(
    expect.arrayContaining([
      'anteroom_http_request_duration_seconds_count{route="/graphql",method="POST",status="200"} 3',
      'anteroom_http_request_duration_seconds_count{route="/documents/:id",method="GET",status="404"} 1',
      'anteroom_http_request_duration_seconds_count{route="/*",method="GET",status="404"} 1',
      'anteroom_actions_total{action="login"} 1',
      'anteroom_tokens_today 120',
      'anteroom_documents 3',
      'anteroom_answers_under_way 0',
      expect.stringMatching(/^process_resident_memory_bytes \d+/),
    ]),
  )
  expect(report).not.toMatch(/zanzibar|example\.com/)
})

test.each(['Are zanzibar backups kept?', 'zanzibar'])(
  "a provider's complaint that quotes %j is logged without it",
  async (text) => {
    const complain = ({ messages }) => ({
      status: 400,
      body: { error: { message: `Bad input: ${messages.at(-1).content.slice(-60)}` } },
    })
    const { asker, logs } = await startWithModel('openai', complain)
    await expect(asker.run(AskDocument, question(text))).rejects.toMatchObject({
      code: 'ai_provider_error',
    })
    expect(JSON.stringify(logs)).toContain('Bad input')
    expect(JSON.stringify(logs)).not.toContain('zanzibar')
  },
)
