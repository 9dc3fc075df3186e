import { decodeProtectedHeader } from 'jose'
import { describe, expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { tally, times } from '../support/client.js'
import { serve } from '../support/command.js'
import { freshStorage, POSTGRES_URL, withSql } from '../support/database.js'
import { folderWith } from '../support/files.js'
import { secretOf } from '../support/mailbox.js'
import { startModel } from '../support/models.js'
import { ADA, ADMIN, question } from '../support/server.js'
import { startSmtp } from '../support/smtp.js'
import { lacksRedis, startRedis } from '../support/stores.js'

const CONFIG = `export default { plugins: [{ name: 'p', on: { daily_cleanup: () => console.log('CLEANED') } }] }`

/** Two processes, started at the same moment on one empty database. */
async function startCluster(withRedis, settings = {}) {
  const [storage, smtp] = [await freshStorage(), await startSmtp()]
  const env = {
    ANTEROOM_URL: 'http://trust.example',
    ANTEROOM_TRUSTED_PROXIES: '127.0.0.1',
    ANTEROOM_ADMIN_EMAIL: ADMIN.email,
    ANTEROOM_ADMIN_PASSWORD: ADMIN.password,
    SMTP_URL: smtp.url,
    REDIS_URL: withRedis ? (await startRedis()).url : undefined,
    ...settings,
  }
  const cwd = await folderWith({ 'anteroom.config.mjs': CONFIG })
  const nodes = await Promise.all(times(2, () => serve({ storage, env, cwd })))
  const [a, b] = nodes.map(({ client }) => client)
  const admin = await a.run(op.LoginDocument, { input: ADMIN })
  const sql = (text) => withSql(storage, (run) => run(text))
  return { nodes, a, b, either: (n) => (n % 2 ? a : b), admin, smtp, sql }
}

describe.for([false, true])('two nodes (Redis: %s)', { timeout: 120_000 }, (withRedis) => {
  const inCluster = test.skipIf(!POSTGRES_URL || (withRedis && lacksRedis))

  inCluster('set up once, clean up once and send each mail once', async () => {
    const { nodes, either, admin, smtp, sql } = await startCluster(withRedis)
    const emails = times(20, (n) => `user${n}@example.com`)
    await Promise.all(
      emails.map(async (email, n) => {
        await either(n).as(admin).run(op.CreateUserDocument, { input: { email } })
        await either(n)
          .with({ 'x-forwarded-for': `10.0.0.${n}` })
          .run(op.RequestMagicLinkDocument, { input: { email } })
      }),
    )
    await expect.poll(async () => (await smtp.all()).length).toBeGreaterThanOrEqual(20)
    const ends = await Promise.all(nodes.map(({ stop }) => stop('SIGTERM')))

    expect((await smtp.all()).map(({ to }) => to).sort()).toEqual(emails.sort())
    expect(
      ends
        .map(({ stdout }) => stdout)
        .join()
        .match(/CLEANED|Created the first admin|"level":"error"/g)
        .sort(),
    ).toEqual(['CLEANED', 'Created the first admin'])
    expect(
      await sql(`SELECT (SELECT count(*) - count(DISTINCT migration_name) FROM _prisma_migrations)::int AS repeated,
        (SELECT count(*) FROM signing_keys)::int AS keys, (SELECT count(*) FROM outbox)::int AS waiting,
        EXISTS(SELECT 1 FROM rate_limits) AS "limitsInPostgres"`),
    ).toEqual([{ repeated: 0, keys: 1, waiting: 0, limitsInPostgres: !withRedis }])
  })

  inCluster('share limits, one-time tokens, revocation, keys and documents', async () => {
    const { a, b, either, admin } = await startCluster(withRedis)
    const { nonce } = await a.run(op.ChatSessionDocument)
    const ask = (n) =>
      either(n)
        .with({ 'x-anteroom-nonce': nonce })
        .run(op.AskDocument, question('Where is my data?'))
    expect(await tally(times(30, ask))).toEqual({ ok: 10, ai_rate_limited_ip: 20 })

    const first = await a.run(op.SignupDocument, { input: ADA })
    const guess = (n) => either(n).run(op.LoginDocument, { input: { ...ADA, password: 'wrong' } })
    expect(await tally(times(12, guess))).toEqual({
      invalid_credentials: 5,
      rate_limit_exceeded: 7,
    })
    await a.as(admin).run(op.ResetThrottlesDocument)
    await expect.poll(() => tally([b.run(op.LoginDocument, { input: ADA })])).toEqual({ ok: 1 })

    const { linkUrl } = await a
      .as(admin)
      .run(op.IssueMagicLinkDocument, { input: { email: ADA.email } })
    const follow = (n) => either(n).run(op.VerifyMagicLinkDocument, { input: secretOf(linkUrl) })
    expect(await tally(times(20, follow))).toEqual({ ok: 1, invalid_magic_link: 19 })

    await b.as(first).run(op.MeDocument)
    const keyId = await a.as(admin).run(op.RotateKeysDocument)
    const second = await b.run(op.RefreshDocument, first.tokens)
    expect(decodeProtectedHeader(second.tokens.accessToken).kid).toBe(keyId)
    const everywhere = () =>
      tally([first, second].flatMap((one) => [a, b].map((node) => node.as(one).run(op.MeDocument))))
    expect(await everywhere()).toEqual({ ok: 4 })
    await a.run(op.LogoutDocument, second.tokens)
    expect(await everywhere()).toEqual({ token_invalid: 4 })

    const found = (node) => node.run('{ searchDocuments(query: "otters") { passage } }')
    const input = { title: 'Zoo', content: 'Otters swim.', published: true }
    const { id } = await a.as(admin).run(op.CreateDocumentDocument, { input })
    expect(await found(b)).toEqual([{ passage: 'Otters swim.' }])
    await b.as(admin).run(op.UpdateDocumentDocument, { id, input: { visibility: 'RESTRICTED' } })
    expect(await found(a)).toEqual([])
  })

  inCluster('share one budget', async () => {
    let release
    const released = new Promise((resolve) => (release = resolve))
    const model = await startModel(() =>
      released.then(() => ({ text: ['Frankfurt. [S1.1]'], usage: [1000, 100] })),
    )
    const { a, either, admin, sql } = await startCluster(withRedis, {
      ANTEROOM_AI_PROVIDER: 'openai',
      ANTEROOM_AI_MODEL: 'm',
      ANTEROOM_AI_BASE_URL: model.baseUrl,
      ANTEROOM_CHAT_DAILY_TOKENS: '30000',
      ANTEROOM_CHAT_LIMIT_PER_IP: '100',
    })
    let refused = 0
    const asked = times(30, (n) =>
      either(n).as(admin).run(op.AskDocument, question('Where is my data?')),
    )
    for (const one of asked) one.catch(() => refused++)
    await expect.poll(() => refused + model.requests.length).toBe(30)
    const [{ held }] = await sql(
      'SELECT sum("tokensIn" + "tokensOut")::int AS held FROM reservations',
    )
    release()

    const { ok, ...others } = await tally(asked)
    expect(others).toEqual({ ai_budget_exhausted: 30 - ok })
    expect(held).toBeLessThanOrEqual(30_000)
    expect(await a.as(admin).run('{ chatUsage { monthTokens reservedTokens } }')).toEqual({
      monthTokens: ok * 1100,
      reservedTokens: 0,
    })
  })
})
