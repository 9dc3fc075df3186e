import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { CreateApiKeyDocument } from '../generated/operations.js'
import { lacksBrowser } from '../support/browser.js'
import { folderWith } from '../support/files.js'
import { startGated } from '../support/gated.js'
import { startModel } from '../support/models.js'
import { ADA, startServer } from '../support/server.js'
import { visit } from '../support/site.js'

const MARKUP = `"'></title></textarea><img src=x id=planted><script id=planted></script>`

async function pageOf(files, path, options) {
  const { client } = await startServer({ docs: await folderWith(files), ...options })
  return /<main.*<\/main>/s.exec(await (await client.request(path)).text())[0]
}

test.skipIf(lacksBrowser)(
  'markup from people, documents, settings and models stays text on every page',
  async () => {
    const quoted = JSON.stringify(MARKUP)
    const files = {
      'doc.md': `---\ntitle: ${quoted}\ncategory: ${quoted}\n---\n## Otters \`${MARKUP}\`\n\nOtters like \`${MARKUP}\` a lot.\n\n<img src=x id=planted> <a href="javascript:alert(1)">one</a> [two](data:text/html,x) <a href=" jav&#x09;ascript:alert(1)">three</a>`,
      'restricted/locked.md': `---\ntitle: ${quoted}\nlisted: true\n---\nHidden.`,
      'certifications.yaml': `- { name: ${quoted}, status: ${quoted}, issuer: ${quoted} }`,
      'subprocessors.yaml': `- { name: ${quoted}, website: "javascript:alert(1)" }`,
      'contacts.yaml': `- { name: ${quoted}, email: ${quoted} }`,
      'faqs.yaml': `- { question: ${quoted}, answer: '[a](javascript:alert(1)) <b id=planted>b</b>' }`,
      '<img id=planted>.exe': '',
    }
    const model = await startModel((_body, n) => ({
      text: [`${MARKUP} [x](javascript:alert(1)) `, n === 0 ? '[S1.1]' : '[S0]'],
    }))
    const server = await startGated({
      files,
      brand: { name: MARKUP, tagline: MARKUP },
      ai: { provider: 'openai', model: 'm', baseUrl: model.baseUrl },
    })
    const ada = await server.person(ADA.email, { ...ADA, name: MARKUP, roles: ['admin'] })
    await server.ask(ada, { company: MARKUP, reason: MARKUP })
    await ada.run(CreateApiKeyDocument, { input: { name: MARKUP, scopes: ['*'] } })
    const site = await visit(server)
    async function expectOnlyText(showsIt = 'main') {
      expect(
        await site.page.locator('#planted, [href*="script:" i], [href^="data:"]').count(),
        site.path(),
      ).toBe(0)
      expect(await site.page.locator(showsIt).textContent(), site.path()).toContain('<img')
    }

    for (const path of [
      '/',
      `/?q=${encodeURIComponent(`otters ${MARKUP}`)}`,
      '/documents/doc',
      '/documents/restricted-locked',
      '/sign-in',
    ]) {
      await site.page.goto(path)
      await expectOnlyText()
    }
    await site.signIn(ADA, '/ask')
    for (const turn of [1, 2]) {
      await site.ask(`Otters ${MARKUP}`)
      await expectOnlyText(`.turn:nth-of-type(${turn}) .answer`)
    }
    for (const path of [
      '/account',
      '/admin',
      '/admin/documents',
      '/admin/users',
      `/admin/users/${ada.userId}`,
      '/admin/questions',
    ]) {
      await site.page.goto(path)
      await expectOnlyText()
    }
    expect(site.faults).toEqual([])
  },
)

describe('a document keeps', () => {
  const drawn = (source) => pageOf({ 'a.md': `# Title\n\n${source}` }, '/documents/a')

  test('its links and emphasis, but no link that would lead nowhere', async () => {
    expect(
      await drawn(
        'A cat, a **cat &amp; [dog](https://example.com/?a&b)** and *a* `cat` [there](other.md).',
      ),
    ).toContain(
      'A cat, a <strong>cat &amp;</strong> <a href="https://example.com/?a&amp;b"><strong>dog</strong></a> and <em>a</em> <code>cat</code> there.',
    )
  })

  test('its links to its own headings, and to documents that the viewer can see', async () => {
    const links =
      '[a](#top) [b](#gone) [c](../legal/terms.md#fees) [d](/site/legal/terms) [e](plan.md) [f](faq/index.md) [g](//evil.example)'
    const files = {
      'a.md': `# Top\n\n${links}\n\n> [!NOTE]\n> Hi`,
      'legal/terms.md': 'A',
      'restricted/plan.md': 'B',
      'x/faq.md': 'C',
      'y/faq.md': 'D',
    }
    expect(await pageOf(files, '/documents/a')).toContain(
      '<a href="#top">a</a> b <a href="/documents/legal-terms#fees">c</a> <a href="/documents/legal-terms">d</a> e f g</p><p dir="auto"><strong>Note:</strong> Hi',
    )
  })

  test('the numbers and nesting of its clauses', async () => {
    expect(await drawn('3. One\n   - Inner\n\n   More\n4. Two\n\nText\n\n- Dot')).toContain(
      '<ol><li value="3">One<ul><li>Inner</li></ul><p>More</p></li><li value="4">Two</li></ol><p dir="auto">Text</p><ul><li>Dot</li></ul>',
    )
  })

  test('its cells, also empty ones and those with a bar', async () => {
    expect(await drawn('| | B | C |\n|-|-|-|\n| a | | |\n| | x \\| y | **z** |')).toContain(
      '<thead><tr><td></td><th scope="col">B</th><th scope="col">C</th></tr></thead><tbody><tr><td>a</td><td></td><td></td></tr><tr><td></td><td>x | y</td><td><strong>z</strong></td></tr>',
    )
  })
})

test('the front page files documents by front matter, then by folder', async () => {
  const page = await pageOf(
    {
      'a.md': '---\ncategory: [Legal, Other]\n---\nText',
      'legal/b.md': 'Text',
      'c/index.md': 'Text',
      'restricted/audit-reports/d.md': '---\nlisted: true\n---\nText',
    },
    '/',
  )
  expect(
    [...page.matchAll(/<h3>([^<]+) <span class="count">(\d)/g)].map(([, ...found]) => found),
  ).toEqual([
    ['Audit reports', '1'],
    ['General', '1'],
    ['Legal', '2'],
  ])
  expect(page).not.toMatch(/Certifications|Subprocessors|Request access/)
})

test('only a certification that is held, and has not expired, gets a tick', async () => {
  const page = await pageOf(
    {
      'certifications.csv':
        'name,status,expires\nA,Certified,2999-01-01\nB,Not certified,\nC,Certified,2001-01-01',
    },
    '/',
  )
  expect([...page.matchAll(/class="badge (\w+)"/g)].map(([, tone]) => tone)).toEqual([
    'good',
    'plain',
    'warn',
  ])
})

test.skipIf(lacksBrowser)(
  'a search opens at its passage, also without headings, and finds a locked title',
  async () => {
    const files = {
      'long.txt': `${'Nothing to see here at all.\n\n'.repeat(200)}Otters guard the keys.`,
      'restricted/a.md': '---\nlisted: true\n---\n# Otter audit\n\nHerons.',
    }
    const site = await visit(await startGated({ files }), { javaScriptEnabled: false })
    await site.page.goto('/')
    await site.send({ 'Search the documents': 'otter' }, 'Search')
    expect(await site.text()).toMatch(/2 results[^]*Otter audit[^]*Otters guard/)
    await site.press('Long')
    expect(await site.page.locator('mark').last().innerText()).toBe('Otters guard the keys.')
    await expect
      .poll(async () => (await site.page.locator('mark:target').boundingBox()).y)
      .toBeLessThan(400)
  },
)

test.skipIf(lacksBrowser).each(['#ffe600', '#000000', '#ff3b30'])(
  'the brand colour %s stays readable',
  async (color) => {
    const site = await visit(await startServer({ brand: { color } }))
    for (const path of ['/', '/?q=encryption', '/documents/privacy', '/sign-in']) {
      await site.page.goto(path)
      await site.audit()
    }
  },
)

test('the logo is served so that it cannot run, and a missing one stops start-up', async () => {
  const folder = await folderWith({ 'Logo.SVG': '<svg/>' })
  const logo = await (
    await startServer({ brand: { logo: join(folder, 'Logo.SVG') } })
  ).client.request('/auth/assets/logo')
  expect([
    await logo.text(),
    logo.headers.get('content-type'),
    logo.headers.get('content-security-policy'),
  ]).toEqual([
    '<svg/>',
    expect.stringContaining('image/svg+xml'),
    expect.stringContaining('sandbox'),
  ])
  await expect(startServer({ brand: { logo: join(folder, 'gone.png') } })).rejects.toMatchObject({
    code: 'invalid_config',
    message: expect.stringContaining('gone.png'),
  })
})
