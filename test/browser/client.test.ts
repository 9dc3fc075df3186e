import { describe, expect, test } from 'vitest'
import { lacksBrowser, openPage } from '../support/browser.js'
import { bundle } from '../support/bundle.js'
import { times } from '../support/client.js'
import { serveScript } from '../support/listen.js'
import { startWithProviders } from '../support/providers.js'
import { ADA, recorder } from '../support/server.js'
import { passTime } from '../support/time.js'
import { enableMfa } from '../support/totp.js'

/** A front end on an origin of its own, with the client as `auth`. */
async function startSite(mode, options) {
  const site = await serveScript(
    async () =>
      (
        await bundle(`
    import { createClient } from 'anteroom/client'
    window.auth = createClient({ url: '${server.origin}', mode: '${mode}' })
    window.ready = auth.initialize()`)
      ).code,
  )
  const server = await startWithProviders({ frontendUrl: site.origin, ...options })
  const { page } = await openPage()
  async function openTab(tab) {
    await tab.goto(site.origin)
    await tab.evaluate('ready')
    return tab
  }
  await openTab(page)
  return { ...server, site, page, newTab: async () => openTab(await page.context().newPage()) }
}

const stateOf = (tab) => tab.evaluate('auth.getState()').catch(() => null)
const SIGNED_IN = { status: 'signedIn', user: { email: ADA.email } }
const BY_POPUP = `auth.signInWithProvider('okta', { mode: 'popup' }).catch(({ code }) => code)`

describe.skipIf(lacksBrowser).each(['bearer', 'cookie'])('the client, in %s mode', (mode) => {
  test('stays signed in over a reload, and in cookie mode no script sees a token', async () => {
    const { page } = await startSite(mode)
    await page.evaluate((input) => window.auth.signUp(input), ADA)
    await page.reload()
    await expect.poll(() => stateOf(page)).toMatchObject(SIGNED_IN)
    const visible = await page.evaluate('JSON.stringify(localStorage) + document.cookie')
    expect(visible.includes('eyJ')).toBe(mode === 'bearer')
    expect((await page.evaluate('auth.getToken()')) === null).toBe(mode === 'cookie')
  })

  test('tabs share each refresh, and a sign-out', async () => {
    const { fired, plugins } = recorder('session_refreshed')
    const { page, newTab, origin } = await startSite(mode, { plugins })
    const tabs = [page, await newTab(), await newTab()]
    await page.evaluate((input) => window.auth.signUp(input), ADA)
    for (const tab of tabs) await expect.poll(() => stateOf(tab)).toMatchObject(SIGNED_IN)

    for (let round = 1; round <= 5; round++) {
      passTime(1000)
      const calls = `Promise.all([1, 2].map(async () => (await auth.fetch('${origin}/auth/me')).status))`
      const statuses = await Promise.all(tabs.map((tab) => tab.evaluate(calls)))
      expect([statuses.flat(), fired.length]).toEqual([times(6, () => 200), round])
    }

    await tabs[1].evaluate('auth.signOut()')
    for (const tab of tabs)
      await expect.poll(() => stateOf(tab)).toMatchObject({ status: 'signedOut' })
  })

  test('signs in by popup', async () => {
    const { page, origin } = await startSite(mode)
    expect(await page.evaluate(BY_POPUP)).toMatchObject({ email: ADA.email })
    expect(
      await page.evaluate(`auth.fetch('${origin}/auth/me').then(({ status }) => status)`),
    ).toBe(200)
  })

  test('signs in by redirect, and leaves nothing in the address', async () => {
    const { page, site } = await startSite(mode)
    await page.evaluate(`void auth.signInWithProvider('okta', { redirectTo: '/after?tab=1' })`)
    await expect.poll(() => stateOf(page)).toMatchObject(SIGNED_IN)
    expect(page.url()).toBe(`${site.origin}/after?tab=1`)
  })
})

describe.skipIf(lacksBrowser)('a popup', () => {
  test('that is refused, closed or blocked says so', async () => {
    const { page, who } = await startSite('bearer')
    who.claims = null
    expect(await page.evaluate(BY_POPUP)).toBe('oauth_failed')

    await page.context().route('**/authorize*', (route) => route.fulfill({ body: 'Waiting' }))
    page.once('popup', (popup) => popup.close())
    expect(await page.evaluate(BY_POPUP)).toBe('popup_closed')

    // A sandbox is the one way to have an automated browser block a window.
    await page.route('**/sandboxed', async (route) =>
      route.fulfill({
        response: await route.fetch(),
        headers: {
          'content-type': 'text/html',
          'content-security-policy': 'sandbox allow-scripts allow-same-origin',
        },
      }),
    )
    await page.goto(new URL('/sandboxed', page.url()).href)
    expect(await page.evaluate(BY_POPUP)).toBe('popup_blocked')
  })

  test('hands over to the second factor', async () => {
    const { app, page, person } = await startSite('bearer')
    await person(ADA.email)
    const { backupCodes } = await enableMfa(app, { email: ADA.email })
    expect([await page.evaluate(BY_POPUP), (await stateOf(page)).status]).toEqual([
      null,
      'mfaRequired',
    ])
    await page.evaluate((code) => window.auth.verifyMfa(code), backupCodes[0])
    expect(await stateOf(page)).toMatchObject(SIGNED_IN)
  })
})
