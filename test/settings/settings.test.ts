import { expect, test } from 'vitest'
import { explainMailFailure, explainModelFailure } from '../../src/settings/failures.js'
import { measureImage } from '../../src/settings/image-size.js'
import { runCommand } from '../support/command.js'
import { dumpDatabase, POSTGRES_URL } from '../support/database.js'
import { folderWith } from '../support/files.js'
import { readable, startGated } from '../support/gated.js'
import { listen } from '../support/listen.js'
import { API_KEY, DOCS, startModel } from '../support/models.js'
import { startServer } from '../support/server.js'
import {
  fileOf,
  mailFieldsOf,
  OWNER,
  settingsOf,
  startWithOwner,
  WIDE_LOGO,
} from '../support/settings.js'
import { startSmtp } from '../support/smtp.js'
import { freePort } from '../support/stores.js'
import { passTime } from '../support/time.js'

const cites = () => ({ text: ['For some days. [S1.1]'] })
const modelFieldsOf = ({ baseUrl }) => ({
  modelProvider: 'openai',
  modelName: 'small',
  modelAddress: baseUrl,
  modelKey: API_KEY,
})
const refusal = (field, words = '') => ({
  code: 'invalid_input',
  message: expect.stringMatching(new RegExp(`^The (?!.*(ANTEROOM|[Oo]ption)).*${words}`)),
  field,
})

test('a change holds at once, on PostgreSQL also on another node, and for the commands', async () => {
  const [smtp, model, docs] = [await startSmtp(), await startModel(cites), await folderWith(DOCS)]
  const { update, storage, owner, ...first } = await startWithOwner({ docs })
  const other = POSTGRES_URL ? await startServer({ storage, docs }) : first
  const get = (path, headers) => other.client.request(path, { headers })
  const ask = () =>
    other.app.chat.ask(
      { user: null },
      { messages: [{ role: 'user', content: 'How long are backups kept?' }] },
    )
  const before = (await get('/auth/assets/anteroom.css')).headers
  const cached = { 'if-none-match': before.get('etag') }
  expect(before.get('cache-control')).toContain('no-cache')
  expect((await get('/auth/assets/anteroom.css', cached)).status).toBe(304)
  expect((await ask()).answer).toContain('35 days')

  await update({
    ...{ name: 'Harbour <b>', color: 'A13', contact: 'help@acme.example', allowSignup: false },
    ...{ logo: fileOf(WIDE_LOGO), mailSender: '"Harbour, Inc." <trust@acme.example>' },
    ...mailFieldsOf(smtp),
    ...modelFieldsOf(model),
  })

  // Neither of these two is a request, which would bring the node up to date by itself.
  expect((await ask()).answer).toContain('For some days')
  expect(model.requests[0].body.messages[0].content).toContain('Harbour')
  await other.app.system.sendTestMail(OWNER.email)
  expect((await smtp.next()).text).toContain('Harbour')
  expect(await (await get('/')).text()).toMatch(/Harbour &lt;b&gt;[^]*mailto:help@acme.example/)
  expect(await (await get('/auth/assets/anteroom.css', cached)).text()).toContain('#aa1133')
  expect(await (await get('/auth/assets/logo')).text()).toBe(WIDE_LOGO)
  expect(await (await get('/auth/assets/icon')).text()).toContain('>H</text>')
  await expect(other.signup()).rejects.toMatchObject({ code: 'signup_disabled' })

  await update({ name: 'Quay' })
  await ask()
  expect(model.requests[1].body.messages[0].content).toContain('Quay')
  await update({ dailyTokens: 1 })
  await expect(ask()).rejects.toMatchObject({ code: 'ai_budget_exhausted' })
  await update({ modelFallback: true })
  expect((await ask()).answer).toContain('35 days')

  const doctor = async () => (await runCommand(['doctor'], { storage }).ended).stdout
  const healthy = /Mail: .* accepts the login\n[^]*small answers and cites/
  expect(await doctor()).toMatch(healthy)
  await Promise.all([first.app.close(), other.app.close()])
  expect(await doctor()).toMatch(healthy)

  const dump = await dumpDatabase(storage)
  const audited = Object.values(dump)
    .flat()
    .filter(({ action }) => action === 'settings_changed')
  expect(audited.map(({ actorId }) => actorId)).toEqual(Array(4).fill(owner.userId))
  expect(JSON.stringify([dump, first.logs, other.logs])).not.toMatch(/smtp-p|sk-test/)
})

test('the approval rules hold for the next request', async () => {
  const { admin, ask, person } = await startGated()
  const rules = { approvalDomains: ['buyer.example'], approvalGroups: ['audits'], accessDays: 3 }
  await settingsOf(admin).update(rules)
  const buyer = await person('kim@buyer.example')
  const { expiresAt } = await ask(buyer)
  expect((Date.parse(expiresAt) - Date.now()) / 86_400_000).toBeCloseTo(3)
  expect((await readable(buyer)).join()).toMatch(/^(?!.*plans).*soc2/)
})

test('a mistake is named in plain words, a lock by its variable, and a stale sign-in is refused', async () => {
  const { update, read, testMail, testModel } = await startWithOwner({
    chat: { monthlyTokens: 5 },
    session: { accessTtlSeconds: 3600 },
  })
  const huge = WIDE_LOGO.replace('Exported', 'x'.repeat(1024 * 1024))
  for (const [input, field = Object.keys(input)[0], words] of [
    [{ name: 'Two\nlines' }],
    [{ color: 'teal' }],
    [{ tagline: 'x'.repeat(301) }],
    [{ contact: 'javascript:alert(1)' }],
    [{ logo: fileOf(`<html>${WIDE_LOGO}</html>`) }],
    [{ logo: fileOf(huge) }, 'logo', '1 MB'],
    [{ approvalDomains: ['acme.example', '@GMail.com'] }, undefined, 'gmail.com'],
    [{ approvalDomains: ['*.acme.example'] }],
    [{ approvalGroups: ['--'] }],
    [{ accessDays: 0 }],
    [{ mailHost: 'smtp://127.0.0.1' }],
    [{ mailPort: 70_000, mailHost: '127.0.0.1' }],
    [{ mailHost: '127.0.0.1', mailUser: 'me' }, 'mailPassword'],
    [{ mailSender: 'a@acme.example, b@acme.example' }],
    [{ modelProvider: 'oracle' }],
    [{ modelProvider: 'anthropic', modelName: 'small' }, 'modelKey'],
    [{ modelAddress: 'http://me:secret@127.0.0.1/v1' }],
    [{ dailyTokens: -1 }],
  ])
    await expect(update({ name: 'Unsaved', ...input }), field).rejects.toMatchObject(
      refusal(field, words),
    )

  await expect(update({ monthlyTokens: 6 })).rejects.toMatchObject({ code: 'conflict' })
  await update({ monthlyTokens: 5, approvalDomains: ['@Acme.example'], approvalGroups: ['SOC 2'] })
  expect(await read('name approvalDomains approvalGroups locks { field by }')).toEqual({
    name: 'Anteroom',
    approvalDomains: ['acme.example'],
    approvalGroups: ['soc-2'],
    locks: [{ field: 'monthlyTokens', by: expect.stringMatching(/^ANTEROOM_CHAT_MONTHLY_TOKENS/) }],
  })

  passTime(601)
  for (const act of [update, testMail, testModel])
    await expect(act({})).rejects.toMatchObject({ code: 'recent_sign_in_required' })
})

test('a secret goes to no other address, a test names the cause, and nobody shuts themselves out', async () => {
  const odd = ' p%41ss:/@?#é '
  const smtp = await startSmtp({
    onAuth: ({ password }, _session, done) =>
      password === odd ? done(null, { user: 'me' }) : done(new Error(`Wrong: ${password}`)),
    onMailFrom: ({ address }, _session, done) =>
      done(address.startsWith('ceo@') ? new Error('Private words') : undefined),
  })
  const [model, elsewhere] = [await startModel(cites), await startModel(cites)]
  const { app, update, testMail, testModel, person, read } = await startWithOwner({
    ai: { timeoutSeconds: 1 },
  })
  const mail = { ...mailFieldsOf(smtp), mailPassword: odd }
  const closed = await freePort()

  expect(await testMail(mail)).toMatchObject({ cause: null })
  expect((await smtp.next()).recipients).toEqual([OWNER.email])
  expect(await read('mailHost')).toEqual({ mailHost: null })
  await update({ ...mail, ...modelFieldsOf(model) })
  expect([(await testMail({})).cause, (await testModel({})).cause]).toEqual([null, null])

  for (const [input, tryIt, field] of [
    [{ mailHost: 'localhost' }, testMail, 'mailPassword'],
    [{ mailPort: closed }, testMail, 'mailPassword'],
    [{ mailSecurity: 'OPTIONAL' }, testMail, 'mailPassword'],
    [{ mailUser: 'other' }, testMail, 'mailPassword'],
    [{ modelAddress: elsewhere.baseUrl }, testModel, 'modelKey'],
    [{ modelProvider: 'anthropic' }, testModel, 'modelKey'],
  ])
    for (const act of [update, tryIt])
      await expect(act(input)).rejects.toMatchObject(refusal(field, 'typed again'))
  // Nor by way of a provider that needs no key.
  await update({ modelProvider: 'quotes', modelAddress: elsewhere.baseUrl })
  await expect(testModel({ modelProvider: 'openai' })).rejects.toMatchObject(refusal('modelKey'))
  await testModel({ modelProvider: 'openai', modelKey: null })
  expect(elsewhere.requests.map(({ headers }) => headers.authorization)).toEqual([undefined])

  const silent = await listen(() => undefined)
  const saying = (status, message) => () => ({ status, body: { error: { message } } })
  for (const [cause, tryIt, input, script] of [
    ['REFUSED', testMail, { mailPort: closed }],
    ['TLS', testMail, { mailSecurity: 'TLS' }],
    ['TLS', testMail, { mailSecurity: 'STARTTLS' }],
    ['LOGIN', testMail, { mailPassword: 'Private words' }],
    ['LOGIN', testMail, { mailUser: null, mailPassword: null }],
    ['SENDER', testMail, { mailSender: 'ceo@acme.example' }],
    ['REFUSED', testModel, { modelAddress: `http://127.0.0.1:${closed}/v1` }],
    ['TLS', testModel, { modelAddress: model.baseUrl.replace('http', 'https') }],
    ['TIMEOUT', testModel, { modelAddress: silent.origin }],
    ['KEY', testModel, {}, saying(401, `Private words: ${API_KEY}`)],
    ['UNKNOWN_MODEL', testModel, {}, saying(404, 'The model `small` does not exist')],
    ['UNKNOWN_MODEL', testModel, {}, saying(400, 'small is not a valid model ID')],
    ['QUOTA', testModel, {}, saying(429, 'Private words')],
  ]) {
    model.script = script
    const typed = { ...(tryIt === testMail ? mail : modelFieldsOf(model)), ...input }
    expect(await tryIt(typed), JSON.stringify(input)).toEqual({
      cause,
      message: expect.not.stringMatching(/Private|sk-test/),
    })
  }

  await update({ mailPassword: 'mistyped-secret' })
  await expect(app.system.sendTestMail(OWNER.email)).rejects.toThrow(/Wrong: …$/)
  await update(mail)

  const byMailAlone = settingsOf(await person('second@acme.example', { roles: ['admin'] }))
  for (const input of [{ ...mail, mailPort: closed }, { mailHost: null }])
    await expect(byMailAlone.update(input)).rejects.toThrow(/you have no password/)
  await byMailAlone.update({ mailSender: 'trust@acme.example' })
})

test('a name that does not resolve, and a certificate that is not trusted, are told apart', () => {
  const error = (code, message) => Object.assign(new Error(message), { code })
  const wrapped = (cause) => new Error('Connection error.', { cause })
  expect(
    [
      explainMailFailure(error('EDNS', 'getaddrinfo ENOTFOUND certificate.example')),
      explainModelFailure(wrapped(error('EAI_AGAIN', 'getaddrinfo'))),
      explainMailFailure(error('ESOCKET', 'self-signed certificate')),
      explainMailFailure(error('ETIMEDOUT', 'Greeting never received')),
    ].map(({ cause }) => cause),
  ).toEqual(['dns', 'dns', 'tls', 'timeout'])
})

test.each([
  ['image/png', '89504e470d0a1a0a0000000d4948445200000030000000100806000000', '49454e44'],
  ['image/jpeg', 'ffd8ffe000040000ffc2000b080010003001011100', 'ffd9'],
  ['image/webp', '524946461600000057454250565038580a000000000000002f0000', '0f0000'],
  ['image/webp', '5249464612000000574542505650384c050000002f2fc00300', '00'],
])('%s is known by its bytes, unless it is cut short', (type, head, end) => {
  expect(measureImage(Buffer.from(head + end, 'hex'))).toEqual({ type, width: 48, height: 16 })
  expect(measureImage(Buffer.from(head, 'hex'))).toBeNull()
})
