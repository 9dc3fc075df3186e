import { describe, expect, test } from 'vitest'
import { lacksBrowser } from '../support/browser.js'
import { ADA, ADMIN, startServer } from '../support/server.js'
import { visit } from '../support/site.js'

const QUESTION = 'Which exceptions did the auditor note?'
const REPORT = '/documents/restricted-soc2-report'

describe.skipIf(lacksBrowser).each([true, false])('with scripts: %s', (javaScriptEnabled) => {
  test(
    'a stranger gets from a question to the locked report, cited',
    { timeout: 120_000 },
    async () => {
      const server = await startServer({ admin: ADMIN, passwordlessSignup: true })
      const { mailbox, origin } = server
      const ada = await visit(server, { javaScriptEnabled })
      await ada.page.goto('/')
      await ada.audit()
      const before = await (await ada.ask(`${QUESTION} See the SOC 2 report.`)).innerText()
      expect(before).toMatch(/once you have access:\s+SOC 2 Type II report/)
      expect(before).not.toContain('leavers')
      await ada.audit()

      await ada.press('Overview')
      await Promise.all([
        ada.page.waitForEvent('load'),
        ada.page
          .locator('.highlights')
          .getByRole('link', { name: /^SOC 2 Type II report.*Locked/ })
          .click(),
      ])
      expect(await ada.page.content()).not.toContain('leavers')
      await ada.audit()
      await ada.press('Sign in first')
      await ada.audit()
      await ada.send({ 'Email address': ADA.email }, 'Email me a link')
      await ada.audit()
      await ada.page.goto((await mailbox.next()).link)
      await ada.audit()
      await ada.press('Continue')

      expect(ada.path()).toBe(REPORT)
      await ada.audit()
      await ada.page.getByLabel(/I have read and accept/).check()
      await ada.send(
        { 'Full name': 'Ada Byron', Company: 'Acme', 'Reason (optional)': 'A review' },
        'Request access',
      )
      expect(await ada.text()).toContain('Waiting for approval')
      await ada.audit()

      const admin = await visit(server, { javaScriptEnabled })
      await admin.page.goto((await mailbox.next(/asks for/)).link)
      await admin.press('Use a password')
      await admin.send({ 'Email address': ADMIN.email, Password: ADMIN.password }, 'Sign in')
      expect(await admin.text()).toMatch(
        /ada@example.com[^]*Acme[^]*A review[^]*SOC 2 Type II report/,
      )
      await admin.audit()
      await admin.press('Approve')
      expect(await admin.text()).toMatch(/is approved[^]*no pending requests/)

      await ada.press('Ask')
      const turn = await ada.ask(QUESTION)
      const source = turn.locator('.sources li').first()
      await ada.audit()
      const [tab] = await Promise.all([
        ada.page.context().waitForEvent('page'),
        source.getByRole('link').click(),
      ])
      expect(await turn.innerText()).toContain('leavers')
      expect(await tab.locator('h1').innerText()).toBe('SOC 2 Type II report')
      expect(await tab.locator('mark:target').innerText()).toBe(
        await turn.getByRole('link', { name: /^Source 1/ }).getAttribute('title'),
      )

      expect([...ada.faults, ...admin.faults]).toEqual([])
      expect(ada.requests.filter((url) => !url.startsWith(origin))).toEqual([])
    },
  )
})

test.skipIf(lacksBrowser)('the audit of a page can fail', async () => {
  const site = await visit(await startServer())
  await site.page.goto('/')
  await site.page.evaluate(() => document.querySelector('.brand img').removeAttribute('alt'))
  await expect(site.audit()).rejects.toMatchObject({
    actual: [expect.stringContaining('image-alt')],
  })
})

test.skipIf(lacksBrowser)(
  'the keyboard alone skips the header, asks, and reaches a source',
  async () => {
    const { page } = await visit(await startServer())
    await page.goto('/ask')
    for (const key of ['Tab', 'Enter', 'Tab']) await page.keyboard.press(key)
    await page.keyboard.type('Where is my data stored?\n')
    await expect.poll(() => page.locator('#announcer').textContent()).toContain('Frankfurt')
    // Back past the two marks.
    for (let step = 0; step < 3; step++) await page.keyboard.press('Shift+Tab')
    expect(await page.evaluate(() => document.activeElement.href)).toContain('/documents/')
  },
)
