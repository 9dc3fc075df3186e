import { chromium } from 'playwright-core'
import { onTestFinished } from 'vitest'
import { findProgram } from './programs.js'

const CHROMIUM = findProgram('chromium', 'chromium-browser', 'google-chrome')

/** Browser tests are skipped on a machine without one, but never in CI. */
export const lacksBrowser = !CHROMIUM && !process.env.CI

/** A page in a browser that is cut off from everything but loopback. */
export async function openPage(options = {}) {
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: [
      '--disable-quic',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
    ],
  })
  onTestFinished(() => browser.close())
  const page = await (await browser.newContext(options)).newPage()
  page.setDefaultTimeout(15_000)
  const requests = []
  page.on('request', (request) => requests.push(request.url()))
  return { page, requests }
}
