import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { QueryClient } from '@tanstack/query-core'
import { print } from 'graphql'
import { expect, onTestFinished, test } from 'vitest'
import { ChatDocument, MeDocument } from '../generated/operations.js'
import { collect } from '../support/sdk.js'
import { ADA, question, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'

function codeUnder(page, heading) {
  const text = readFileSync(`docs/${page}.md`, 'utf8')
  return /```js\n([^]*?)```/.exec(text.split(`# ${heading}\n`)[1])[1]
}

/** Inside the package, where `anteroom/…` and the libraries resolve. */
async function save(files) {
  const folder = await mkdtemp(join(import.meta.dirname, '.recipe-'))
  onTestFinished(() => rm(folder, { recursive: true }))
  for (const [name, code] of Object.entries(files)) await writeFile(join(folder, name), code)
  return folder
}

/** The recipe's exports, for someone whose access token has just expired. */
async function recipe(heading) {
  const { origin } = await startServer()
  const folder = await save({
    'recipe.js': codeUnder('recipes', heading),
    'auth.js': `import { createClient } from 'anteroom/client'
      export const auth = createClient({ url: '${origin}' })`,
  })
  const { auth } = await import(join(folder, 'auth.js'))
  await auth.signUp(ADA)
  passTime(1000)
  return { auth, ...(await import(join(folder, 'recipe.js'))) }
}

const node = (...args) => promisify(execFile)(process.execPath, args)

test('Apollo', async () => {
  const { apollo, auth } = await recipe('Apollo Client 4')
  const me = async () => (await apollo.query({ query: MeDocument })).data.me
  expect((await me()).email).toBe(ADA.email)
  await auth.signOut()
  await expect.poll(me).toBeNull()
})

test('Axios', async () => {
  const { api, auth } = await recipe('Axios')
  const { data } = await api.post(`${auth.url}/graphql`, { query: '{ me { email } }' })
  expect(data).toEqual({ data: { me: { email: ADA.email } } })
})

test('TanStack Query', async () => {
  const { meQuery } = await recipe('TanStack Query')
  expect((await new QueryClient().fetchQuery(meQuery)).email).toBe(ADA.email)
})

test('graphql-sse', async () => {
  const { sse } = await recipe('graphql-sse')
  const results = await collect(
    sse.iterate({ query: print(ChatDocument), variables: question('Where is my data stored?') }),
  )
  expect(results.at(-1).data.chat.citations[0].documentId).toBe('security')
})

test("the client's first example", async () => {
  const { origin } = await startServer()
  const code = codeUnder('client', 'The client')
    .replace('http://localhost:4000', origin)
    .replace('document.body.append', 'console.log')
  const { stdout } = await node(join(await save({ 'first.js': code }), 'first.js'))
  expect(stdout).toMatch(/Frankfurt[^]*\/documents\/security#/)
})

test('the example of anteroom/testing', async () => {
  const folder = await save({ 'own.js': codeUnder('testing', 'Testing your own code') })
  expect((await node('--test-reporter=tap', join(folder, 'own.js'))).stdout).toMatch(/^# pass 1$/m)
})
