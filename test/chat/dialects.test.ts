import { expect, test } from 'vitest'
import { AskDocument } from '../generated/operations.js'
import { startWithModel } from '../support/models.js'
import { question } from '../support/server.js'

const chunk = (delta, reason = null, more = {}) => ({
  choices: [{ index: 0, delta, finish_reason: reason }],
  ...more,
})
const usage = { prompt_tokens: 50, completion_tokens: 5, total_tokens: 55 }
const search = (query) => ({ name: 'search_documents', arguments: JSON.stringify({ query }) })
const SIGNATURE = { google: { thought_signature: 'signed' } }
const REASONING = [{ type: 'reasoning.encrypted', data: 'signed' }]

/** Each asks for two searches in its own way, and may refuse what it does not know. */
const DIALECTS = {
  ollama: {
    calls: [
      chunk({ content: '<thi' }),
      chunk({ content: 'nk>Let me look.</think>\n' }),
      chunk({ tool_calls: [{ id: 'call_a', index: 0, function: search('badges') }] }),
      chunk({ tool_calls: [{ id: 'call_b', index: 0, function: search('hourly') }] }),
      chunk({ content: '' }, 'stop'),
    ],
  },
  vllm: {
    calls: [
      chunk({ reasoning_content: 'Let me look.' }),
      chunk({
        tool_calls: [{ id: 'chatcmpl-tool-a', index: 0, function: { name: 'search_documents' } }],
      }),
      chunk({ tool_calls: [{ index: 0, function: { name: null, arguments: '{"query": ' } }] }),
      chunk({
        tool_calls: [
          { index: 0, function: { arguments: '"badges"}' } },
          { id: 'chatcmpl-tool-b', index: 1, function: search('hourly') },
        ],
      }),
      chunk({ content: '' }, 'tool_calls'),
      { choices: [], usage },
    ],
  },
  mistral: {
    refuses: (body) =>
      body.stream_options && {
        status: 422,
        body: {
          object: 'error',
          message: { detail: [{ type: 'extra_forbidden', loc: ['body', 'stream_options'] }] },
        },
      },
    calls: [
      chunk(
        {
          content: [{ type: 'thinking', thinking: [] }],
          tool_calls: [
            { id: 'aB3dE6gH9', function: search('badges') },
            {
              id: 'zY3dE6gH9',
              function: { name: 'search_documents', arguments: { query: 'hourly' } },
            },
          ],
        },
        'tool_calls',
        { usage },
      ),
    ],
  },
  gemini: {
    refuses: ({ messages: [, , turn] }) =>
      turn &&
      turn.tool_calls[0].extra_content?.google.thought_signature !== 'signed' && { status: 400 },
    calls: [
      chunk(
        { tool_calls: [{ id: '', function: search('badges'), extra_content: SIGNATURE }] },
        null,
        { usage },
      ),
      chunk({ tool_calls: [{ id: '', function: search('hourly') }] }, 'stop', { usage }),
    ],
  },
  openrouter: {
    refuses: ({ messages: [, , turn] }) => turn && !turn.reasoning_details && { status: 400 },
    calls: [
      ': OPENROUTER PROCESSING\n\n',
      chunk({ content: null, reasoning_details: REASONING }),
      chunk(
        {
          tool_calls: ['badges', 'hourly'].map((query, index) => ({
            id: `t${index}`,
            index,
            function: search(query),
          })),
        },
        'tool_calls',
      ),
      chunk({ content: '' }, null, { usage }),
    ],
  },
}

test.each(Object.keys(DIALECTS))("speaks %s's dialect", async (name) => {
  const { calls, refuses } = DIALECTS[name]
  const script = (body) =>
    refuses?.(body) ||
    (body.messages.length === 2
      ? { chunks: calls }
      : { text: ['They wear badges. [S2.1]'], usage: null })
  const { asker, model } = await startWithModel(name === 'openrouter' ? name : 'openai', script)
  const result = await asker.run(AskDocument, question('backups'))
  const [, , turn, ...results] = model.requests.at(-1).body.messages

  expect(result).toMatchObject({
    answer: 'They wear badges. [1]',
    citations: [{ quote: 'Visitors wear badges.' }],
  })
  expect(turn.tool_calls.map((call) => JSON.parse(call.function.arguments).query)).toEqual([
    'badges',
    'hourly',
  ])
  expect(results.map(({ tool_call_id: id }) => id)).toEqual([
    ...new Set(turn.tool_calls.map(({ id }) => id || 'missing')),
  ])
  // The last call reports no usage, so it is estimated.
  expect([result.usage.tokensIn > 300, result.usage.tokensOut > 5]).toEqual([true, true])
})

test('does without what a server rejects, remembers that, and sends no key that it was not given', async () => {
  const reject = (message) => ({ status: 400, body: { error: { message } } })
  function script(body) {
    if (body.max_tokens)
      return reject("Unsupported parameter: 'max_tokens'. Use 'max_completion_tokens' instead.")
    return body.tools ? reject('gemma does not support tools') : { text: ['Hourly. [S1.1]'] }
  }
  const { asker, model } = await startWithModel('openai', script, { ai: { apiKey: undefined } })
  for (let turn = 0; turn < 2; turn++)
    expect((await asker.run(AskDocument, question('backups'))).refused).toBe(false)

  expect(model.requests).toHaveLength(4)
  expect(model.requests[3].body.max_completion_tokens).toBe(2000)
  expect(model.requests[3].headers).not.toHaveProperty('authorization')
})

test('an error in the middle of a 200 stream is an error', async () => {
  const chunks = [
    chunk({ content: 'Backups ' }),
    { error: { code: 'server_error', message: 'Provider disconnected' }, ...chunk({}, 'error') },
  ]
  const { asker } = await startWithModel('openrouter', () => ({ chunks }))
  await expect(asker.run(AskDocument, question('backups'))).rejects.toMatchObject({
    code: 'ai_provider_error',
  })
})
