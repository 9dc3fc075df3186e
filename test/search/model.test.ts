import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { startEmbedder } from '../../src/search/model/embedder.js'
import { findModel } from '../../src/search/model/files.js'
import { specOf } from '../../src/search/model/spec.js'
import * as op from '../generated/operations.js'
import { times } from '../support/client.js'
import { runCommand } from '../support/command.js'
import { folderWith } from '../support/files.js'
import {
  lacksModel,
  MODEL,
  MODEL_FOLDER,
  startHub,
  startWithMeaning,
  storageWithTopics,
  talkTo,
  untilMode,
} from '../support/search-model.js'
import { startServer } from '../support/server.js'
import { withCookies } from '../support/site.js'

const WEIGHTS = 'onnx/model_quantized.onnx'
const FILES = { 'people.md': '# People\n\nEvery candidate passes a criminal record check.' }
const VETTING = 'Do you vet new hires?'
const messagesOf = ({ logs }) => logs.map(({ msg }) => msg).join('\n')
const startCold = async (options) =>
  startServer({
    docs: await folderWith(FILES),
    ...options,
    search: { model: MODEL, modelDir: await folderWith(), ...options?.search },
  })

test('a hub that never answers holds up neither the start, a search nor the stop', async () => {
  const hub = await startHub(() => true)
  const { app, client } = await startCold()
  await expect.poll(() => hub.requests).toHaveLength(1)

  expect((await client.request('/readyz')).status).toBe(200)
  expect(await client.run(op.SearchModeDocument)).toBe('WARMING')
  expect(await talkTo(app).found('candidate')).toEqual(['people'])
  await app.close()
})

test.each([
  ['is down', (response) => response.writeHead(503).end(), /answered 503.*HF_ENDPOINT/],
  ['sends another file', (response) => response.end('<html>'), /does not have the expected hash/],
  [
    'hangs up',
    (response) =>
      response.writeHead(200, { 'content-length': 99 }).write('a', () => response.destroy()),
    /broke off|cannot be reached/,
  ],
])(
  'when the hub %s, search goes by words, and the log and the console say why',
  async (_case, answer, cause) => {
    await startHub((_name, response) => (answer(response), true))
    const modelDir = await folderWith()
    const server = await startCold({ search: { modelDir } })
    await untilMode(server.app, 'words')

    expect(await server.client.run(op.SearchModeDocument)).toBe('WORDS')
    expect(await talkTo(server.app).found('candidate')).toEqual(['people'])
    expect(messagesOf(server)).toMatch(cause)
    const admin = withCookies(
      server,
      (await server.person('a@example.com', { roles: ['admin'] })).session,
    )
    for (const path of ['/admin/diagnostics', '/admin/documents'])
      expect(await (await admin.request(path)).text()).toMatch(cause)
    expect(
      readdirSync(modelDir, { recursive: true }).filter((name) => name.includes('model_')),
    ).toEqual([])
  },
)

test('without documents, or in a test server that does not ask for it, no model is fetched', async () => {
  const hub = await startHub((_name, response) => response.writeHead(503).end())
  const [empty, unasked] = [await startCold({ docs: false }), await startServer()]
  for (const { client } of [empty, unasked])
    expect(await client.run(op.SearchModeDocument)).toBe('WORDS')
  expect([hub.requests, existsSync(join(empty.storage.dataDir, 'cache'))]).toEqual([[], false])

  await empty.app.documents.create({ content: 'Text.', published: true })
  await expect.poll(() => hub.requests).not.toEqual([])
})

test('a folder that holds no usable model is named, by the server and by doctor', async () => {
  const model = await folderWith({ 'model.onnx': 'junk', 'tokenizer.json': '{' })
  const server = await startCold({ search: { model } })
  await untilMode(server.app, 'words')
  const cause = /cannot be loaded. Its tokenizer.json is not valid JSON. Set ANTEROOM_SEARCH_MODEL/
  expect(messagesOf(server)).toMatch(cause)
  const doctor = await runCommand(['doctor'], {
    storage: server.storage,
    env: { ANTEROOM_SEARCH_MODEL: model },
  }).ended
  expect(doctor).toMatchObject({ status: 0, stdout: expect.stringMatching(cause) })
})

describe.skipIf(lacksModel)('the real model', () => {
  test('is downloaded once for every data folder, with progress, and again if it is damaged', async () => {
    const hub = await startHub()
    const search = { modelDir: await folderWith() }
    expect(messagesOf(await startWithMeaning(FILES, { search }))).toMatch(
      /Downloading.*50% of 23 MB/,
    )
    expect(hub.requests.splice(0)).toHaveLength(3)
    await startWithMeaning(FILES, { search })
    expect(hub.requests).toEqual([])

    writeFileSync(join(search.modelDir, MODEL, 'tokenizer.json'), '{}')
    await startWithMeaning(FILES, { search })
    expect(hub.requests).toEqual(['GET tokenizer.json'])
  })

  test('is fetched by download-model, and doctor says whether it is there', async () => {
    const hub = await startHub()
    const env = {
      HF_ENDPOINT: hub.origin,
      ANTEROOM_SEARCH_MODEL: MODEL,
      ANTEROOM_MODEL_DIR: await folderWith(),
    }
    const storage = { dataDir: await folderWith() }
    const run = (command) => runCommand([command], { storage, env }).ended

    expect((await run('doctor')).stdout).toMatch(
      /WARNING Search: .* is missing.*anteroom download-model/,
    )
    hub.answer = (_name, response) => response.writeHead(403).end()
    expect(await run('download-model')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('answered 403'),
    })
    hub.answer = () => false
    expect(await run('download-model')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('100% of 23 MB'),
    })
    expect((await run('doctor')).stdout).toMatch(/ok +Search: .* runs on this machine/)
  })

  test('is waited for by anteroom answer', async () => {
    const cwd = await folderWith({
      'q.csv': 'Question\nDo you run background checks on new hires?\n',
    })
    const env = { ANTEROOM_SEARCH_MODEL: MODEL_FOLDER, ANTEROOM_DOCS: await folderWith(FILES) }
    const { status } = await runCommand(['answer', 'q.csv'], {
      storage: await storageWithTopics(),
      env,
      cwd,
    }).ended
    expect([status, readFileSync(join(cwd, 'q-answered.csv'), 'utf8')]).toEqual([
      0,
      expect.stringMatching(/criminal record.*Check/s),
    ])
  })

  test('under another name is checked against the hash that the hub gives', async () => {
    const wrongHash = (name, response, { method }) =>
      name === WEIGHTS &&
      method === 'HEAD' &&
      response.writeHead(302, { 'x-linked-etag': `"${'0'.repeat(64)}"` }).end()
    const hub = await startHub(wrongHash)
    const server = await startCold({
      search: { model: 'acme/other' },
      storage: await storageWithTopics(),
    })
    await untilMode(server.app, 'words')
    expect(messagesOf(server)).toContain('does not have the expected hash')

    hub.answer = () => false
    await untilMode(server.app, 'meaning')
    expect(await talkTo(server.app).found(VETTING)).toEqual(['people'])
  })

  test('runs with the pooling and prefixes of its files, its name or the settings', async () => {
    const model = join(await folderWith(), 'e5-small')
    cpSync(MODEL_FOLDER, model, { recursive: true })
    async function vectorWith(settings, text = 'backups') {
      const embedder = await startEmbedder(
        await specOf(await findModel({ model }), settings),
        new AbortController().signal,
      )
      const { vector } = await embedder.embedQuestion(text)
      embedder.stop()
      return { id: embedder.id, vector }
    }
    const [byName, plain] = [
      await vectorWith({}),
      await vectorWith({ queryPrefix: '' }, 'query: backups'),
    ]
    expect(byName.vector).toEqual(plain.vector)
    expect(byName.id).not.toBe(plain.id)

    const bySetting = await vectorWith({ pooling: 'cls' })
    mkdirSync(join(model, '1_Pooling'))
    writeFileSync(join(model, '1_Pooling/config.json'), '{ "pooling_mode_cls_token": true }')
    expect((await vectorWith({})).vector).toEqual(bySetting.vector)
    expect(bySetting.vector).not.toEqual(byName.vector)
  })

  test('takes a question ahead of the documents that wait', async () => {
    const embedder = await startEmbedder(
      await specOf(await findModel({ model: MODEL }), {}),
      new AbortController().signal,
    )
    const order = []
    const inputs = times(10, () => ({ text: 'Otters swim.', role: 'passage', withWords: true }))
    await Promise.all([
      ...times(20, () => embedder.embed(inputs).then(() => order.push('passage'))),
      embedder.embedQuestion('Why?').then(() => order.push('question')),
    ])
    embedder.stop()
    expect(order.indexOf('question')).toBeLessThan(10)
  })

  test.skipIf(process.platform !== 'linux')('is started again when its process dies', async () => {
    const workers = () =>
      readFileSync(`/proc/${process.pid}/task/${process.pid}/children`, 'utf8').match(/\d+/g) ?? []
    const before = workers()
    const server = await startWithMeaning(FILES)
    const [worker] = workers().filter((pid) => !before.includes(pid))
    process.kill(Number(worker), 'SIGKILL')
    await untilMode(server.app, 'words')

    expect(await server.found('candidate')).toEqual(['people'])
    expect(messagesOf(server)).toContain('Its process ended (SIGKILL)')
    await untilMode(server.app, 'meaning')
    expect(await server.found(VETTING)).toEqual(['people'])
    await server.app.close()
    expect(workers().filter((pid) => !before.includes(pid))).toEqual([])
  })
})
