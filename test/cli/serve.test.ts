import { expect, test } from 'vitest'
import {
  ChatDocument,
  ChatSessionDocument,
  LoginDocument,
  MeDocument,
  SignupDocument,
} from '../generated/operations.js'
import { runCommand, serve } from '../support/command.js'
import { embeddedStorage, freshStorage } from '../support/database.js'
import { folderWith } from '../support/files.js'
import { ADA, ADMIN, question } from '../support/server.js'

test('signs in and streams an answer, logs JSON, and stops cleanly', async () => {
  const env = { ANTEROOM_ADMIN_EMAIL: ADMIN.email, ANTEROOM_ADMIN_PASSWORD: ADMIN.password }
  const { client, port, stop } = await serve({ storage: await freshStorage(), env })
  const admin = client.as(await client.run(LoginDocument, { input: ADMIN }))
  const { citations } = (
    await admin.stream(ChatDocument, question('What exception did the auditor note?'))
  ).at(-1)
  expect(citations[0].url).toBe(
    `http://localhost:${port}/documents/restricted-soc2-report#exceptions`,
  )

  const { status, stdout, stderr } = await stop('SIGTERM')
  expect([status, stderr]).toEqual([0, ''])
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).msg)
      .slice(-2),
  ).toEqual(['Shutting down', 'Stopped'])
})

test('finishes a request that is under way when it is told to stop', async () => {
  const cwd = await folderWith({
    'anteroom.config.mjs': `export default { plugins: [{ name: 'slow', on: { user_created() {
      process.kill(process.pid, 'SIGTERM')
      return new Promise((resolve) => setTimeout(resolve, 300))
    } } }] }`,
  })
  const { client, ended } = await serve({ storage: await freshStorage(), cwd })

  await expect(client.run(SignupDocument, { input: ADA })).resolves.toHaveProperty('tokens')
  expect((await ended).status).toBe(0)
})

test('refuses a second process on its folder, and restarts whole after kill -9', async () => {
  const storage = await embeddedStorage()
  const first = await serve({ storage, env: { TZ: 'Pacific/Auckland' } })
  const second = await runCommand(['serve'], { storage }).ended
  expect(second).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/in use by another Anteroom process.*data_dir_locked/),
  })

  const session = await first.client.run(SignupDocument, { input: ADA })
  const before = await first.client.as(session).run(MeDocument)
  await first.stop('SIGKILL')
  const { client } = await serve({ storage, env: { TZ: 'America/Lima' } })
  expect(await client.as(session).run(MeDocument)).toEqual(before)
})

test('takes a TypeScript config file, with .env and then the environment on top', async () => {
  const cwd = await folderWith({
    'anteroom.config.ts': `const length: number = 77
      export default { chat: { maxMessageLength: length }, brand: { name: 'File' }, session: { accessTtlSeconds: 1 } }`,
    '.env':
      '\ufeffANTEROOM_COMPANY_NAME="Dot Env"\r\nANTEROOM_ACCESS_TTL_SECONDS=2\r\nANTEROOM_BRAND_COLOR=#112233\r\n',
  })
  const { client } = await serve({
    storage: await freshStorage(),
    cwd,
    env: { ANTEROOM_ACCESS_TTL_SECONDS: '300' },
  })

  expect((await client.run(ChatSessionDocument)).maxMessageLength).toBe(77)
  expect(await (await client.request('/')).text()).toContain('Dot Env')
  expect(await (await client.request('/auth/assets/anteroom.css')).text()).toContain('#112233')
  expect((await client.run(SignupDocument, { input: ADA })).tokens.expiresIn).toBe(300)
})

test.each([
  [{ ANTEROOM_PROT: '1' }, {}, /ANTEROOM_PROT is not a setting/],
  [{ ANTEROOM_CONFIG: 'missing.js' }, {}, /missing.js does not exist/],
  [{}, { 'anteroom.config.js': 'export const port = 1' }, /default export/],
])('with %j and %j, it stops with one line', async (env, files, message) => {
  const { status, stderr } = await runCommand(['serve'], {
    storage: { dataDir: await folderWith(files) },
    env,
  }).ended
  expect([status, stderr.trim().split('\n')]).toEqual([1, [expect.stringMatching(message)]])
})
