import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { expect } from 'vitest'
import { openPage } from './browser.js'
import { clientFor } from './client.js'
import { PASSWORD } from './server.js'

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8')
const VIEWS = [
  { width: 390, colorScheme: 'dark' },
  { width: 1280, colorScheme: 'light' },
]

/** A browser on the server's pages, driven by the words that a person sees. */
export async function visit({ origin }, { javaScriptEnabled = true } = {}) {
  const { page, requests } = await openPage({ baseURL: origin, javaScriptEnabled })
  const faults = []
  page.on('pageerror', (error) => faults.push(error.message))
  page.on(
    'console',
    (line) => /Content.Security.Policy/.test(line.text()) && faults.push(line.text()),
  )

  const control = (name, within = page) =>
    within
      .getByRole('button', { name, exact: true })
      .or(within.getByRole('link', { name, exact: true }))
      .first()

  const site = {
    page,
    requests,
    faults,
    control,
    /** Presses what leads to another page, and waits for that. */
    async press(name, within) {
      await Promise.all([page.waitForEvent('load'), control(name, within).click()])
    },
    async fill(fields) {
      for (const [label, value] of Object.entries(fields))
        await page.getByLabel(label, { exact: true }).fill(value)
    },
    async send(fields, button) {
      await site.fill(fields)
      await site.press(button)
    },
    text: (selector = 'main') => page.locator(selector).first().innerText(),
    path: () => page.url().replace(origin, ''),

    async signIn({ email, password = PASSWORD }, destination = '/') {
      await page.goto(`/sign-in?step=password&redirect_to=${encodeURIComponent(destination)}`)
      await site.send({ 'Email address': email, Password: password }, 'Sign in')
    },

    async ask(question) {
      const answered = await page.locator('[name=turn]').count()
      await site.fill({ 'Your question': question })
      await page.getByRole('button', { name: 'Ask', exact: true }).click()
      await page.locator('[name=turn]').nth(answered).waitFor({ state: 'attached' })
      return page.locator('.turn').last()
    },

    /** Every axe rule, and no sideways scrolling, on a dark phone and a light desktop. */
    async audit() {
      if (!javaScriptEnabled) return
      await page.evaluate(`${AXE};null`)
      for (const { width, colorScheme } of VIEWS) {
        await page.setViewportSize({ width, height: 2000 })
        await page.emulateMedia({ colorScheme })
        const found = await page.evaluate(async () => [
          ...(await window.axe.run()).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          ...(document.documentElement.scrollWidth > innerWidth ? ['scrolls sideways'] : []),
        ])
        expect(found, `${site.path()} at ${width}`).toEqual([])
      }
    },
  }
  return site
}

/** Someone with a session in cookies, who asks for pages without a browser. */
export function withCookies({ origin }, { tokens }) {
  const browser = clientFor(origin, { accept: 'text/html', origin })
  browser.cookies
    .set('anteroom_access', tokens.accessToken)
    .set('anteroom_refresh', tokens.refreshToken)
  return browser
}
