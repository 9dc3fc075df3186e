import { compile } from 'svelte/compiler'
import { describe, expect, test } from 'vitest'
import { lacksBrowser, openPage } from '../support/browser.js'
import { bundle } from '../support/bundle.js'
import { serveScript } from '../support/listen.js'
import { ADA, startServer } from '../support/server.js'

const SVELTE_APP = `<script>
  import { authStore, chatStore } from 'anteroom/svelte'
  const session = authStore(window.auth), chat = chatStore(window.auth)
  window.send = chat.send
</script>
{$session.status} {$chat.error?.code} {$chat.messages.at(-1)?.content}`

// Each shows the status, the error and the last message, and lets the test call `send`.
const APPS = {
  React: `
    import { StrictMode } from 'react'
    import { createRoot } from 'react-dom/client'
    import { useAuth, useChat } from 'anteroom/react'
    function App() {
      const { status } = useAuth(auth), { messages, error, send } = useChat(auth)
      window.send = send
      return [status, error?.code, messages.at(-1)?.content].join(' ')
    }
    createRoot(document.querySelector('main')).render(<StrictMode><App /></StrictMode>)`,
  Vue: `
    import { createApp } from 'vue'
    import { useAuth, useChat } from 'anteroom/vue'
    createApp({ setup() {
      const { status } = useAuth(auth), { messages, error, send } = useChat(auth)
      window.send = send
      return () => [status.value, error.value?.code, messages.value.at(-1)?.content].join(' ')
    } }).mount('main')`,
  Svelte: `${compile(SVELTE_APP, { name: 'App' }).js.code}
    import { mount } from 'svelte'
    mount(App, { target: document.querySelector('main') })`,
}

describe.skipIf(lacksBrowser)('the binding for', () => {
  test.each(Object.keys(APPS))(
    '%s starts the client, streams, and forgets the chat at sign-out',
    async (name) => {
      const site = await serveScript(
        async () =>
          (
            await bundle(`
      import { createClient } from 'anteroom/client'
      window.auth = createClient({ url: '${origin}' })
      ${APPS[name]}`)
          ).code,
      )
      const { origin } = await startServer({ frontendUrl: site.origin })
      const { page } = await openPage()
      const shows = (pattern) =>
        expect.poll(async () => (await page.textContent('main')).trim()).toMatch(pattern)

      await page.goto(site.origin)
      await shows(/^signedOut$/)
      await page.evaluate((input) => window.auth.signUp(input), ADA)
      await page.evaluate(`send('a'.repeat(9000))`)
      await shows(/^signedIn ai_message_too_long/)
      await page.evaluate(`send('Where is my data stored?')`)
      await shows(/^signedIn {2}These quotes[^]*Frankfurt/)
      await page.evaluate('auth.signOut()')
      await shows(/^signedOut$/)
    },
  )
})
