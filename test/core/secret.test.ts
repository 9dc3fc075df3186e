import { expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { dumpDatabase } from '../support/database.js'
import { ADA, question, startServer } from '../support/server.js'
import { enableMfa } from '../support/totp.js'

const [FIRST, SECOND, THIRD] = ['a', 'b', 'c'].map((letter) => letter.repeat(32))

test('the database moves to a new secret, twice, and the old ones open nothing', async () => {
  const first = await startServer({ secret: FIRST })
  const { storage } = first
  const ada = await first.person(ADA.email, { password: ADA.password })
  const user = { userId: ada.userId }
  const { backupCodes, nextCode } = await enableMfa(first.app, user)
  const key = await first.app.apiKeys.create(user, { name: 'key', scopes: ['*'] })
  await ada.run(op.AskDocument, question('Where is my data?'))
  const keysOf = async ({ client }) => (await client.request('/.well-known/jwks.json')).text()
  const [{ kid }] = JSON.parse(await keysOf(first)).keys
  await first.app.close()

  const refusal = (options) => startServer({ storage, ...options }).catch(({ message }) => message)
  expect(await refusal({ secret: SECOND, previousSecret: THIRD })).toContain('nor does')
  await (await startServer({ storage, secret: SECOND, previousSecret: FIRST })).app.close()
  await (await startServer({ storage, secret: THIRD, previousSecret: SECOND })).app.close()
  expect(await refusal({ secret: FIRST })).toContain('does not match')

  const last = await startServer({ storage, secret: THIRD })
  for (const code of [nextCode(), backupCodes[0]]) {
    const { mfaToken } = await last.login()
    await last.client.run(op.VerifyMfaDocument, { input: { mfaToken, code } })
  }
  expect(await last.bearer(key.secret).run(op.MeDocument)).toMatchObject({ email: ADA.email })
  await expect(last.client.run(op.RefreshDocument, ada.session.tokens)).rejects.toMatchObject({
    code: 'refresh_token_invalid',
  })
  expect(await keysOf(last)).not.toContain(kid)
  await last.app.accounts.delete(user)
  await last.app.close()
  expect((await dumpDatabase(storage)).questions).toEqual([])
})
