import { readFile, symlink, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import ExcelJS from 'exceljs'
import { describe, expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { runCommand } from '../support/command.js'
import { dumpDatabase, freshStorage, withSql } from '../support/database.js'
import { folderWith } from '../support/files.js'
import { GATED_DOCS, startGated } from '../support/gated.js'
import { API_KEY, DOCS, startModel, startWithModel } from '../support/models.js'
import { CITED, CSV, marksOf, rowsOf, upload } from '../support/questionnaires.js'
import { ADA, ADMIN, BOB, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'

describe('over GraphQL', () => {
  test('reports progress, and draws on public documents unless told otherwise', async () => {
    const { person, origin } = await startServer({ docs: await folderWith(DOCS) })
    const admin = await person(ADMIN.email, { roles: ['admin'] })
    const { run, rows } = await upload(admin)
    expect((await run()).map(({ done, needsPerson, total }) => [done, needsPerson, total])).toEqual(
      [
        [0, 0, 3],
        [1, 0, 3],
        [2, 1, 3],
        [3, 1, 3],
      ],
    )
    expect(await rows()).toMatchObject([
      {
        Answer: expect.stringMatching(/^Backups › Schedule: “Backups run every hour/),
        Source: expect.stringContaining(`${origin}/documents/backups`),
        Quote: expect.stringMatching(/^\[1\] Backups run/),
        'Needs a person': 'Check',
      },
      { Answer: '', Source: '', Quote: '', 'Needs a person': 'Yes' },
      {},
    ])

    const gated = await upload(admin, { includeGated: true })
    await gated.run()
    expect((await gated.rows())[1].Quote).toMatch(/failed twice/)
  })

  test('a quote that has only some of the question is no answer', async () => {
    const { person } = await startServer({
      docs: await folderWith({ 'a.md': 'Default passwords are changed after installation.' }),
    })
    const admin = await person(ADMIN.email, { roles: ['admin'] })
    const partly = 'Are default passwords changed on routers, printers and phones?'
    const { run, rows } = await upload(
      admin,
      {},
      `Question\nAre default passwords changed?\n${partly}`,
    )
    await run()
    expect(marksOf(await rows())).toEqual(['Check', 'Yes'])
  })

  test('needs the permission, and is its owner’s alone', async () => {
    const { person } = await startServer({
      docs: await folderWith(DOCS),
      roles: { sales: { permissions: ['questionnaires:answer'] } },
    })
    const [ada, admin] = [
      await person(ADA.email, { roles: ['sales'] }),
      await person(ADMIN.email, { roles: ['admin'] }),
    ]
    await expect(upload(await person(BOB.email))).rejects.toMatchObject({ code: 'forbidden' })
    const { id, run, rows } = await upload(ada, { includeGated: true })
    for (const attempt of [run, rows])
      await expect(attempt(admin)).rejects.toMatchObject({ code: 'not_found' })
    await run()
    expect(marksOf(await rows())).toEqual(['Check', 'Yes', 'Check'])
    await ada.run(op.DeleteQuestionnaireDocument, { id })
    expect((await ada.run(op.QuestionnairesDocument)).nodes).toEqual([])
  })

  test('the file holds only what its caller may read now', async () => {
    const settings = { roles: { sales: { permissions: ['questionnaires:answer'] } } }
    const server = await startGated({ ...settings, files: GATED_DOCS })
    const { app, admin, bearer } = server
    await app.documents.create({
      id: 'geese',
      content: 'Geese guard the gate.',
      visibility: 'public',
      published: true,
    })
    const ada = await server.person(ADA.email, { roles: ['sales'] })
    const grant = await server.approve(await server.ask(ada))
    const { run, rows } = await upload(
      ada,
      { includeGated: true },
      'Question\nDo visitors wear badges?\nWill we buy herons?\nDo geese guard the gate?',
    )
    await run()
    const shown = async (by) => [
      ...new Set(
        (await rows(by)).flatMap(
          ({ Answer, Source, Quote }) =>
            `${Answer} ${Source} ${Quote}`.match(/badges|herons|plans|gate/g) ?? [],
        ),
      ),
    ]
    const withKey = async (...scopes) =>
      bearer(
        (await app.apiKeys.create(ADA, { name: 'k', scopes: ['questionnaires:answer', ...scopes] }))
          .secret,
      )

    expect(await shown(await withKey('documents:read'))).toEqual([
      'badges',
      'plans',
      'herons',
      'gate',
    ])
    expect(await shown(await withKey())).toEqual(['badges', 'gate'])
    expect(JSON.stringify(await app.accounts.export(ADA))).not.toContain('will buy herons')
    await admin.run(op.RevokeAccessDocument, grant)
    expect(await shown()).toEqual(['badges', 'gate'])
    await app.documents.update('geese', { visibility: 'restricted' })
    expect(await shown()).toEqual(['badges'])
    expect((await rows())[1]['Needs a person']).toMatch(/^Yes: .* cannot read now/)

    // As 0.1.0 stored them.
    await app.close()
    await withSql(server.storage, (sql) =>
      sql('UPDATE questionnaire_answers SET "drawnOn" = NULL, details = NULL'),
    )
    const later = await startServer({
      ...settings,
      storage: server.storage,
      docs: server.docs,
      url: server.origin,
    })
    expect(await shown(later.client.as(ada.session))).toEqual(['badges'])
  })

  test('a model’s answer is withheld also for what it was shown and did not cite', async () => {
    const { app, person, bearer } = await startWithModel('openai', () => CITED)
    const admin = await person(ADMIN.email, { roles: ['admin'] })
    const { run, rows } = await upload(
      admin,
      { includeGated: true },
      'Question\nHow often do backups run every hour, and what failed?',
    )
    await run()
    expect(await rows()).toMatchObject([{ Source: expect.stringMatching(/^\[1\] Backups, \S+$/) }])
    const { secret } = await app.apiKeys.create(ADMIN, {
      name: 'k',
      scopes: ['questionnaires:answer'],
    })
    expect(await rows(bearer(secret))).toMatchObject([{ Answer: '', Source: '' }])
  })

  test('is kept for 30 days', async () => {
    const { app, client, person, storage } = await startServer({ docs: false })
    const { rows } = await upload(await person(ADMIN.email, { roles: ['admin'] }))
    passTime(30 * 86_400 - 60)
    const admin = client.as(await app.sessions.open(ADMIN))
    expect(await rows(admin)).toHaveLength(3)
    passTime(120)
    await expect(rows(admin)).rejects.toMatchObject({ code: 'not_found' })
    expect((await admin.run(op.QuestionnairesDocument)).nodes).toEqual([])

    await app.close()
    await (await startServer({ storage, docs: false })).app.close()
    expect((await dumpDatabase(storage)).questionnaires).toEqual([])
  })

  test('only those who may upload can send more than 1 MB', async () => {
    const { person } = await startServer({ docs: false })
    const large = `Question,Notes\nIs it big?,${'x'.repeat(9_900_000)}`
    expect(
      (await upload(await person(ADMIN.email, { roles: ['admin'] }), {}, large)).id,
    ).toBeTruthy()
    await expect(
      upload(await person(BOB.email), {}, large.slice(0, 900_000)),
    ).rejects.toMatchObject({ code: 'payload_too_large' })
  })

  test('leaves the last quarter of the budget to visitors, and goes on by itself the next day', async () => {
    const replies = [
      { ...CITED, usage: [14_000, 20] },
      CITED,
      { text: ['Probably, I would guess.'] },
      CITED,
    ]
    const { person, model, app, client } = await startWithModel(
      'openai',
      (_body, turn) => replies[turn],
      { chat: { dailyTokens: 20_000 }, ai: { fallback: 'quotes' } },
    )
    const admin = await person(ADMIN.email, { roles: ['admin'] })
    const { run, rows, state, reaches } = await upload(admin)
    await expect(run()).rejects.toMatchObject({ code: 'ai_budget_exhausted' })
    expect(marksOf(await rows())).toEqual(['No', '', ''])
    expect(await state()).toMatchObject({
      state: 'WAITING',
      note: expect.stringMatching(/last quarter/),
      tokensUsed: 14_020,
    })
    const messages = [{ role: 'user', content: 'How often do backups run?' }]
    expect(await app.chat.ask({ user: null }, { messages })).toMatchObject({ kind: 'model' })

    passTime(86_400)
    const later = client.as(await app.sessions.open(ADMIN))
    await reaches({ state: 'DONE' }, later)
    expect((await rows(later)).map(({ Answer }) => Answer)).toEqual(['Yes. [1]', '', 'Yes. [1]'])
    expect(model.requests).toHaveLength(4)
    expect((await app.chat.questions()).nodes).toHaveLength(1)
  })

  test('estimates without a call, stops at a budget of its own, and goes on when that is raised', async () => {
    const { person, model } = await startWithModel('openai', () => ({
      ...CITED,
      usage: [8990, 10],
    }))
    const { start, state, reaches } = await upload(await person(ADMIN.email, { roles: ['admin'] }))
    const { estimatedTokens } = await state()
    expect(model.requests).toEqual([])
    await expect(start(-1)).rejects.toMatchObject({ code: 'invalid_input' })
    await start(10_000)
    await reaches({ state: 'OUT_OF_BUDGET', done: 1, tokensUsed: 9000 })
    await start(30_000)
    await reaches({ state: 'DONE', tokensUsed: 27_000, estimatedTokens: 0 })
    const sent = JSON.stringify(model.requests.map(({ body }) => body)).length / 4
    expect(Math.abs(estimatedTokens / sent - 1)).toBeLessThan(0.3)
  })

  test('outlasts its reader, a logout and a restart, and can be paused', async () => {
    const server = await startWithModel('openai', (_body, turn) =>
      [1, 2].includes(turn) ? { end: 'hang' } : CITED,
    )
    const { person, model, app } = server
    const admin = await person(ADMIN.email, { roles: ['admin'] })
    const { id, start, rows, reaches } = await upload(admin)
    const leaving = new AbortController()
    await admin
      .with({ accept: 'text/event-stream' })
      .post(op.AnswerQuestionnaireDocument, { id }, leaving.signal)
    await expect.poll(() => model.requests.length).toBe(2)
    leaving.abort()
    expect(await start()).toMatchObject({ state: 'RUNNING', done: 1 })
    expect(model.requests.map(({ closed }) => closed)).toEqual([true, false])
    expect(await admin.run(op.PauseQuestionnaireDocument, { id })).toMatchObject({
      state: 'PAUSED',
    })
    await expect.poll(() => model.requests[1].closed).toBe(true)

    await start()
    await expect.poll(() => model.requests.length).toBe(3)
    await app.sessions.revoke(ADMIN)
    await app.close()
    await withSql(server.storage, async (sql) => {
      expect(await sql('SELECT state, "leaseId" FROM questionnaires')).toEqual([
        { state: 'running', leaseId: null },
      ])
      // As a node that dies leaves it.
      await sql(
        `UPDATE questionnaires SET "leaseId" = 'dead', "busyUntil" = "busyUntil" + interval '30 seconds'`,
      )
    })
    passTime(31)
    const next = await startServer({ ...server.settings, storage: server.storage })
    const later = next.client.as(await next.app.sessions.open(ADMIN))
    await reaches({ state: 'DONE' }, later)
    expect(marksOf(await rows(later))).toEqual(['No', 'Yes', 'No'])
    expect(model.requests).toHaveLength(5)
  })

  test('ends when its starter loses the right', async () => {
    const { person, model, app, bearer } = await startWithModel('openai', () => CITED, {
      roles: { sales: { permissions: ['questionnaires:answer'] } },
    })
    await person(ADA.email, { roles: ['sales'] })
    const newKey = () => app.apiKeys.create(ADA, { name: 'k', scopes: ['questionnaires:answer'] })
    for (const [lose, regain] of [
      [({ id }) => app.apiKeys.revoke(ADA, id)],
      [() => app.roles.revoke(ADA, 'sales'), () => app.roles.grant(ADA, 'sales')],
      [() => app.accounts.ban(ADA), () => app.accounts.unban(ADA)],
    ]) {
      const { apiKey, secret } = await newKey()
      model.script = () => lose(apiKey).then(() => CITED)
      const { run, state } = await upload(bearer(secret))
      await expect(run()).rejects.toMatchObject({ code: 'forbidden' })
      await regain?.()
      expect(await state(bearer((await newKey()).secret))).toMatchObject({
        state: 'STOPPED',
        done: 1,
      })
    }
  })
})

describe('anteroom answer', () => {
  async function setUp(env) {
    const folder = await folderWith({ 'q.csv': CSV, 'other.csv': 'Question\nIs it mine?' })
    const settings = {
      storage: await freshStorage(),
      env: { ANTEROOM_DOCS: await folderWith(DOCS), ...env },
    }
    const at = (name) => join(folder, name)
    const answer = (...flags) => runCommand(['answer', at('q.csv'), ...flags], settings)
    return {
      at,
      answer,
      settings,
      rows: async (name = 'q-answered.csv') => rowsOf(await readFile(at(name))),
    }
  }

  test('answers as a visitor or a user, and writes over neither the input nor another file', async () => {
    const { at, answer, rows, settings } = await setUp()
    expect(await answer().ended).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('3 of 3'),
      stdout: expect.stringContaining('answered 2, and left 1'),
    })
    await startServer({ storage: settings.storage, docs: settings.env.ANTEROOM_DOCS }).then(
      ({ person }) => person(ADMIN.email, { roles: ['admin'] }),
    )
    await answer('-o', at('all.csv'), '--as', ADMIN.email).ended
    expect(marksOf(await rows('all.csv'))).toEqual(['Check', 'Check', 'Check'])

    await symlink(at('q.csv'), at('link.csv'))
    expect((await answer('-o', at('link.csv')).ended).stderr).toMatch(/another file than the input/)
    expect((await answer('-o', at('other.csv')).ended).stderr).toMatch(
      /does not have these questions/,
    )
    expect(await readFile(at('q.csv'), 'utf8')).toBe(CSV)
  })

  test('with --sheet, answers that sheet alone', async () => {
    const { at, settings } = await setUp()
    const workbook = new ExcelJS.Workbook()
    for (const name of ['First', 'Second'])
      workbook.addWorksheet(name).addRows([['Question'], ['How often do backups run?']])
    await workbook.xlsx.writeFile(at('q.xlsx'))
    const answer = (sheet) => runCommand(['answer', at('q.xlsx'), '--sheet', sheet], settings).ended

    expect(await answer('Third')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/First.*Second/),
    })
    expect((await answer('Second')).status).toBe(0)
    const { worksheets } = await new ExcelJS.Workbook().xlsx.readFile(at('q-answered.xlsx'))
    expect(worksheets.map((sheet) => sheet.getCell('B2').text)).toEqual([
      '',
      expect.stringContaining('every hour'),
    ])
  })

  test('when stopped, keeps its answers, and goes on without touching an edit', async () => {
    const model = await startModel((_body, turn) => (turn === 1 ? { end: 'hang' } : CITED))
    const { at, answer, rows } = await setUp({
      ANTEROOM_AI_PROVIDER: 'openai',
      ANTEROOM_AI_MODEL: 'm',
      ANTEROOM_AI_API_KEY: API_KEY,
      ANTEROOM_AI_BASE_URL: model.baseUrl,
    })
    const first = answer()
    await expect.poll(() => model.requests.length, { timeout: 40_000 }).toBe(2)
    expect(await first.stop('SIGINT')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('2 are still open'),
    })

    await writeFile(
      at('q-answered.csv'),
      (await readFile(at('q-answered.csv'), 'utf8')).replace('Yes. [1]', 'Hourly.'),
    )
    expect((await answer().ended).status).toBe(0)
    expect((await rows()).map(({ Answer }) => Answer)).toEqual(['Hourly.', '', 'Yes. [1]'])
    expect(model.requests).toHaveLength(4)
  })
})
