import JSZip from 'jszip'
import { expect, test } from 'vitest'
import { readDocx } from '../../src/documents/readers/docx.js'
import { outline } from '../support/blocks.js'

const tag = (name, ...inner) => `<w:${name}>${inner.join('')}</w:${name.split(' ')[0]}>`
const val = (name, value) => `<w:${name} w:val="${value}"/>`
const run = (text, properties = '') => tag('r', tag('rPr', properties), tag('t', text))
const p = (content, properties = '') =>
  tag('p', tag('pPr', properties), content.startsWith('<') ? content : run(content))
const cell = (content, properties = '') => tag('tc', tag('tcPr', properties), p(content))
const row = (...cells) => tag('tr', ...cells.map((one) => (one.startsWith('<') ? one : cell(one))))
const style = (id, ...inner) => tag(`style w:styleId="${id}"`, ...inner)
const numbered = (id, depth = 0) => tag('numPr', val('ilvl', depth), val('numId', id))
const level = (depth, format, text, more = '') =>
  tag(`lvl w:ilvl="${depth}"`, val('start', 1), val('numFmt', format), val('lvlText', text), more)
const list = (id, ...levels) =>
  tag(`abstractNum w:abstractNumId="${id}"`, ...levels) +
  tag(`num w:numId="${id}"`, val('abstractNumId', id))
const mark = (type, inner = '') => tag('r', tag(`fldChar w:fldCharType="${type}"`, inner))
const field = (code, result, form = '') =>
  mark('begin', form && tag('ffData', form)) +
  tag('r', tag('instrText', code)) +
  mark('separate') +
  result +
  mark('end')
const control = (properties, content) =>
  tag('sdt', tag('sdtPr', properties), tag('sdtContent', content))
const link = (id, type, target) => `<Relationship Id="${id}" Type="a/${type}" Target="${target}"/>`

async function read(body, { styles = '', numbering = '', notes = '', title = '' } = {}) {
  const zip = new JSZip()
    .file('word/document.xml', tag('document', tag('body', ...body)))
    .file('word/styles.xml', styles)
    .file('word/numbering.xml', numbering)
    .file('word/footnotes.xml', tag('footnotes', notes))
    .file('core.xml', `<dc:title>${title}</dc:title>`)
    .file('_rels/.rels', link('a', 'core-properties', 'core.xml'))
    .file(
      'word/_rels/document.xml.rels',
      link('png', 'image', 'media/a.png') + link('emf', 'image', 'media/b.emf'),
    )
  return readDocx(await zip.generateAsync({ type: 'nodebuffer' }))
}

test('boxes and fields show their state, and prompts are left out', async () => {
  const wingdings = '<w:rFonts w:ascii="Wingdings"/>'
  const entries = val('listEntry', 'Choose one') + val('listEntry', 'Oslo')
  const reading = await read(
    [
      p(
        control('<w14:checkbox><w14:checked w14:val="1"/></w14:checkbox>', run('X')) + run('SOC 2'),
      ),
      p(
        field('FORMCHECKBOX', '', tag('checkBox', val('default', 1), val('checked', 0))) +
          run('HIPAA'),
      ),
      p(field('FORMCHECKBOX', '', tag('checkBox', val('default', 1))) + run('C5')),
      p(
        tag('r', '<w:sym w:font="Wingdings" w:char="F0FE"/>') +
          run(' Yes ') +
          run('\uf0a8', wingdings) +
          run(' No'),
      ),
      p('TISAX', numbered(1)),
      p(run('Site: ') + field('FORMDROPDOWN', '', tag('ddList', val('result', 1), entries))),
      p(run('Spare: ') + field('FORMDROPDOWN', '', tag('ddList', entries))),
      p(run('Owner: ') + control('<w:showingPlcHdr/>', run('Name of the owner'))),
    ],
    { numbering: list(1, level(0, 'bullet', '\uf06f', tag('rPr', wingdings))) },
  )
  expect(outline(reading)).toEqual([
    '☒ SOC 2',
    '☐ HIPAA',
    '☒ C5',
    '☒ Yes ☐ No',
    '- ☐ TISAX',
    'Site: Oslo',
    'Spare:',
    'Owner:',
  ])
  expect(reading.warnings).toEqual([expect.stringMatching(/not filled in/)])
})

test('headings and clauses have the numbers that Word draws', async () => {
  const styles =
    style('a', val('name', 'Überschrift 1'), tag('pPr', tag('numPr', val('numId', 1)))) +
    style('b', val('basedOn', 'a'), tag('pPr', val('outlineLvl', 1))) +
    style('c', val('basedOn', 'b'))
  const numbering =
    list(
      1,
      level(0, 'upperRoman', 'Part %1'),
      level(1, 'decimal', '%1.%2', val('pStyle', 'b') + '<w:isLgl/>'),
      level(2, 'lowerLetter', '(%3)'),
    ) +
    list(2, level(0, 'decimal', '%1.')) +
    tag(
      'num w:numId="3"',
      val('abstractNumId', 2),
      tag('lvlOverride w:ilvl="0"', val('startOverride', 7)),
    )
  const [a, c, clause] = [val('pStyle', 'a'), val('pStyle', 'c'), numbered(1, 2)]
  const body = [
    a,
    c,
    clause,
    clause,
    a,
    c,
    clause,
    a + numbered(0),
    numbered(2),
    numbered(3),
    numbered(3),
  ]
  expect(
    outline(
      await read(
        body.map((one) => p('x', one)),
        { styles, numbering },
      ),
    ),
  ).toEqual([
    '# Part I x',
    '## 1.1 x',
    '(a) x',
    '(b) x',
    '# Part II x',
    '## 2.1 x',
    '(a) x',
    '# x',
    '1) x',
    '7) x',
    '8) x',
  ])
})

test('a whole clause in a heading’s style is a paragraph', async () => {
  const clause = 'The supplier reports each breach to the customer within two working days.'
  const body = ['Breaches', clause].map((text) => p(text, val('pStyle', 'Heading2')))
  expect(outline(await read(body))).toEqual(['## Breaches', clause])
})

test('a table keeps its merged cells, and its headings after a page break', async () => {
  const styles = style('t', tag('tblStylePr w:type="firstRow"', tag('rPr', '<w:b/>')))
  const { blocks } = await read(
    [
      tag(
        'tbl',
        tag('tblPr', val('tblStyle', 't')),
        row('Site', 'Days'),
        row(cell('Oslo', val('vMerge', 'restart')), '1'),
        row(cell('', '<w:vMerge/>'), '2'),
      ),
      p(tag('r', '<w:br w:type="page"/>')),
      tag('tbl', row('Lima', '3')),
      p(''),
      tag('tbl', row('Owner', 'Legal'), row('Review', 'Yearly')),
      tag('tbl', row(tag('trPr', '<w:tblHeader/>'), 'Key', 'Bits'), row('AES', '256')),
    ],
    { styles },
  )
  expect(blocks.map(({ text, columns }) => `${text} (${columns})`)).toEqual([
    'Site | Days (Site,Days)',
    'Oslo | 1 (Site,Days)',
    'Oslo | 2 (Site,Days)',
    'Lima | 3 (Site,Days)',
    'Owner | Legal ()',
    'Review | Yearly ()',
    'Key | Bits (Key,Bits)',
    'AES | 256 (Key,Bits)',
  ])
})

test('notes, text boxes and results of fields are read, and what is unseen is reported', async () => {
  const box = tag('txbxContent', p('Boxed.'))
  const reading = await read(
    [
      p(
        run('See ') +
          field('REF a', run('4.1')) +
          tag('r', '<w:footnoteReference w:id="5"/>', '<w:commentReference/>'),
      ),
      p(
        tag(
          'r',
          `<mc:AlternateContent><mc:Choice>${tag('drawing', box)}</mc:Choice><mc:Fallback>${tag('pict', box)}</mc:Fallback></mc:AlternateContent>`,
        ),
      ),
      p('Guidance.', val('pStyle', 'note')),
      p(tag('ins', run('New.')) + tag('del', run('Old.')) + run('Wrong.', '<w:strike/>')),
      p(tag('r', tag('drawing', '<c:chart/>'))),
    ],
    {
      styles: style('note', val('basedOn', 'unseen')) + style('unseen', tag('rPr', '<w:vanish/>')),
      notes: tag('footnote w:id="5"', p('Noted.')) + tag('footnote w:id="6"', p('Orphan.')),
    },
  )
  expect(outline(reading)).toEqual(['See 4.1[1]', 'Boxed.', 'New.', '[1] Noted.'])
  expect(reading.warnings).toEqual(
    [/comments/, /hidden/, /tracked/, /struck/, /charts/].map((one) => expect.stringMatching(one)),
  )
})

test('pictures and bookmarks are kept, but not what is cropped or Word’s own', async () => {
  const picture = (id, crop = '') =>
    p(
      tag(
        'r',
        tag(
          'drawing',
          `<wp:inline><wp:docPr descr="Map"/><pic:blipFill><a:blip r:embed="${id}"/>${crop}</pic:blipFill></wp:inline>`,
        ),
      ),
    )
  const bookmarks = ['sites', '_GoBack', '_Toc1'].map(
    (name) => `<w:bookmarkStart w:name="${name}"/>`,
  )
  const { blocks, warnings } = await read([
    p(bookmarks.join('') + run('Here')),
    picture('png'),
    picture('png', '<a:srcRect l="900"/>'),
    picture('emf'),
  ])
  expect(blocks).toEqual([
    { kind: 'paragraph', text: 'Here', anchors: ['sites'] },
    { kind: 'paragraph', text: '', images: [{ at: 0, src: 'word/media/a.png', alt: 'Map' }] },
  ])
  expect(warnings).toEqual([expect.stringMatching(/cropped/), expect.stringMatching(/EMF/)])
})

test.each([
  [val('pStyle', 'Title'), 'Template', 'Key policy'],
  ['', 'key policy', 'Key policy'],
  ['', 'Template', undefined],
])('a line with %j and the property %j gives the title %j', async (properties, title, expected) => {
  expect((await read([p('Acme'), p('Key policy', properties)], { title })).title).toBe(expected)
})
