import { expect, test } from 'vitest'
import { mailFieldsOf, OWNER, startWithOwner, WIDE_LOGO } from '../support/settings.js'
import { visit } from '../support/site.js'
import { startSmtp } from '../support/smtp.js'
import { passTime } from '../support/time.js'

test('an owner brands the site, tests and saves mail, and signs in again when it is due', async () => {
  const smtp = await startSmtp()
  const server = await startWithOwner({ chat: { monthlyTokens: 5 } })
  const site = await visit(server)
  const field = (label) => site.page.getByLabel(label, { exact: true })
  await site.signIn(OWNER, '/admin/settings')
  expect(await site.text('#budget')).toContain('ANTEROOM_CHAT_MONTHLY_TOKENS')
  await site.send({ 'Tokens a day': '250,000' }, 'Save budget')
  expect(await field('Tokens a day').inputValue()).toBe('250000')

  await site.send({ 'Company name': 'Harbour "& Co"', Colour: 'teal' }, 'Save brand')
  expect(await site.text('[role=alert]')).toMatch(/^The colour must/)
  expect(await field('Company name').inputValue()).toBe('Harbour "& Co"')
  const buffer = Buffer.from(WIDE_LOGO)
  await field('Logo').setInputFiles({ name: 'logo.svg', mimeType: 'image/svg+xml', buffer })
  await site.send({ Colour: '#123456' }, 'Save brand')
  expect(
    await site.page.evaluate(() => [
      getComputedStyle(document.body).getPropertyValue('--brand'),
      document.querySelector('.brand img').clientWidth,
    ]),
  ).toEqual(['#123456', 256])

  const { mailHost, mailPort, mailUser, mailPassword } = mailFieldsOf(smtp)
  const mail = { 'Mail server': mailHost, Port: `${mailPort}`, 'User name': mailUser }
  await field('Security').selectOption('none')
  await site.send({ ...mail, Password: mailPassword }, 'Send me a test mail')
  expect(await site.text('#mail')).toMatch(/It works.*not saved yet/)
  // The tested password is carried along, but only to where it was tested.
  await site.send({ 'User name': 'other' }, 'Save mail')
  expect(await site.text('[role=alert]')).toMatch(/^The mail password is needed/)
  await site.send({ ...mail, Password: mailPassword }, 'Send me a test mail')
  expect(await site.page.content()).not.toContain('smtp-p')
  await site.audit()
  await site.press('Save mail')
  await site.press('Send me a test mail')
  expect(await site.text('#mail .note')).toMatch(/^It works(?!.*not saved)/)

  passTime(601)
  await site.page.goto('/admin/settings')
  expect(await field('Model').isDisabled()).toBe(true)
  await site.press('Sign in again', site.page.locator('#model'))
  await site.press('Use a password')
  await site.send({ 'Email address': OWNER.email, Password: OWNER.password }, 'Sign in')
  expect([site.path(), await field('Model').isDisabled()]).toEqual(['/admin/settings#model', false])
  expect(site.faults).toEqual([])
})
