import { expect, test } from 'vitest'
import { modelAnswerOf } from '../../src/questionnaires/replies.js'
import * as op from '../generated/operations.js'
import { withSql } from '../support/database.js'
import { folderWith } from '../support/files.js'
import { DOCS, startWithModel } from '../support/models.js'
import { CITED, CSV, marksOf, rowsOf, upload } from '../support/questionnaires.js'
import { ADA, ADMIN, BOB, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'

const roles = { sales: { permissions: ['questionnaires:answer'] } }
const refusal = (work) =>
  work.then(
    () => 'allowed',
    ({ code }) => code,
  )
const ask = (app, content) =>
  app.chat.ask({ user: null }, { messages: [{ role: 'user', content }] })

test.each([
  ['Yes. [1]', 'Yes.', 'yes'],
  ['**No**, we do not [1][2].', 'No, we do not.', 'no'],
  ['Yes — hourly [1].', 'Yes — hourly.', 'yes'],
  ['N/A: we have no office.', 'N/A: we have no office.', 'not_applicable'],
  ...[
    'No data is sold.',
    'No-one may.',
    'No. 5 applies.',
    'Yes and no.',
    'Yes, in part.',
    'Yes/No',
    'Notices are sent.',
  ].map((text) => [text, text, null]),
])('a model’s “%s” is written as “%s”, with the verdict %s', (answer, text, verdict) => {
  expect(modelAnswerOf(answer)).toEqual({ text, verdict })
})

test.each([
  [false, ['PUBLIC', 'PUBLIC', 'PUBLIC', 'PUBLIC']],
  [true, ['RESTRICTED', 'RESTRICTED', expect.any(String), 'STAFF']],
])('once approved, the same file needs no model (gated: %s)', async (includeGated, levels) => {
  const { person, model, app } = await startWithModel('openai', (_body, turn) =>
    turn === 3 ? { text: ['Who knows?'] } : CITED,
  )
  const admin = await person(ADMIN.email, { roles: ['admin'] })
  const file = `Question\nHow often do backups run every hour, and what failed?\nWhen have backups failed?\nDo visitors wear badges?\nIs there a moat?`
  const first = await upload(admin, { includeGated }, file)
  await first.run()
  expect((await first.review()).map(({ visibility }) => visibility)).toEqual(levels)
  expect((await first.state()).counts).toMatchObject({ drafted: 3, needsPerson: 1, unreviewed: 3 })
  // Without its source, too, it is held to what the model was shown.
  await first.change({ number: 2, version: 1, sources: [], visibility: 'PUBLIC', approve: true })
  expect(await first.approveAll()).toBe(2)
  await first.change({
    number: 4,
    version: 1,
    answer: 'A dry one [1].',
    verdict: 'NO',
    approve: true,
  })
  expect((await first.state()).counts).toMatchObject({ open: 0, approved: 4, unreviewed: 0 })

  const second = await upload(admin, { includeGated }, file)
  expect((await second.state()).estimatedTokens).toBe(0)
  await second.run()
  expect(model.requests).toHaveLength(4)
  expect(
    (await second.review()).map(({ origin, answer, verdict }) => [origin, answer, verdict]),
  ).toEqual([...Array(3).fill(['LIBRARY', 'Yes.', 'YES']), ['LIBRARY', 'A dry one [1].', 'NO']])
  for (const question of file.split('\n').filter((line) => /fail|moat/.test(line)))
    expect((await ask(app, question)).approved, question).toBe(!includeGated)
})

test('a correction replaces its entry, another row can take that over, and an old one says so', async () => {
  const { person, app, client } = await startServer({ docs: await folderWith(DOCS) })
  const admin = await person(ADMIN.email, { roles: ['admin'] })
  const [question, other] = ['How often do backups run?', 'State the cadence of snapshots.']
  const file = `Question\n${question}\n${other}\n${'Is it long? '.repeat(150)}`
  const [first, second] = [await upload(admin, {}, file), await upload(admin, {}, file)]
  await first.run()
  expect(marksOf(await first.rows())).toEqual(['Check', 'Yes', 'Yes'])
  expect(await first.approveAll()).toBe(0)
  await first.change({ number: 1, version: 1, answer: 'Daily.', approve: true })
  await second.run()
  await second.change({ number: 1, version: 1, answer: 'Hourly.', approve: true })
  const [{ entryId, answer }] = (await first.review())[0].suggestions
  expect(answer).toBe('Hourly.')
  await first.change({ number: 2, version: 1, entryId, approve: true })
  expect((await ask(app, other)).citations).toMatchObject([
    { documentId: entryId },
    { documentId: 'backups' },
  ])
  await first.change({
    number: 1,
    version: 2,
    answer: 'Just for them.',
    approve: true,
    saveToLibrary: false,
  })
  expect((await ask(app, question)).answer).toMatch(/^Hourly\./)

  passTime(366 * 86_400)
  const late = await upload(client.as(await app.sessions.open(ADMIN)), {}, file)
  await late.run()
  expect(marksOf(await late.rows())[0]).toMatch(/^Check: .*flagged for review/)
  expect(await late.approveAll()).toBe(0)
})

test('neither a run nor a second reviewer overwrites an edit', async () => {
  const { person, model } = await startWithModel('openai', () => CITED)
  const { run, change, review } = await upload(await person(ADMIN.email, { roles: ['admin'] }))
  await change({ number: 2, version: 0, answer: 'Before.' })
  model.script = async (_body, turn) => {
    if (turn === 0) await change({ number: 1, version: 0, answer: 'Meanwhile.' })
    return CITED
  }
  await run()
  expect((await review()).map(({ answer }) => answer)).toEqual(['Meanwhile.', 'Before.', 'Yes.'])
  expect(model.requests).toHaveLength(2)
  const both = ['A.', 'B.'].map((answer) => refusal(change({ number: 3, version: 1, answer })))
  expect((await Promise.all(both)).sort()).toEqual(['allowed', 'conflict'])

  // What the library refuses is not approved.
  expect(await refusal(change({ number: 1, version: 2, answer: '?', approve: true }))).toBe(
    'invalid_input',
  )
  expect((await review())[0]).toMatchObject({ answer: 'Meanwhile.', status: 'DRAFTED', version: 2 })
  const sources = [{ documentId: 'restricted-audit', quote: 'Backups failed twice in March.' }]
  expect(await refusal(change({ number: 1, version: 2, sources }))).toBe('invalid_input')
})

test('a reviewer is given no word of a document that they may not read', async () => {
  const { person, app } = await startServer({ docs: await folderWith(DOCS), roles })
  const admin = await person(ADMIN.email, { roles: ['admin'] })
  const ada = await person(ADA.email, { roles: ['sales'] })
  await person(BOB.email)
  const { id, run, share, review, rows, change, state, start } = await upload(
    admin,
    { includeGated: true },
    `${CSV}\nHave backups ever failed?`,
  )
  await change({ number: 4, version: 0, answer: 'Two times, in spring.' })
  await run()
  await change({ number: 2, version: 1, answer: 'The nightly job.', sources: [] })
  expect(await refusal(review(ada))).toBe('not_found')
  for (const email of [BOB.email, 'nobody@example.com'])
    expect(await refusal(share(email))).toBe('invalid_input')
  await share(ADA.email)

  const pages = ['', '&row=2', '&row=4'].map(async (query) =>
    (await ada.request(`/admin/questionnaires?id=${id}${query}`)).text(),
  )
  const seen = JSON.stringify([await review(ada), await rows(ada), await Promise.all(pages)])
  expect(seen).toMatch(/Visitors wear badges[^]*Withheld/)
  expect(seen).not.toMatch(/Backups failed|Secret audit|nightly|spring/)
  expect((await state(ada)).counts.withheld).toBeGreaterThanOrEqual(2)
  for (const attempt of [
    () => change({ number: 2, version: 2, answer: 'Mine.' }, ada),
    () => change({ number: 3, version: 1, approve: true, saveToLibrary: true }, ada),
    () => share(ADA.email, true, ada),
    () => start(1, ada),
    () => ada.run(op.DeleteQuestionnaireDocument, { id }),
  ])
    expect(await refusal(attempt())).toBe('forbidden')
  expect(await change({ number: 3, version: 1, approve: true }, ada)).toMatchObject({
    status: 'APPROVED',
  })
  expect((await ask(app, 'Do visitors wear badges?')).approved).toBe(false)

  await share(ADA.email, false)
  expect(await refusal(rows(ada))).toBe('not_found')
  await share(ADA.email)
  expect(JSON.stringify(await app.accounts.export(ADMIN))).not.toContain('nightly')
  await app.accounts.delete(ADA)
  expect((await state()).reviewers).toEqual([])
})

test('what 0.1.0 stored can be reviewed, and does not start by itself', async () => {
  const server = await startWithModel('openai', () => CITED)
  const admin = await server.person(ADMIN.email, { roles: ['admin'] })
  const { run, state, review, approveAll } = await upload(admin)
  await run()
  await server.app.close()
  await withSql(server.storage, async (sql) => {
    await sql('UPDATE questionnaires SET questions = NULL, state = DEFAULT, "startedWith" = NULL')
    await sql('UPDATE questionnaire_answers SET "drawnOn" = NULL, details = NULL')
    await sql(
      'DELETE FROM questionnaire_answers WHERE place <> (SELECT min(place) FROM questionnaire_answers)',
    )
  })
  const next = await startServer({
    ...server.settings,
    storage: server.storage,
    url: server.origin,
  })
  const later = next.client.as(admin.session)
  expect(await review(later)).toMatchObject([
    { origin: 'MODEL', answer: 'Yes.', verdict: 'YES', sources: [{ documentId: 'backups' }] },
    { status: 'OPEN' },
    { status: 'OPEN' },
  ])
  expect(await approveAll(later)).toBe(1)
  expect(await state(later)).toMatchObject({ state: 'READY', done: 1 })
})

test('the clean copy has an approved answer in the form’s own cells, and no bare quote', async () => {
  const { person } = await startServer({ docs: await folderWith(DOCS) })
  const admin = await person(ADMIN.email, { roles: ['admin'] })
  const file = 'Question,Yes/No,Comments\nDo visitors wear badges?,,\nHow often do backups run?,,'
  const { id, run, change } = await upload(admin, {}, file)
  await run()
  await change({ number: 1, version: 1, answer: 'At all times.', verdict: 'YES', approve: true })
  const { base64 } = await admin.run(op.QuestionnaireFileDocument, { id, clean: true })
  expect(rowsOf(Buffer.from(base64, 'base64')).map(Object.values)).toEqual([
    ['Do visitors wear badges?', 'Yes', 'At all times.'],
    ['How often do backups run?', '', ''],
  ])
})
