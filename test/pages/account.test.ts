import { text } from 'node:stream/consumers'
import { describe, expect, test } from 'vitest'
import { MeDocument } from '../generated/operations.js'
import { lacksBrowser } from '../support/browser.js'
import { confirm } from '../support/confirm.js'
import { ADA, BOB, startServer } from '../support/server.js'
import { visit } from '../support/site.js'
import { passTime } from '../support/time.js'
import { totpCode } from '../support/totp.js'

async function onAccount() {
  const server = await startServer()
  const elsewhere = await server.person(ADA.email, ADA)
  const site = await visit(server)
  await site.signIn(ADA, '/account')
  return { ...server, site, elsewhere }
}

describe.skipIf(lacksBrowser)('/account', () => {
  test('changes the profile, the address and the password', async () => {
    const { site, mailbox, login } = await onAccount()
    await site.audit()
    await site.send({ Name: 'Ada', Phone: '1'.repeat(41) }, 'Save profile')
    expect(await site.text('[role=alert]')).toContain('at most 40 characters')
    await site.send({ Phone: '123' }, 'Save profile')

    await site.send({ 'New address': BOB.email }, 'Change address')
    await site.send({ Code: '0' }, 'Change address')
    await site.send({ Code: (await mailbox.next()).code }, 'Change address')
    await site.send(
      { 'Current password': ADA.password, 'New password': 'another long phrase' },
      'Change password',
    )
    expect(await site.text('[role=status]')).toBe('Your password is changed.')
    expect(await login({ email: BOB.email, password: 'another long phrase' })).toMatchObject({
      user: { name: 'Ada' },
    })
  })

  test('turns the second factor on, renews its codes, and turns it off', async () => {
    const { site, login } = await onAccount()
    await site.press('Set up an authenticator app')
    await site.audit()
    const secret = await site.text('.secret code')
    await site.send({ Code: '000000' }, 'Turn on')
    expect(await site.text('.secret code')).toBe(secret)
    await site.send({ Code: totpCode(secret) }, 'Turn on')
    await site.audit()
    expect(await login()).toHaveProperty('mfaToken')

    for (const button of ['Get new backup codes', 'Turn off']) {
      const [code] = (await site.text('.secret code')).split('\n')
      await site.press('I have saved them')
      await site.send({ 'Code from your app, or a backup code': code }, button)
    }
    expect(await login()).toHaveProperty('tokens')
  })

  test('ends another session, and shows a key once', async () => {
    const { app, site, elsewhere, bearer } = await onAccount()
    await confirm(site, 'End session', 'Yes, end it')
    await expect(elsewhere.run(MeDocument)).rejects.toMatchObject({ code: 'token_invalid' })

    await site.send({ 'Name of the key': 'Bot', Scopes: '*' }, 'Create key')
    const secret = await site.text('.secret code')
    expect(await bearer(secret).run(MeDocument)).toMatchObject({ email: ADA.email })
    await site.page.reload()
    expect(await app.apiKeys.list(ADA)).toHaveLength(1)
    expect(await site.page.content()).not.toContain(secret)
    await site.audit()
    await confirm(site, 'Revoke', 'Yes, revoke the key')
    await expect(bearer(secret).run(MeDocument)).rejects.toMatchObject({ code: 'token_invalid' })
  })

  test('exports and deletes, after a recent sign-in', async () => {
    const { site, app } = await onAccount()
    passTime(3600)
    await site.press('Export my data')
    await site.press('Sign in again')
    await site.press('Use a password')
    await site.send({ Password: ADA.password }, 'Sign in')
    const [download] = await Promise.all([
      site.page.waitForEvent('download'),
      site.control('Export my data').click(),
    ])
    expect(JSON.parse(await text(await download.createReadStream())).user.email).toBe(ADA.email)

    for (const typed of [BOB.email, ADA.email]) {
      expect(await app.accounts.find({ email: ADA.email })).not.toBeNull()
      await site.page.getByText('Delete my account').click()
      await site.send({ 'Type your address to confirm': typed }, 'Delete it for good')
    }
    expect([
      await site.text('[role=status]'),
      await app.accounts.find({ email: ADA.email }),
    ]).toEqual(['Your account is deleted.', null])
  })
})
