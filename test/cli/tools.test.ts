import { expect, test } from 'vitest'
import { runCommand } from '../support/command.js'
import { freshStorage } from '../support/database.js'
import { folderWith } from '../support/files.js'
import { API_KEY, DOCS, startModel } from '../support/models.js'
import { startServer } from '../support/server.js'
import { startSmtp } from '../support/smtp.js'

test('check says what each file became, shows progress, and fails if one is skipped', async () => {
  const dataDir = await folderWith({
    ...DOCS,
    'faqs.csv': 'question,answer\nWhy?,Because.',
    'junk.pdf': 'junk',
  })
  const { status, stdout, stderr } = await runCommand(['check', '.'], { storage: { dataDir } })
    .ended

  expect([status, stderr.match(/^Read \d/gm).length]).toEqual([1, 5])
  expect(stdout).toMatch(/faqs.csv → 1 × public faq\nskipped +junk.pdf: it is corrupt/)
  expect(stdout).toMatch(
    /restricted\/audit.md → restricted-audit \("Secret audit", restricted, 1 passages?\)\n\n4 of 5/,
  )
})

test('ask answers in the terminal, as a visitor or as a user', async () => {
  const settings = { storage: await freshStorage(), env: { ANTEROOM_DOCS: await folderWith(DOCS) } }
  const run = async (...args) => (await runCommand(args, settings).ended).stdout
  await run('create-user', 'ada@example.com', '--role', 'admin')

  expect(await run('ask', 'How long are backups kept?')).toMatch(
    /35 days.” \[1\][^]*\[1\] Backups, http.*#schedule/,
  )
  expect(await run('ask', 'What failed in March?')).toMatch(/^I found nothing/)
  expect(await run('ask', 'What failed in March?', '--as', 'ada@example.com')).toContain(
    'failed twice',
  )
})

test('doctor tries the database, the mail server and the model, and names what fails', async () => {
  const [smtp, model] = [await startSmtp(), await startModel(() => ({ text: ['41 days. [S1.1]'] }))]
  const { app, storage } = await startServer()
  await app.close()
  const env = {
    SMTP_URL: smtp.url,
    ANTEROOM_AI_PROVIDER: 'openai',
    ANTEROOM_AI_MODEL: 'm',
    ANTEROOM_AI_API_KEY: API_KEY,
    ANTEROOM_AI_BASE_URL: model.baseUrl,
  }
  const doctor = (more) => runCommand(['doctor'], { storage, env: { ...env, ...more } }).ended

  expect(await doctor()).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /secret matches\n.*accepts the login.*\n.*\n.*by words alone.*\n.*m answers and cites\n$/,
    ),
  })
  model.script = () => ({ status: 401, body: { error: { message: `Incorrect key ${API_KEY}` } } })
  const { status, stdout } = await doctor({
    SMTP_URL: smtp.url.replace('smtp-p', 'wrong'),
    ANTEROOM_SECRET: 'x'.repeat(32),
  })
  expect([status, stdout.match(/^FAILED +\w+/gm)]).toEqual([
    1,
    ['Database', 'Mail', 'Model'].map((name) => `FAILED  ${name}`),
  ])
  expect(stdout).toContain('401 Incorrect key …')
})

test('check passes a folder whose skipped files are drafts and pictures', async () => {
  const dataDir = await folderWith({
    ...DOCS,
    'logo.png': 'png',
    LICENSE: 'MIT',
    'soon.md': '---\ndraft: true\n---\nSoon.',
  })
  expect((await runCommand(['check', '.'], { storage: { dataDir } }).ended).status).toBe(0)
})
