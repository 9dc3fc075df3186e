import { expect, test } from 'vitest'
import { readHtml } from '../../src/documents/readers/html.js'
import { readMarkdown } from '../../src/documents/readers/markdown.js'
import { readWebPage } from '../../src/documents/readers/web-page.js'
import { outline } from '../support/blocks.js'

const table = (...rows) => `<table>${rows.map((row) => `<tr>${row}</tr>`).join('')}</table>`

test.each([
  [
    'cells that span rows',
    table('<th>Site<th>Kind', '<td rowspan=2>Oslo<td>Hot', '<td>Cold'),
    ['^Site | Kind', 'Oslo | Hot', 'Oslo | Cold'],
  ],
  [
    'cells that span columns',
    table('<th>A<th>B<th>C', '<td colspan=2>Sum<td>9', '<td>SSO<td colspan=2>Yes'),
    ['^A | B | C', 'Sum |  | 9', 'SSO | Yes | Yes'],
  ],
  [
    'a header of two rows',
    table('<th rowspan=2>Tier<th colspan=2>Goal', '<th>RTO<th>RPO', '<td>1<td>2<td>3'),
    ['^Tier | Goal / RTO | Goal / RPO', '1 | 2 | 3'],
  ],
  [
    'a plain header of two rows',
    table('<td rowspan=2>Tier<td colspan=2>Goal', '<td>RTO<td>RPO', '<td>1<td>2<td>3'),
    ['^Tier | Goal / RTO | Goal / RPO', '1 | 2 | 3'],
  ],
  [
    'a bold first pair',
    table('<td><b>Version</b><td><b>2.1</b>', '<td><b>Owner</b><td>Legal'),
    ['Version | 2.1', 'Owner | Legal'],
  ],
  [
    'a shaded header',
    table('<td bgcolor=#ccc>A<td bgcolor=#ccc>B', '<td>1<td>2'),
    ['^A | B', '1 | 2'],
  ],
  [
    'stripes',
    table(
      '<td bgcolor=#ccc>1<td bgcolor=#ccc>2',
      '<td>3<td>4',
      '<td bgcolor=#ccc>5<td bgcolor=#ccc>6',
    ),
    ['1 | 2', '3 | 4', '5 | 6'],
  ],
  [
    'keys and values',
    table('<th>Owner<td>Legal', '<th>Review<td>Yearly'),
    ['Owner | Legal', 'Review | Yearly'],
  ],
  [
    'bands and a repeated header',
    table(
      '<th colspan=2>Vendors',
      '<th>A<th>B',
      '<td>1<td>2',
      '<td colspan=2>Asia',
      '<th>A<th>B',
      '<td>3<td>4',
    ),
    ['Vendors', '^A | B', '1 | 2', 'Asia', '3 | 4'],
  ],
  [
    'several entries in a cell',
    table('<td>x<td><p>Oslo<p>Lima.</p><ol><li>One<li>Two</ol>Rome<br>Bern and<br>beyond'),
    ['x | Oslo; Lima. 1. One; 2. Two; Rome; Bern and beyond'],
  ],
  [
    'a table in a cell',
    table('<th>A<th>B', `<td>x<td>${table('<th>Site<th>Days', '<td>Oslo<td>3', '<td>Lima<td>4')}`),
    ['^A | B', 'x | Site: Oslo, Days: 3; Site: Lima, Days: 4'],
  ],
  [
    'prose laid out in it',
    table('<td>Logo<td><h2>Keys</h2><p>They rotate.'),
    ['Logo', '## Keys', 'They rotate.'],
  ],
  [
    'a caption and hidden cells',
    '<table><caption>Sites</caption><tr><td>a<td hidden>b<td style="visibility:hidden">c<td>d',
    ['Sites', 'a |  | d'],
  ],
  [
    'roles',
    '<div role=table><div role=row><i role=columnheader>A</i><i role=columnheader>B</i></div><div><div role=row><p role=cell>1</p><p role=cell>2</p></div></div></div>',
    ['^A | B', '1 | 2'],
  ],
  [
    'icons',
    table(
      '<td>SSO<td><img src=y.png alt=Yes><td><svg aria-label=No></svg><td><i class="fa fa-check" aria-hidden=true></i>',
    ),
    ['SSO | Yes | No | ✓'],
  ],
])('a table with %s keeps its meaning', (_what, html, lines) => {
  expect(outline(readHtml(html))).toEqual(lines)
})

test('spans that would fill the memory are refused', () => {
  const html = table('<td colspan=999 rowspan=0>x'.repeat(50), ...Array(500).fill('<td>y'))
  expect(() => readHtml(html)).toThrow(/too long for all that it spans/)
})

test('boxes and fields show their state', () => {
  const html = `<p><input type=checkbox checked>Yes <input type=radio>No<input type=hidden value=x>
    <p>In <select><option>EU<option selected>US</select> for <input value=9 placeholder=0> days<input placeholder=Name>
    <ul class=inline-task-list><li class=checked><p>Audit</p><li>Drill</ul>
    <ul><li><div class="checkbox checkbox-off"></div> <span>Scan</span></ul>`
  expect(outline(readWebPage(html))).toEqual([
    '☒ Yes ☐ No',
    'In US for 9 days',
    '- ☒ Audit',
    '- ☐ Drill',
    '- ☐ Scan',
  ])
  expect(outline(readMarkdown('- [x] Audit\n- [ ] Drill [x]\n- `[x]` Code'))).toEqual([
    '- ☒ Audit',
    '- ☐ Drill [x]',
    '- [x] Code',
  ])
})

test.each([
  [
    'Confluence',
    `<ol id=breadcrumbs><li><a href=i>Ops : EU</a></ol><h1><span id=title-text>Ops : EU : Backups</span></h1><div class=page-metadata>By Kim</div>
    <div id=main-content class=wiki-content><div class=toc-macro>Top</div><p>Daily.</div><h2 id=attachments>Attachments:</h2><h2 id=comments class=pageSectionTitle>Comments:</h2><p>Untrue.`,
    ['its comments are left out'],
  ],
  [
    'Google Docs',
    `<style>.c2{text-decoration:line-through}</style><p class="c1 title">Backups<p>Daily.<span class=c2>Never.</span><sup><a href=#cmnt1>[a]</a></sup></p><div><p><a href=#cmnt_ref1>[a]</a>Untrue.</div>`,
    ['its comments are left out', 'its struck-out text is left out'],
  ],
  [
    'Word',
    `<p class=MsoTitle>Backups<p class=MsoToc1>Daily 1<p>Daily.</p><div style='mso-element:comment-list'><p>Untrue.</div>`,
    ['its comments are left out'],
  ],
  [
    'Sphinx',
    `<p>Menu</p><div role=main><h1>Backups<a class=headerlink href=#b>¶</a></h1><p>Daily.</div>`,
    [],
  ],
  [
    'WordPress',
    `<header><h1><a href=/>Acme</a></h1></header><article><header><h1>Backups</h1><div class=entry-meta>By Kim</div></header><p class="cookie-policy comments">Daily.</article>
    <div class=comments-area>Reply</div><div id=cookie-notice><button>OK</button>Cookies</div><footer><iframe></iframe><p hidden>Acme</footer>`,
    [],
  ],
])('of a page from %s, the title and content alone are read', (_producer, html, warnings) => {
  const page = readWebPage(html)
  expect([outline(page), page.warnings]).toEqual([['# Backups', 'Daily.'], warnings])
})

test('what only looks like a site’s furniture is kept', () => {
  const html = `<header><p>In force from May.</header><section id=cookie-notice><h2 id=comments>Comments</h2>
    <button aria-expanded=false>Who reads them?</button><p class=footer-note>Legal.</section>`
  expect(outline(readWebPage(html))).toEqual([
    'In force from May.',
    '## Comments',
    'Who reads them?',
    'Legal.',
  ])
})

test('Word’s and Google’s ways to write boxes and bold type are understood', () => {
  const html = `<style>.c1{font-weight:700}</style>${table('<td><span class=c1>A</span><td><span class=c1>B</span>', '<td>1<td>2')}
    <p style='mso-list:l0 level1'><span style='font-family:Wingdings'><span>q<span>&nbsp;</span></span></span>Drill`
  expect(outline(readWebPage(html))).toEqual(['^A | B', '1 | 2', '- ☐ Drill'])
})

test('every tab is read, under its label', () => {
  const html = `<div><ul role=tablist><li role=tab>EU<li role=tab>US</ul><div><div role=tabpanel>Oslo</div><div role=tabpanel hidden>Ohio</div></div></div>`
  expect(outline(readWebPage(html))).toEqual(['EU', 'Oslo', 'US', 'Ohio'])
})

test('blocks have their visible anchors and pictures', () => {
  const html = `<a name=old></a><h2 id=keys><a name=keys></a>Keys</h2><p id=p>See <img src=a.png alt=A> here<img hidden id=no src=b.png></p>
    <p><img src=c.png></p>${table('<td><td id=c><b>x</b><img src=d.png>')}`
  expect(readHtml(html).blocks).toMatchObject([
    { anchor: 'keys', anchors: ['old'] },
    { text: 'See here', anchors: ['p'], images: [{ at: 4, src: 'a.png', alt: 'A' }] },
    { kind: 'paragraph', text: '', images: [{ at: 0, src: 'c.png' }] },
    { text: '| x', anchors: ['c'], spans: [{ start: 2, end: 3 }], images: [{ at: 3 }] },
  ])
})

test.each([
  ['<p>A<iframe></iframe><iframe></iframe>', /frames/],
  ['<p>A<video></video>', /videos/],
  ['<p>A<span hidden>B</span>', /hidden text/],
  ['<p>Loading</p><div id=root></div><script src=a.js></script>', /scripts/],
])('%s has one warning', (html, warning) => {
  expect(readWebPage(html).warnings).toEqual([expect.stringMatching(warning)])
})
