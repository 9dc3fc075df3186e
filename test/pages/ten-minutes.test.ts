import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { pdfWith } from '../../scripts/fuzz/pdf.js'
import { lacksBrowser } from '../support/browser.js'
import { runCommand } from '../support/command.js'
import { freshStorage } from '../support/database.js'
import { PASSWORD } from '../support/server.js'
import { visit } from '../support/site.js'
import { startSmtp } from '../support/smtp.js'

const file = (name, content) => ({
  name,
  mimeType: 'application/octet-stream',
  buffer: Buffer.from(content),
})
const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><circle cx="16" cy="16" r="16" fill="#27408b"/><path d="M11 9v14M21 9v14M11 16h10" stroke="#fff" stroke-width="3"/></svg>`
const POLICIES = [
  file('backups.md', '# Backup policy\n\nBackups are kept for 35 days.'),
  file('access.md', '# Access policy\n\nAccess is reviewed each quarter.'),
]
const REPORT = file(
  'report.pdf',
  pdfWith('BT /F 12 Tf 72 700 Td (The auditor noted one exception.) Tj ET'),
)
const NDA =
  'You keep what Heron shares with you confidential, and use it only to assess Heron as a vendor.'

/** With PICTURES=docs, this takes the pictures of docs/ten-minutes.md. */
async function picture({ page }, name) {
  if (!process.env.PICTURES) return
  await page.setViewportSize({ width: 1280, height: 705 })
  await page.screenshot({ path: join(process.env.PICTURES, `ten-minutes-${name}.png`) })
}

test.skipIf(lacksBrowser)(
  'from the first start to an approved prospect, with no other command',
  async () => {
    const smtp = await startSmtp()
    const { output } = runCommand(['serve'], { storage: await freshStorage() })
    const link = await vi.waitFor(() => /http:\S+/.exec(output.stderr)[0], { timeout: 60_000 })
    const { origin } = new URL(link)
    const owner = await visit({ origin })
    const { page } = owner
    async function step(name) {
      await owner.press('Get started')
      await owner.press(name)
    }

    await page.goto(link)
    await owner.send(
      { 'Company name': 'Heron', 'Email address': 'lead@heron.example', Password: PASSWORD },
      'Create admin account',
    )
    await owner.press('Remove the samples')
    await owner.press('Allow sign-in by mail')
    await page.reload()
    await picture(owner, 'checklist')

    await owner.press('Set the brand')
    await page.getByLabel('Logo', { exact: true }).setInputFiles(file('logo.svg', LOGO))
    await owner.send(
      { Colour: '#27408b', Tagline: 'How Heron keeps your data safe.' },
      'Save brand',
    )
    const mail = page.locator('#mail')
    const { hostname, port, username, password } = new URL(smtp.url)
    for (const [name, value] of Object.entries({
      Host: hostname,
      Port: port,
      User: username,
      Password: decodeURIComponent(password),
      Sender: 'trust@heron.example',
    }))
      await mail.locator(`[name=mail${name}]`).fill(value)
    await mail.locator('select').selectOption('none')
    await owner.press('Save mail')

    await step('Add documents')
    await page.getByLabel('Files', { exact: true }).setInputFiles(POLICIES)
    await page.locator('#upload select').selectOption('public')
    await owner.control('Upload').click()
    await page.getByText('Saved 2 of 2.').waitFor()
    await page.reload()
    await page.getByLabel('Files', { exact: true }).setInputFiles(REPORT)
    await page.locator('#upload select').selectOption('restricted')
    await owner.send(
      { Title: 'SOC 2 report', Description: 'Type II, for the last twelve months.' },
      'Upload',
    )

    await owner.press('Records')
    await owner.press('Add a certification')
    await page.locator('[name=report]').selectOption('soc-2-report')
    await owner.send({ Certification: 'SOC 2 Type II', Status: 'Audited' }, 'Save')

    await step('Add your NDA')
    await owner.send({ 'Or the text': NDA }, 'Preview')
    await owner.press('Publish this NDA')

    const buyer = await visit({ origin })
    await buyer.page.goto('/')
    await picture(buyer, 'front-page')
    expect(await buyer.text()).toMatch(
      /Heron Trust Center[^]*keeps your data safe[^]*SOC 2 Type II[^]*Backup policy/,
    )
    expect(await buyer.text('body')).not.toMatch(/sample/i)
    expect(
      await buyer.page.evaluate(() =>
        getComputedStyle(document.documentElement).getPropertyValue('--brand'),
      ),
    ).toBe('#27408b')
    await buyer.page.locator('.highlights a[href="/documents/soc-2-report"]').last().click()
    await buyer.page.getByLabel(/I have read and accept/).check()
    expect(await buyer.text()).toContain(NDA)
    expect(await buyer.text()).not.toContain('exception')
    await buyer.send(
      { 'Work email': 'buyer@acme.example', 'Full name': 'A. Buyer', Company: 'Acme' },
      'Request access',
    )
    await buyer.page.goto((await smtp.next(/your code/)).link)
    await buyer.press('Accept and continue')
    expect(await buyer.text()).toContain('Waiting for approval')

    const asked = await smtp.next(/asks for/)
    expect(asked).toMatchObject({
      to: 'lead@heron.example',
      attachments: [{ contentType: 'application/pdf' }],
    })
    await page.goto(asked.link)
    await picture(owner, 'request')
    await owner.press('Approve')
    await page.goto('/admin/setup')
    expect(await owner.text()).toContain('Your trust center is ready.')

    await buyer.page.reload()
    expect(await buyer.text()).toContain('The auditor noted one exception.')
    expect([...owner.faults, ...buyer.faults]).toEqual([])
  },
)
