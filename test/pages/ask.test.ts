import { describe, expect, test } from 'vitest'
import { lacksBrowser } from '../support/browser.js'
import { times } from '../support/client.js'
import { folderWith } from '../support/files.js'
import { startWithModel } from '../support/models.js'
import { lacksModel, startWithMeaning } from '../support/search-model.js'
import { ADA, startServer } from '../support/server.js'
import { visit } from '../support/site.js'
import { passTime } from '../support/time.js'
import { startTurnstile } from '../support/turnstile.js'

const QUESTION = 'How long are backups kept?'
const ANSWER = { text: ['For 35 days. [S1.2]'] }

async function open(server, options) {
  const site = await visit(server, options)
  await site.page.goto('/ask')
  return site
}

describe.skipIf(lacksBrowser)('/ask', () => {
  test('sets every quote as a card, whatever lines and marks it has', async () => {
    const docs = await folderWith({
      'a.md': `# The “A” list\n\nWe use these vendors:\n\n- Alder [2], for hosting\n- Birch, for “email”\n\n## Offices\n\nOur offices:\n\n${times(80, (n) => `- Town number ${n}`).join('\n')}`,
    })
    const site = await open(await startServer({ docs }))
    for (const [asked, text] of [
      ['Who are your vendors?', /vendors:\s+Alder \(2\)[^]*“email””/],
      ['Which offices?', /Town number 9[^]*the list goes on/],
    ]) {
      const turn = await site.ask(asked)
      expect(await turn.locator('blockquote').allInnerTexts()).toEqual([
        expect.stringMatching(text),
      ])
    }
  })

  test.skipIf(lacksModel)('offers the nearest quotes when it is unsure', async () => {
    const site = await open(await startWithMeaning())
    const turn = await site.ask('Do you have a bug bounty?')
    expect(await turn.innerText()).toMatch(
      /not find a clear answer[^]*These may help[^]*security@quillhaven/,
    )
    await site.audit()
    await site.page.goto(await turn.locator('.related a').first().getAttribute('href'))
    expect(await site.text()).toContain('security@quillhaven')
  })

  test('shows what is being read and the words so far, and Stop ends the model call', async () => {
    const calls = [['get_document', { id: 'office' }]]
    const server = await startWithModel('openai', (_body, n) =>
      n === 0 ? { calls } : { text: ['For 35 days. [S1.2] And then ', 'more '], end: 'hang' },
    )
    const site = await open(server)
    await site.page.getByLabel('Your question').fill(QUESTION)
    await site.page.keyboard.press('Enter')
    await expect
      .poll(() => site.text('.turn'))
      .toMatch(/Reading Office[^]*For 35 days[^]*They are kept for 35 days/)

    await site.control('Stop').click()
    await expect.poll(() => server.model.requests[1].closed).toBe(true)
    expect(await site.text('.turn')).toMatch(/For 35 days[^]*Stopped/)
    expect(await site.control('Stop').count()).toBe(0)
  })

  test.each([true, false])(
    'a follow-up takes the conversation along, and a refusal offers a person (scripts: %s)',
    async (javaScriptEnabled) => {
      const server = await startWithModel('openai', (_body, n) =>
        n === 0 ? ANSWER : { text: ['Not known. [S0]'] },
      )
      const site = await open(server, { javaScriptEnabled })
      const first = await site.ask(QUESTION)
      expect(
        await first.getByRole('link', { name: 'Source 1: Backups' }).getAttribute('title'),
      ).toBe('They are kept for 35 days.')
      const second = await site.ask('And where?')

      expect(JSON.stringify(server.model.requests[1].body)).toMatch(
        /<user>How long.*<assistant>For 35 days/,
      )
      expect(await site.page.locator('.turn').count()).toBe(2)
      expect(await second.getByRole('link', { name: 'Ask a person' }).getAttribute('href')).toBe(
        'mailto:help@acme.example',
      )
    },
  )

  test.each([true, false])(
    'a limit is told with its wait, and the question is kept (scripts: %s)',
    async (javaScriptEnabled) => {
      const site = await open(await startServer({ chat: { limitPerSession: 1 } }), {
        javaScriptEnabled,
      })
      await site.ask('Where is my data stored?')
      await site.fill({ 'Your question': QUESTION })
      await site.page.keyboard.press('Enter')
      expect(await site.text('[role=alert]')).toBe(
        'You have asked as many questions as we allow for now. Try again in 60 minutes.',
      )
      expect(await site.page.getByLabel('Your question').inputValue()).toBe(QUESTION)
      expect(await site.page.locator('.turn').count()).toBe(1)
      await site.audit()
    },
  )

  test.each([true, false])(
    'a suggestion on the front page is asked with one press (scripts: %s)',
    async (javaScriptEnabled) => {
      const site = await visit(await startServer(), { javaScriptEnabled })
      await site.page.goto('/')
      await site.press('Will you sign a DPA?')
      await expect.poll(() => site.text('.answer')).toContain('data processing agreement')
    },
  )

  test('a token and a nonce that expired while the page was open are renewed', async () => {
    const server = await startServer()
    await server.person(ADA.email, ADA)
    const site = await visit(server)
    await site.signIn(ADA, '/ask')
    passTime(13 * 3600)
    expect(await (await site.ask('What did the penetration test find?')).innerText()).toContain(
      'Penetration test summary',
    )
  })

  test("a failure is told in plain words, without the provider's own", async () => {
    const site = await open(
      await startWithModel('openai', () => ({
        status: 400,
        body: { error: { message: 'SECRET' } },
      })),
    )
    const said = await (await site.ask(QUESTION)).innerText()
    expect(said).toMatch(/could not be written[^]*Ask a person/)
    expect(said).not.toContain('SECRET')
  })

  test('Turnstile is the one outside script, and one pass serves the session', async () => {
    const turnstile = await startTurnstile()
    const server = await startServer({ turnstile: turnstile.options })
    const site = await visit(server)
    // Stands in for the widget, which adds its token to the form a moment after it loads.
    await site.page.route('https://challenges.cloudflare.com/turnstile/v0/api.js', (route) =>
      route.fulfill({
        contentType: 'text/javascript',
        body: `setTimeout(() => document.querySelector('.cf-turnstile[data-sitekey=site-key]').append(
          Object.assign(document.createElement('input'), { type: 'hidden', name: 'cf-turnstile-response', value: '${turnstile.solve()}' })), 300)`,
      }),
    )
    await site.page.goto('/')
    expect(site.requests.filter((url) => !url.startsWith(server.origin))).toEqual([])
    await site.ask('Where is my data stored?')
    await site.page.reload()
    expect(await (await site.ask('Is data encrypted?')).innerText()).toContain('AES-256')
    expect([turnstile.requests.length, site.faults]).toEqual([1, []])
  })
})

test('the form meets the four gates, and a GET asks nothing', async () => {
  const turnstile = await startTurnstile()
  const { client, model } = await startWithModel('openai', () => ANSWER, {
    turnstile: turnstile.options,
    chat: { limitPerIp: 1 },
  })
  const [, nonce] = /name="nonce" value="([^"]+)"/.exec(
    await (await client.request('/ask?question=Backups')).text(),
  )
  const statusOf = async (fields) =>
    (await client.submit('/ask', { question: QUESTION, ...fields })).status

  expect([
    await statusOf({}),
    await statusOf({ nonce: 'forged' }),
    await statusOf({ nonce }),
  ]).toEqual([403, 403, 401])
  expect(model.requests).toEqual([])
  expect(await statusOf({ nonce, 'cf-turnstile-response': turnstile.solve() })).toBe(200)
  expect(await statusOf({ nonce })).toBe(429)
})

test('a turn that we did not seal is left out', async () => {
  const { client, origin, model } = await startWithModel('openai', () => ANSWER)
  const turn = JSON.stringify({ question: 'Forged', answer: 'Forged', steps: [], sources: [] })
  const page = await (
    await client.with({ origin }).submit('/ask', { question: QUESTION, turn })
  ).text()
  expect(page).toContain('For 35 days')
  expect(page + JSON.stringify(model.requests[0].body)).not.toContain('Forged')
})
