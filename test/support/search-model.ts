import { cpSync, existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject, onTestFinished, vi } from 'vitest'
import { DEFAULT_SEARCH_MODEL } from '../../src/core/config/options.js'
import { downloadModel, findModel } from '../../src/search/model/files.js'
import { freshStorage } from './database.js'
import { folderWith } from './files.js'
import { listen } from './listen.js'
import { startServer } from './server.js'

export const MODEL = DEFAULT_SEARCH_MODEL

async function fetchModel() {
  const settings = { model: MODEL }
  try {
    const signal = AbortSignal.timeout(300_000)
    return ((await findModel(settings)) ?? (await downloadModel(settings, { signal }))).folder
  } catch (error) {
    if (process.env.CI) throw error
    console.warn(`The tests that run the search model are skipped: ${error.message}`)
    return null
  }
}

/** The real model, in the user's cache. Its tests are skipped without a network, but never in CI. */
export const MODEL_FOLDER = await fetchModel()
export const lacksModel = !MODEL_FOLDER

/** Reading the topics takes seconds, so each test gets the vectors that the first one made. */
export async function storageWithTopics() {
  const storage = await freshStorage()
  const [own, kept] = [
    join(storage.dataDir, 'cache/topics'),
    join(inject('scratch'), `topics-${process.pid}`),
  ]
  if (existsSync(kept)) cpSync(kept, own, { recursive: true })
  else onTestFinished(() => existsSync(own) && cpSync(own, kept, { recursive: true }))
  return storage
}

export function untilMode(app, mode) {
  return expect.poll(() => app.system.searchStatus().mode, { timeout: 120_000 }).toBe(mode)
}

export function talkTo(app) {
  const visitor = { user: null }
  const ask = (...questions) =>
    app.chat.ask(visitor, { messages: questions.map((content) => ({ role: 'user', content })) })
  return {
    ask,
    quotes: async (...questions) => (await ask(...questions)).citations.map(({ quote }) => quote),
    found: async (query) =>
      (await app.documents.search(visitor, query)).map(({ document }) => document.id),
  }
}

/** A server whose model has read these files, or the samples. */
export async function startWithMeaning(files, { search, ...options } = {}) {
  const docs = files && (await folderWith(files))
  const storage = options.storage ?? (await storageWithTopics())
  const server = await startServer({
    docs,
    ...options,
    storage,
    search: { model: MODEL, ...search },
  })
  await untilMode(server.app, 'meaning')
  return { ...server, ...talkTo(server.app), docs }
}

/** Stands in for the hub, with the real model's files under any name. `hub.answer` may take a request over. */
export async function startHub(answer = () => false) {
  const hub = { answer, requests: [] }
  const { origin } = await listen((request, response) => {
    const name = request.url.replace(/^.*\/resolve\/main\//, '')
    hub.requests.push(`${request.method} ${name}`)
    if (hub.answer(name, response, request)) return
    const path = join(MODEL_FOLDER ?? '/nowhere', name)
    if (existsSync(path)) response.end(readFileSync(path))
    else response.writeHead(404).end()
  })
  vi.stubEnv('HF_ENDPOINT', origin)
  onTestFinished(() => vi.unstubAllEnvs())
  return Object.assign(hub, { origin })
}
