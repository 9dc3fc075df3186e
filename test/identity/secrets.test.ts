import { expect, test } from 'vitest'
import { AskDocument, RefreshDocument } from '../generated/operations.js'
import { dumpDatabase } from '../support/database.js'
import { secretOf } from '../support/mailbox.js'
import { ADA, PASSWORD, question, recorder, startServer } from '../support/server.js'
import { startSmtp } from '../support/smtp.js'
import { enableMfa } from '../support/totp.js'
import { ACTION_NAMES } from '../../src/core/hooks/names.js'

test('no secret reaches the database, the log or an action', async () => {
  const smtp = await startSmtp()
  await smtp.stop()
  const { fired, plugins } = recorder(...ACTION_NAMES)
  const { app, client, signup, storage, logs } = await startServer({
    mail: { smtpUrl: smtp.url },
    plugins,
  })

  const first = await signup()
  const second = await client.run(RefreshDocument, first.tokens)
  const { linkUrl, code } = await app.magicLinks.issue({ email: ADA.email, send: true })
  await client.request(linkUrl)
  await client.as(second).run(AskDocument, question('Is zanzibar encrypted?'))
  await app.accounts.update({ email: ADA.email }, { emailVerified: true })
  const key = await app.apiKeys.create({ email: ADA.email }, { name: 'bot', scopes: [] })
  const mfa = await enableMfa(app, { email: ADA.email })
  const { mfaToken } = await app.accounts.login(ADA)
  const laterSecrets = [
    key.secret.slice(-43),
    mfa.secret,
    mfaToken.slice(17),
    ...mfa.backupCodes.flatMap((one) => [one, one.replace('-', '')]),
  ]
  await app.close()

  const dump = await dumpDatabase(storage)
  expect(dump.outbox).toHaveLength(2)
  expect(dump.passwords[0].hash).toMatch(/^\$argon2id\$v=19\$m=19456,(t=2,p=1|p=1,t=2)\$/)
  expect(JSON.stringify([logs, fired])).not.toContain('zanzibar')
  const everything = JSON.stringify([dump, logs, fired])
  const tokens = [first, second].flatMap(({ tokens }) => [
    tokens.accessToken,
    tokens.refreshToken.split('~')[1],
  ])
  const secrets = [PASSWORD, ...tokens, secretOf(linkUrl).verifier, code, code.replace('-', '')]
  for (const secret of [...secrets, ...laterSecrets, 'PRIVATE KEY', '"d":', 'smtp-p']) {
    expect(everything).not.toContain(secret)
  }
})
