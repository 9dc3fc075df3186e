import { describe, expect, test, vi } from 'vitest'
import { lacksBrowser, openPage } from '../support/browser.js'
import { ADA, startServer } from '../support/server.js'

describe.skipIf(lacksBrowser)('in a browser', () => {
  test("GraphiQL's tabs run as they are, without internet, also on a second visit", async () => {
    const { origin } = await startServer()
    const { page, requests } = await openPage()
    async function runTab(name) {
      await page.getByRole('button', { name, exact: true }).first().click()
      await page.locator('.graphiql-query-editor').getByText(name).first().waitFor()
      // The button does nothing until all of the editors have loaded.
      await vi.waitFor(
        async () => {
          const sent = page.waitForRequest((request) => request.postData()?.includes(name), {
            timeout: 3000,
          })
          await Promise.all([sent, page.locator('.graphiql-execute-button').click()])
        },
        { timeout: 30_000 },
      )
    }
    const shows = (text) =>
      expect.poll(() => page.locator('.graphiql-response').innerText()).toContain(text)

    await page.goto(`${origin}/graphql`)
    await runTab('SignUp')
    await shows('"signup"')
    await runTab('LogIn')
    await shows('"login"')
    await runTab('Ask')
    await shows('Frankfurt')

    await page.reload()
    await runTab('Ask')
    await shows('Frankfurt')
    expect(requests.filter((url) => /^https?:/.test(url) && !url.startsWith(origin))).toEqual([])
  })

  test('a mailed link signs in with one press, and opens a members-only document', async () => {
    const { app, signup, mailbox } = await startServer()
    await signup()
    await app.magicLinks.request({
      email: ADA.email,
      redirectTo: '/documents/members-penetration-test-summary',
    })
    const { link } = await mailbox.next()
    const { page } = await openPage()

    await page.goto(link)
    await page.reload()
    await page.getByRole('button', { name: 'Continue' }).click()
    await page.waitForURL(/documents/)
    expect(await page.locator('h1').innerText()).toBe('Penetration test summary')
    expect(await page.evaluate('document.cookie')).toBe('')
  })
})
