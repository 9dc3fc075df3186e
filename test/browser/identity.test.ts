import jsQR from 'jsqr'
import { describe, expect, test } from 'vitest'
import { lacksBrowser, openPage } from '../support/browser.js'
import { listen } from '../support/listen.js'
import { startWithProviders } from '../support/providers.js'
import { ADA, startServer } from '../support/server.js'

const blankSite = () =>
  listen((_request, response) => response.setHeader('content-type', 'text/html').end('<p>App</p>'))

describe.skipIf(lacksBrowser)('in a browser', () => {
  test('a popup posts the session to an allowed opener, and to no other', async () => {
    const [app, evil] = [await blankSite(), await blankSite()]
    const { origin, client } = await startWithProviders({ allowedOrigins: [app.origin] })
    const { page } = await openPage()
    async function messagesAt(site, query) {
      await page.goto(site.origin)
      const closed = page
        .waitForEvent('popup')
        .then((popup) => popup.isClosed() || popup.waitForEvent('close'))
      await page.evaluate(`
        window.heard = []
        addEventListener('message', ({ origin, data }) => heard.push({ origin, data }))
        void open('${origin}/auth/oauth/okta/authorize?mode=popup${query}')`)
      await closed
      return () => page.evaluate('heard')
    }

    const heard = await messagesAt(app, '')
    await expect
      .poll(heard)
      .toMatchObject([{ origin, data: { type: 'anteroom:oauth', user: { email: ADA.email } } }])
    expect(await client.as((await heard())[0].data).run('{ me { email } }')).toEqual({
      email: ADA.email,
    })
    expect(await (await messagesAt(evil, `&origin=${app.origin}`))()).toEqual([])
    await expect
      .poll(await messagesAt(app, '&auth=cookie'))
      .toMatchObject([{ data: { tokens: null } }])
  })

  test('the QR code, drawn and scanned, gives the URI', async () => {
    const { app, person } = await startServer()
    const { uri, qrSvg } = await app.mfa.enroll({ userId: (await person(ADA.email)).userId })
    const { page } = await openPage()
    const pixels = await page.evaluate(async (svg) => {
      const image = new globalThis.Image()
      image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`
      await image.decode()
      const canvas = new globalThis.OffscreenCanvas(250, 250).getContext('2d')
      canvas.drawImage(image, 0, 0, 250, 250)
      return canvas.getImageData(0, 0, 250, 250).data.join()
    }, qrSvg)

    expect(jsQR(Uint8ClampedArray.from(pixels.split(',')), 250, 250).data).toBe(uri)
  })
})
