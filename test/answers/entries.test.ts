import { rename, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { startGated } from '../support/gated.js'
import { API_KEY, startModel } from '../support/models.js'
import { question } from '../support/server.js'
import { passTime } from '../support/time.js'

const APPROVE = `mutation ($inputs: [AnswerInput!]!) { approveAnswers(inputs: $inputs) { id } }`
const ASK = `mutation ($input: ChatInput!) { ask(input: $input) { answer approved citations { documentId quote } } }`
const REASONS = '{ approvedAnswers { nodes { reviewReasons } } }'
const ASKED = 'How long do you keep backups?'
const ANSWER = 'For *35* days, in <Frankfurt>.\n\n1. Ask us for more.'
const BACKUPS = { documentId: 'backups', quote: 'Backups are kept for 35 days.' }
const AUDIT = { documentId: 'restricted-audit', quote: 'Two restores failed.' }
const FILES = { 'backups.md': BACKUPS.quote, 'restricted/audit.md': AUDIT.quote }

async function start(options) {
  const server = await startGated({
    files: FILES,
    chat: { limitPerIp: 1000, limitPerSession: 1000 },
    ...options,
  })
  const visitor = await server.visitor()
  return {
    ...server,
    save: async (input, by = server.admin) =>
      (await by.run(APPROVE, { inputs: [{ question: ASKED, answer: ANSWER, ...input }] }))[0].id,
    ask: (who = visitor, text = ASKED) => who.run(ASK, question(text)),
    reasons: async (who = server.admin) =>
      (await who.run(REASONS)).nodes.flatMap((one) => one.reviewReasons),
  }
}

test('the same question gets the approved answer word for word, with no model call', async () => {
  const model = await startModel(() => ({ text: ['Unknown. [S0]'] }))
  const { save, ask, client, admin } = await start({
    ai: { provider: 'openai', model: 'm', apiKey: API_KEY, baseUrl: model.baseUrl },
  })
  const id = await save({ wordings: ['Backup retention period'], sources: [BACKUPS] })
  for (const text of ['how long do you keep backups', '4.2) Backup retention period'])
    expect(await ask(undefined, text)).toEqual({
      answer: `${ANSWER} [1][2]`,
      approved: true,
      citations: [{ documentId: id, quote: ANSWER }, BACKUPS],
    })
  expect(model.requests).toEqual([])
  expect(await client.run('{ faqs { id } }')).toEqual([])
  expect((await admin.run('{ managedDocuments { nodes { id } } }')).nodes).toEqual([])

  expect(await save({ answer: 'For a month.', inFaqs: true })).toBe(id)
  expect((await ask(undefined, 'Backup retention period')).answer).toBe('For a month. [1]')
  expect(await client.run('{ faqs { answer } }')).toEqual([{ answer: 'For a month.' }])
})

test('an entry is no more open than its sources, unless its approver says so', async () => {
  const { save, ask, admin, client, docs, person } = await start({
    roles: { writer: { permissions: ['answers:write'] } },
  })
  const writer = await person('writer@example.com', { roles: ['writer'] })
  await expect(save({ sources: [AUDIT] }, writer)).rejects.toMatchObject({ code: 'invalid_input' })
  const id = await save({ sources: [BACKUPS, AUDIT] })
  expect([(await ask()).approved, (await ask(admin)).approved]).toEqual([false, true])
  expect((await client.request(`/documents/${id}`)).status).toBe(404)
  await expect(save({ id }, writer)).rejects.toMatchObject({ code: 'not_found' })

  // Taking the source off does not take back what the answer has from it.
  await save({ id, sources: [BACKUPS] })
  expect((await ask()).approved).toBe(false)

  await save({ id, sources: [BACKUPS, AUDIT], visibility: 'PUBLIC', openBeyondSources: true })
  expect((await ask()).citations).toEqual([{ documentId: id, quote: ANSWER }, BACKUPS])
  expect(
    JSON.stringify(await writer.run('{ approvedAnswers { nodes { sources { title quote } } } }')),
  ).not.toMatch(/audit|restores/i)

  await writeFile(join(docs, 'backups.md'), `---\nvisibility: members\n---\n${BACKUPS.quote}`)
  await expect.poll(async () => (await ask(writer)).approved && !(await ask()).approved).toBe(true)
})

test('an entry is flagged when its passage changes or after a year, and withdrawn when its quote goes', async () => {
  const { save, ask, reasons, docs, person } = await start()
  const id = await save({ sources: [BACKUPS] })
  expect(await reasons()).toEqual([])
  await writeFile(join(docs, 'backups.md'), `${BACKUPS.quote} Logs are not.`)
  await expect.poll(() => reasons()).toEqual(['SOURCE_CHANGED'])
  expect((await ask()).approved).toBe(true)
  await save({ id })
  expect(await reasons()).toEqual([])

  await rename(join(docs, 'backups.md'), join(docs, 'restricted/backups.md'))
  await expect.poll(() => reasons()).toEqual(['SOURCE_GONE'])
  expect((await ask()).answer).not.toContain('Frankfurt')
  await expect(save({ id })).rejects.toMatchObject({ code: 'invalid_input' })
  await save({ id, sources: [] })
  expect((await ask()).approved).toBe(true)

  passTime(366 * 86_400)
  expect(await reasons(await person('later@example.com', { roles: ['admin'] }))).toEqual(['OLD'])
})
