import { symlink } from 'node:fs/promises'
import { join } from 'node:path'
import fc from 'fast-check'
import iconv from 'iconv-lite'
import { describe, expect, test } from 'vitest'
import { splitSentences } from '../../src/core/text/sentences.js'
import { readFiles, readFolder, readOne } from '../support/documents.js'
import { folderWith } from '../support/files.js'

describe('a file', () => {
  test.each([
    ['privacy/index.md', 'privacy', 'Privacy', 'public'],
    ['index.md', 'index', 'Index', 'public'],
    [
      'Legal/Data Processing (2024).MD',
      'legal-data-processing-2024',
      'Data Processing (2024)',
      'public',
    ],
    ['Se\u0301curite\u0301.txt', 'sécurité', 'Sécurité', 'public'],
    ['members/faq.markdown', 'members-faq', 'Faq', 'members'],
    ['Restricted/deep/audit.md', 'restricted-deep-audit', 'Audit', 'restricted'],
    ['restricted.md', 'restricted', 'Restricted', 'public'],
  ])('%s is %s, titled %s, and %s', async (path, id, title, visibility) => {
    expect((await readOne('Some text.', path)).document).toMatchObject({ id, title, visibility })
  })

  test('that opens with "Introduction" is titled by its name', async () => {
    expect((await readOne('# Introduction\n\nText.', 'key-policy.md')).document.title).toBe(
      'Key policy',
    )
  })

  const CLEAN =
    '---\ntitle: Café “rules”\nvisibility: members\n---\n# Prices\n\nIt costs €5 – déjà vu.\n'
  test.each([
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['UTF-16', iconv.encode(CLEAN, 'utf-16le', { addBOM: true })],
    ['unmarked UTF-16', iconv.encode(CLEAN, 'utf-16be')],
    ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
    [
      'one Windows-1252 byte',
      Buffer.concat([Buffer.from(CLEAN.slice(0, -6)), Buffer.of(0xe0), Buffer.from(' vu.')]),
    ],
    ['no-break spaces', CLEAN.replaceAll(' ', '\u00a0')],
    ['decomposed accents', CLEAN.normalize('NFD')],
    ['blank lines first, and spaces last', `\n\n${CLEAN.replaceAll('\n', ' \n')}`],
    ['no opening ---', CLEAN.slice(4)],
    ['capitalised fields', CLEAN.replace('visibility: members', 'Visibility: Members')],
  ])('saved with %s reads like a clean one', async (_how, content) => {
    expect((await readOne(content)).document).toMatchObject({
      title: 'Café “rules”',
      visibility: 'members',
      text: 'Prices\n\nIt costs €5 – déjà vu.',
    })
  })

  test('takes its id and url from front matter, and the stricter visibility', async () => {
    const outcomes = await readFiles({
      'members/a.md': '---\nid: 2024\nurl: https://acme.example/a\nvisibility: public\n---\nText.',
      'members/b.md': '---\nvisibility: restricted\n---\nText.',
    })
    expect(outcomes.map(({ document }) => document)).toMatchObject([
      { id: '2024', url: 'https://acme.example/a', visibility: 'members' },
      {
        id: 'members-b',
        url: 'http://localhost/documents/members-b',
        visibility: 'restricted',
      },
    ])
  })

  test.each([
    ['---\nvisibility: secret\n---\nText.', /"secret" is not one of/],
    ['---\nvisibility:\n---\nText.', /"" is not one of/],
    ['---\nvisibility: [members]\n---\nText.', /not a single line/],
    ['---\nvisibilty: restricted\n---\nText.', /misspelt/],
    ['---\nvisibility:restricted\n---\nText.', /not a list of/],
    ['---\nvisibility: restricted\nVisibility: public\n---\nText.', /twice/],
    ['---\ntitle: a: b\n---\nText.', /line 1 of its front matter is not valid YAML/],
    ['---\nvisibility: restricted\n\nText.', /no closing/],
    ['+++\nvisibility = restricted\n+++\nText.', /line 1 of its front matter is not valid TOML/],
    ['# Audit\n---\nvisibility: restricted\n---\nText.', /outside of front matter/],
    ['---\nurl: "javascript:alert(1)"\n---\nText.', /url/],
    ['---\nid: ../x\n---\nText.', /its id/],
    ['---\ndraft: true\n---\nText.', /draft/],
    [iconv.encode('Data is kept in 北京.', 'gbk'), /may be .*GBK.*save it as UTF-8/],
    ['---\nAccess: restricted\n---\nText.', /only visibility says who may read it/],
    ['<!-- Nothing yet -->', /no text/],
    ['PK\x03\x04\0\0binary binary', /binary/],
  ])('%j is not published', async (content, problem) => {
    expect(await readOne(content)).toMatchObject({
      documentIds: [],
      problem: expect.stringMatching(problem),
    })
  })
})

describe('a folder', () => {
  test('reports what it cannot serve, passes over clutter, and serves the rest', async () => {
    const folder = await folderWith({
      'a.md': '---\nvisibility: restricted\n---\nHidden twin.',
      'b.txt': '---\nid: a\n---\nOpen twin.',
      'huge.txt': Buffer.alloc(25 * 2 ** 20 + 1, 'a'),
      'logo.png': 'x',
      'restricted/audit.md': 'Secret.',
      ...Object.fromEntries(
        ['.hidden.md', '~$lock.md', 'b.md~', '.git/c.md'].map((name) => [name, 'Clutter.']),
      ),
    })
    await symlink(join(folder, 'restricted/audit.md'), join(folder, 'shortcut.md'))
    await symlink(
      join(await folderWith({ 'x.md': 'Outside.' }), 'x.md'),
      join(folder, 'outside.md'),
    )
    await symlink(folder, join(folder, 'loop'))

    const summary = (await readFolder(folder)).map(({ path, problem, document }) => [
      path,
      problem ?? document.visibility,
    ])
    expect(Object.fromEntries(summary)).toEqual({
      'a.md': 'its id "a" is already that of b.txt',
      'b.txt': 'public',
      'huge.txt': 'it is larger than 25 MB',
      'logo.png': expect.stringMatching(/^only \.md/),
      'outside.md': expect.stringContaining('outside the folder'),
      'restricted/audit.md': 'restricted',
      'shortcut.md': 'restricted',
    })
  })
})

describe('text', () => {
  test.each([
    [
      'markup',
      'We **never**\n[sell](https://x.example) it &amp; `rent` it.',
      'We never sell it & rent it.',
    ],
    [
      'hidden parts',
      'A<!-- no --> b ~~no~~<span hidden>no</span>.\n\n<script>no</script>\n\n<div style="display: none">\n\nno\n\n</div>\n\n{% comment %}no{% endcomment %}',
      'A b .',
    ],
    ['a table of contents', '- [Keys](#keys)\n- See [keys](#keys)', 'See keys'],
    [
      'template tags',
      '{% note %}Mail {{ site.email }} or {% data contact %}.{% endnote %}',
      'Mail {{ site.email }} or {% data contact %}.',
    ],
    [
      'an HTML table',
      '<table><tr><td><b>Risk</b><td><b>Means</b><tr><td>High<td><ul><li>Loss<li>Theft</ul></table>',
      'Risk | Means\nHigh | Loss; Theft',
    ],
    [
      'a grid table',
      '+---+---+\n| A | B |\n+===+===+\n| x | y |\n| z |   |\n+---+---+\nAfter.',
      'A | B\nx z | y\n\nAfter.',
    ],
    ['a placeholder as a link target', 'Ask [support]({{ site.mail }}).', 'Ask support.'],
    ['a rule at the top', '---\n\nJust text.', 'Just text.'],
  ])('of Markdown with %s is what a reader sees', async (_what, source, text) => {
    expect((await readOne(source)).document.text).toBe(text)
  })

  test('is split by heading, with the trail and a distinct anchor', async () => {
    const { document } = await readOne(
      'Intro.\n\n### A\n\nOne.\n\n#### Scope\n\nTwo.\n\n### B {#own}\n\nThree.\n\n#### Scope\n\nFour.',
    )
    expect(
      document.passages.map(({ headings, url, text }) => [
        headings.join('>'),
        new URL(url).hash,
        text,
      ]),
    ).toEqual([
      ['', '', 'Intro.'],
      ['A', '#a', 'One.'],
      ['A>Scope', '#scope', 'Two.'],
      ['B', '#own', 'Three.'],
      ['B>Scope', '#scope-1', 'Four.'],
    ])
  })

  test('of a plain file keeps its symbols, joins wrapped lines and finds its headings', async () => {
    const source =
      'Policy\n======\n\nWe keep <logs> and *metrics* for a year, unless the law of\nGermany says more.\n\nBACKUPS\n- Daily\n- Weekly\n'
    const { document } = await readOne(source.replaceAll('\n', '\r'), 'a.txt')
    expect(document.passages.map(({ headings, text }) => [headings, text])).toEqual([
      [['Policy'], 'We keep <logs> and *metrics* for a year, unless the law of Germany says more.'],
      [['Policy', 'BACKUPS'], 'Daily\nWeekly'],
    ])
  })

  test('is split into sentences that are short and lose no character', () => {
    const unit = fc.constantFrom(
      'Word',
      'word ',
      '. ',
      'U.S. ',
      '? ',
      '。',
      '🔒'.repeat(400),
      'x'.repeat(800),
      '; ',
    )
    fc.assert(
      fc.property(fc.string({ unit, maxLength: 30 }), (text) => {
        const sentences = splitSentences(text).map(({ start, end }) => text.slice(start, end))
        expect(sentences.join('').replaceAll(' ', '')).toBe(text.replaceAll(' ', ''))
        expect(
          sentences.filter((sentence) => sentence.length > 700 || !sentence.isWellFormed()),
        ).toEqual([])
      }),
    )
  })
})
