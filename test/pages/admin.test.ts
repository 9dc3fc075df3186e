import { text } from 'node:stream/consumers'
import { describe, expect, test } from 'vitest'
import { AskDocument, DocumentsDocument, MeDocument } from '../generated/operations.js'
import { lacksBrowser } from '../support/browser.js'
import { tally, times } from '../support/client.js'
import { confirm } from '../support/confirm.js'
import { GATED_DOCS, readable, startGated } from '../support/gated.js'
import { secretOf } from '../support/mailbox.js'
import { startWithModel } from '../support/models.js'
import { ADA, question, startServer } from '../support/server.js'
import { visit } from '../support/site.js'
import { passTime } from '../support/time.js'

async function asAdmin(server, path, options) {
  await server.person('root@example.com', { roles: ['admin'], password: ADA.password })
  const site = await visit(server, options)
  await site.signIn({ email: 'root@example.com' }, path)
  return site
}

const upload = ({ page }, name, content) =>
  page
    .locator('[type=file]')
    .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) })

describe.skipIf(lacksBrowser)('/admin', () => {
  test('grants the least that was asked for, revokes it, and denies', async () => {
    const server = await startGated()
    const ada = await server.person(ADA.email)
    await server.ask(ada, { documentId: 'restricted-audits-soc2' })
    const site = await asAdmin(server, '/admin')
    await site.page.getByLabel('The group “audits”').uncheck()
    await site.press('Approve')
    expect(await site.text('[role=alert]')).toBe('Tick what the grant should open.')
    await site.press('Approve')
    expect(await readable(ada)).toEqual(['hello', 'restricted-audits-soc2'])

    await site.press('Approved')
    await confirm(site, 'Revoke', 'Yes, revoke access')
    expect(await readable(ada)).toEqual(['hello'])
    await server.ask(ada)
    await site.press('Pending')
    await confirm(site, 'Deny', 'Yes, deny it')
    await site.press('Denied')
    expect(await site.text('.panel')).toContain(ADA.email)
  })

  test('lists exactly what an approval opens, without a script, from what was asked for', async () => {
    const server = await startGated({
      files: {
        ...GATED_DOCS,
        'restricted/pentest.md': '---\ngroups: [audits, tests]\n---\n# Pentest\n\nNo holes.',
        'members/news.md': '# News\n\nNone.',
      },
    })
    const site = await asAdmin(server, '/admin', { javaScriptEnabled: false })
    const listed = async () =>
      (await site.page.locator('.grant li:visible').allInnerTexts())
        .map((line) => line.replace(' (not listed)', ''))
        .sort()
    const all = ['Pentest', 'SOC 2', 'Secret plans']
    for (const [index, [documentId, first, tick, then = first]] of [
      ['restricted-pentest', ['Pentest']],
      ['restricted-audits-soc2', ['Pentest', 'SOC 2'], 'All restricted', all],
      ['restricted-plans', all],
      [undefined, all],
      ['members-news', [], '“tests”', ['Pentest']],
    ].entries()) {
      const asker = await server.person(`${index}@example.com`)
      await server.ask(asker, { documentId })
      await site.page.goto('/admin')
      expect(await listed(), documentId).toEqual(first)
      if (tick) await site.page.getByLabel(tick).check()
      expect(await listed(), documentId).toEqual(then)
      await site.press('Approve')
      const opened = (await asker.run(DocumentsDocument)).filter(
        ({ visibility, locked }) => visibility === 'RESTRICTED' && !locked,
      )
      expect(opened.map(({ title }) => title).sort(), documentId).toEqual(then)
    }
  })

  test('says why a file was skipped, and uploads, opens and deletes a document', async () => {
    const server = await startGated({
      files: { ...GATED_DOCS, 'odd.md': '---\nvisibility: friends\n---\nHi' },
    })
    const site = await asAdmin(server, '/admin/documents')
    expect(await site.text('tbody tr')).toMatch(
      /odd.md[^]*Skipped[^]*visibility "friends" is not one of/,
    )
    await upload(site, 'plan.exe', 'MZ')
    await site.send({ Title: 'The plan', Category: 'Plans' }, 'Upload')
    expect(await site.text('[role=alert]')).toContain('files are read')
    await site.audit()

    // Over the limit of other forms, and with a token that has expired since the page was drawn.
    passTime(3600)
    await upload(
      site,
      'plan.md',
      `---\ndownloadable: false\n---\nWe plant trees.<!-- ${'x'.repeat(2e6)} -->`,
    )
    await site.press('Upload')
    expect(await readable(server.client)).toEqual(['hello'])
    await upload(site, 'again.md', 'More trees.')
    await site.send({ Title: 'The plan' }, 'Upload')
    expect(await site.text('[role=alert]')).toContain('replace its file')
    await site.press('The plan')
    expect(await site.page.getByLabel('Let its readers download the file').isChecked()).toBe(false)
    await site.audit()
    await site.page.getByLabel('Visibility').selectOption('public')
    await site.press('Save')
    expect(await (await server.client.request('/')).text()).toMatch(/<h3>Plans .*The plan/)

    await site.page.getByText('Delete this document').click()
    await site.press('Delete it for good')
    expect(await readable(server.client)).toEqual(['hello'])
  })

  test('finds a user, and changes roles, links, sessions and the ban', async () => {
    const server = await startServer({ roles: { editor: { permissions: ['documents:write'] } } })
    const ada = await server.person(ADA.email, ADA)
    const site = await asAdmin(server, '/admin/users')
    await site.send({ 'Address or name': 'ADA' }, 'Search')
    expect(await site.page.locator('tbody tr').count()).toBe(1)
    await site.audit()
    await site.press(ADA.email)
    await site.page.getByLabel('Role', { exact: true }).selectOption('editor')
    await site.press('Grant role')
    expect(await ada.run(MeDocument)).toMatchObject({ roles: ['editor'] })
    await site.audit()
    await confirm(site, 'Remove', 'Yes, remove the role')
    expect(await ada.run(MeDocument)).toMatchObject({ roles: [] })

    await site.press('Send a link')
    const mailed = (await server.mailbox.next()).link
    await confirm(site, 'Revoke open links', 'Yes, revoke the links')
    expect((await server.client.request(mailed)).status).toBe(400)
    await site.press('Issue a link to copy')
    const issued = await site.text('.secret code')
    await site.page.reload()
    expect(await server.app.magicLinks.verifyLink(secretOf(issued))).toMatchObject({
      user: { email: ADA.email },
    })
    await confirm(site, 'Revoke all sessions', 'Yes, sign them out')
    await expect(ada.run(MeDocument)).rejects.toMatchObject({ code: 'token_invalid' })
    await confirm(site, 'Ban', 'Yes, ban them')
    await expect(server.login()).rejects.toMatchObject({ code: 'user_banned' })
    await site.press('Lift the ban')

    await site.press('In the audit log')
    expect(await site.text('tbody tr')).toMatch(
      /User unbanned\s+ada@example.com\s+By root@example.com/,
    )
    await site.audit()
  })

  test('draws usage against the budget, and lists what went unanswered', async () => {
    const server = await startWithModel(
      'openai',
      () => ({ text: ['Not known. [S0]'], usage: [30_000, 10_000] }),
      { chat: { dailyTokens: 100_000 } },
    )
    await server.asker.run(AskDocument, question('Do backups like otters?'))
    const site = await asAdmin(server, '/admin/usage')
    const chart = site.page.getByRole('img', { name: /Tokens each day/ })
    expect(
      await chart
        .locator('g')
        .last()
        .locator('rect')
        .evaluateAll((bars) => bars.map((bar) => bar.getAttribute('height'))),
    ).toEqual(['30.00%', '10.00%'])
    expect(await chart.locator('.cap').getAttribute('y1')).toBe('0.00%')
    await site.audit()
    await site.press('1 unanswered')
    expect(await site.text('.question-groups')).toContain('Do backups like otters?')
    await site.audit()
  })

  test('estimates and runs a questionnaire, which is then reviewed by keyboard', async () => {
    const server = await startWithModel('openai', (_body, n) => ({
      text: [n === 0 ? 'Hourly. [S1.1]' : 'I cannot say.'],
    }))
    const site = await asAdmin(server, '/admin/questionnaires')
    const { page } = site
    const key = (name) => Promise.all([page.waitForEvent('load'), page.keyboard.press(name)])
    await upload(
      site,
      'review.csv',
      'Question\nHow often do backups run?\nDo <b>visitors</b> wear badges?\n',
    )
    await site.press('Upload and estimate')
    expect(await site.text()).toMatch(/about [\d,]+ tokens/)
    await site.press('Start')
    await page.getByText('1 draft that nobody has reviewed').waitFor()
    await page.getByText('Needs a person 1').waitFor()
    await site.audit()

    await site.press('Review 2 open rows')
    expect(await site.text('mark')).toMatch(/^Backups run every hour/)
    await page.locator('.review:focus').waitFor()
    await key('a')
    expect(await site.text('h2')).toBe('Do <b>visitors</b> wear badges?')
    await site.audit()
    await page.getByLabel('Cite this: Visitors wear badges.').check()
    await page.keyboard.press('e')
    await page.keyboard.type('Always.')
    await key('Control+Enter')
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      site.control('With sources and marks').click(),
    ])
    expect(await text(await download.createReadStream())).toMatch(/Hourly[^]*Always\.,.*Office/)
    const messages = [{ role: 'user', content: 'How often do backups run?' }]
    expect(await server.app.chat.ask({ user: null }, { messages })).toMatchObject({
      approved: true,
    })
  })

  test('sends a test mail, resets the throttles and invalidates every token', async () => {
    const server = await startServer()
    await server.signup()
    await tally(
      times(5, () =>
        server.from('10.0.0.1').submit('/sign-in', { do: 'password', ...ADA, password: 'wrong' }),
      ),
    )
    const retry = async () =>
      (await server.from('10.0.0.1').submit('/sign-in', { do: 'password', ...ADA })).status
    const { linkUrl } = await server.app.magicLinks.issue({ email: ADA.email })
    const site = await asAdmin(server, '/admin/diagnostics')
    await site.audit()

    await site.press('Send test mail')
    expect(await server.mailbox.next()).toMatchObject({ to: 'root@example.com' })
    expect(await retry()).toBe(429)
    await site.press('Reset throttles')
    expect(await retry()).toBe(303)
    await site.page.getByText('Invalidate all tokens').click()
    await site.press('Yes, invalidate them all')
    expect((await server.client.request(linkUrl)).status).toBe(400)
  })
})
