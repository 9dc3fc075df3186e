import { decodeProtectedHeader } from 'jose'
import { expect, test } from 'vitest'
import { LoginDocument, MeDocument, VerifyMagicLinkDocument } from '../generated/operations.js'
import { runCommand, serve } from '../support/command.js'
import { freshStorage } from '../support/database.js'
import { folderWith } from '../support/files.js'
import { secretOf } from '../support/mailbox.js'
import { ADA } from '../support/server.js'
import { startSmtp } from '../support/smtp.js'

test('the commands work before the server starts, and while it runs', async () => {
  const smtp = await startSmtp()
  const settings = { storage: await freshStorage(), env: { SMTP_URL: smtp.url } }
  const run = (line, input) => runCommand(line.split(' '), { ...settings, input }).ended
  async function output(line, input) {
    const { status, stdout, stderr } = await run(line, input)
    expect([status, stderr], line).toEqual([0, ''])
    return stdout
  }

  expect(
    await output(`create-user ${ADA.email} --verified --password-stdin`, `${ADA.password}\n`),
  ).toMatch(/^Created ada@/)
  const { client } = await serve(settings)
  const login = () => client.run(LoginDocument, { input: ADA })
  const ada = client.as(await login())

  await output(`grant-role ${ADA.email} admin`)
  expect(await ada.run(MeDocument)).toMatchObject({ roles: ['admin'], emailVerified: true })
  await output('create-user bob@example.com --role editor')
  const [link] = (await output('magic-link bob@example.com')).split('\n')
  expect((await client.run(VerifyMagicLinkDocument, { input: secretOf(link) })).user.roles).toEqual(
    ['editor'],
  )
  await output('magic-link bob@example.com')
  expect(await output('invalidate-tokens --all')).toMatch(/^Cancelled 1 /)

  expect(await output('rotate-keys')).toContain(
    decodeProtectedHeader((await login()).tokens.accessToken).kid,
  )
  await output('send-test-mail ops@example.com')
  expect((await smtp.next()).recipients).toEqual(['ops@example.com'])
  expect(await run('grant-role nobody@example.com admin')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('user_not_found'),
  })
}, 120_000)

test('a command in the wrong folder says so', async () => {
  const { status, stderr } = await runCommand(['rotate-keys'], {
    storage: { dataDir: await folderWith() },
  }).ended
  expect([status, stderr]).toEqual([1, expect.stringContaining('There is no database in')])
})
