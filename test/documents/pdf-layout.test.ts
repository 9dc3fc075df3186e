import { degrees, PDFDocument, StandardFonts } from '@cantoo/pdf-lib'
import { expect, test } from 'vitest'
import { pdfWith } from '../../scripts/fuzz/pdf.js'
import { readPdf } from '../../src/documents/readers/pdf.js'

const XS = [50, 130, 330, 500]
const HEADER = [['Ref'], ['Safeguard'], ['Finding']]
const KEYS = [['K-1'], ['Keys are replaced each', 'year by the team that', 'owns them.'], ['Met.']]
const LOGS = [['K-2'], ['Logs are kept.'], ['Not met: two days', 'were missing.']]
const LINES = [
  'Ref | Safeguard | Finding',
  'K-1 | Keys are replaced each year by the team that owns them. | Met.',
  'K-2 | Logs are kept. | Not met: two days were missing.',
]
const BAND = 'The company protects what it stores against loss, theft and change by anyone.'

/** Each page is drawn by a function of `text` and `rule`, in upright coordinates. */
async function read(pages, { path = 'a.pdf', title = '', isTurned = false } = {}) {
  const pdf = await PDFDocument.create()
  pdf.setTitle(title)
  const font = await pdf.embedFont(StandardFonts.Helvetica)
  const at = (x, y) => (isTurned ? { x: 800 - y, y: x } : { x, y })
  for (const draw of pages) {
    const page = pdf.addPage([800, 800])
    const rotate = degrees(isTurned ? 90 : 0)
    await draw({
      pdf,
      page,
      text: (text, x, y, size = 10) => page.drawText(text, { ...at(x, y), size, font, rotate }),
      rule: (x, y, toX, toY) => page.drawLine({ start: at(x, y), end: at(toX, toY) }),
    })
  }
  const reading = await readPdf(Buffer.from(await pdf.save()), path)
  return { ...reading, lines: reading.blocks.map(({ text }) => text) }
}

/** A row is a band's text, or the lines of each cell. A null cell is the one above it. */
const table =
  (rows, { rules = 'all', align = 0, byLine = false } = {}) =>
  ({ text, rule }) => {
    let top = 700
    for (const row of rows) {
      const cells = typeof row === 'string' ? [[row]] : row
      const height = Math.max(...cells.map((cell) => cell?.length ?? 0))
      const drawn = cells.flatMap((cell, column) =>
        (cell ?? []).map((line, at) => {
          const y = top - 14 - 12 * (at + align * (height - cell.length))
          return [line, XS[column] + 5, y]
        }),
      )
      for (const line of byLine ? drawn.sort((a, b) => b[2] - a[2]) : drawn) text(...line)
      const bottom = top - 12 * height - 10
      if (rules !== 'none') rule(XS[cells.findIndex(Boolean)], top, XS[3], top)
      if (rules === 'all')
        for (const x of cells.length > 1 ? XS : [XS[0], XS[3]]) rule(x, top, x, bottom)
      top = bottom
    }
    if (rules !== 'none') rule(XS[0], top, XS[3], top)
  }

const withMargins = (draw, number) => (tools) => {
  tools.text('Larkfield audit', 50, 770)
  draw(tools)
  tools.text('Private', 50, 30)
  tools.text(`Page ${number + 1}`, 450, 30)
}

const prose =
  (lines, x = 50) =>
  ({ text }) =>
    lines.forEach((line, at) => text(line, x, 700 - 12 * at))

test.each(
  ['all', 'across', 'none'].flatMap((rules) => [
    ...[0, 0.5, 1].map((align) => ({ rules, align })),
    { rules, byLine: true },
    { rules, isTurned: true },
  ]),
)('the rows of a table stay whole: %o', async (look) => {
  const { blocks, lines, warnings } = await read([table([HEADER, KEYS, LOGS], look)], look)
  expect([lines, warnings]).toEqual([LINES, []])
  expect(blocks.map(({ isHeader, columns }) => [isHeader, columns])).toEqual(
    [true, false, false].map((isHeader) => [isHeader, HEADER.flat()]),
  )
})

test.each(
  ['all', 'across', 'none'].flatMap((rules) => [
    [rules, [HEADER]],
    [rules, []],
  ]),
)(
  'a row that a page break parts is joined, with rules %s and the header %j',
  async (rules, again) => {
    const [start, rest] = [KEYS.with(1, KEYS[1].slice(0, 2)), [[], KEYS[1].slice(2), []]]
    const pages = [
      [HEADER, BAND, start],
      [...again, rest, LOGS],
      [...again, [['K-3'], [], ['Met.']]],
    ]
    const { blocks, lines } = await read(
      pages.map((rows) => table(rows, { rules })).map(withMargins),
    )
    expect(lines).toEqual([LINES[0], BAND, LINES[1], LINES[2], 'K-3 |  | Met.'])
    expect(blocks.slice(2)).toMatchObject([
      { page: 1, pageBreaks: [LINES[1].indexOf('owns')] },
      { page: 2, columns: HEADER.flat() },
      { page: 3, columns: HEADER.flat() },
    ])
  },
)

test.each(['all', 'across'])('a cell that spans rows is in each, with rules %s', async (rules) => {
  const { lines } = await read([table([HEADER, KEYS, LOGS.with(0, null)], { rules })])
  expect(lines.at(-1)).toBe(LINES[2].replace('K-2', 'K-1'))
})

test('a cell that spans rows is whole in each, though a page break parts it', async () => {
  const start = [['Keys are', 'kept in the'], ['Asked staff.'], ['Met.']]
  const rest = [['vault.'], ['Read the log.'], ['Met.']]
  const { lines } = await read([table([HEADER, start]), table([HEADER, rest])])
  expect(lines.slice(1)).toEqual(
    ['Asked staff.', 'Read the log.'].map((step) => `Keys are kept in the vault. | ${step} | Met.`),
  )
})

test('a header of two rows is one, also where a page repeats it', async () => {
  const header = [HEADER, [null, ['in words'], ['in May']]]
  const { lines } = await read([table([...header, KEYS]), table([...header, LOGS])])
  expect(lines).toEqual(LINES.with(0, 'Ref | Safeguard in words | Finding in May'))
})

test('the rest of a row is parted from repeated headings that have no line below them', async () => {
  const glued = HEADER.with(1, ['Safeguard', KEYS[1][2]])
  const start = KEYS.with(1, KEYS[1].slice(0, 2))
  const { lines } = await read([table([HEADER, start]), table([glued, LOGS])])
  expect(lines).toEqual(LINES)
})

test.each([
  ['with other numbers', (number) => `We read ${[7, 31, 12, 5][number]} tickets.`, 660],
  ['as a line of a paragraph', () => 'We read the tickets of', 688],
])('a sentence that opens each page %s is no header', async (_, opening, below) => {
  const teams = ['Sales', 'Legal', 'Support', 'Finance']
  const pages = teams.map((team, number) => ({ text }) => {
    text(opening(number), 50, 700)
    text(`${team} in full.`, 50, below)
  })
  const { lines } = await read(pages.map(withMargins))
  expect(lines.join(' ')).toBe(teams.map((team, at) => `${opening(at)} ${team} in full.`).join(' '))
})

test.each([
  ['Each third-', 'party tool', 'Each third-party tool'],
  ['It is de-', 'identified', 'It is de-identified'],
  ['A SaaS-', 'based tool', 'A SaaS-based tool'],
  ['A 30-', 'day term', 'A 30-day term'],
  ['Both short-', 'and long-term', 'Both short- and long-term'],
  ['Back-up plans need a back-', 'up', 'Back-up plans need a back-up'],
  ['One subprocessor or sub-', 'processor', 'One subprocessor or subprocessor'],
  ['We re-', 'port it', 'We report it'],
  ['It is audit-', 'able', 'It is auditable'],
  ['We run Kuber-', 'netes', 'We run Kubernetes'],
])('%s / %s is read as %s', async (first, second, whole) => {
  expect((await read([prose([first, second])])).lines).toEqual([whole])
})

test('a soft hyphen joins its word, though both parts are words', async () => {
  const map = '/Subtype/Type1/BaseFont/Helvetica/Encoding<</Differences[1/uni00AD]>>'
  const pdf = withFont(
    'BT /G 10 Tf 50 700 Td (We u\\001se Cloud\\001) Tj 0 -12 Td (flare.) Tj ET',
    map,
  )
  expect((await readPdf(pdf)).blocks).toMatchObject([{ text: 'We use Cloudflare.' }])
})

test('a row whose place is in doubt is reported', async () => {
  const { warnings } = await read([table([HEADER, KEYS]), table([KEYS.with(0, []), LOGS])])
  expect(warnings).toEqual([expect.stringMatching(/a row of a table.*\(page 2\)/)])
})

test.each([false, true])('two columns of prose are no table, drawn by line: %s', async (byLine) => {
  const left = [
    'Our staff are trained when they join us',
    'and once in every year after that, and',
    'each of them signs the rules of conduct.',
  ]
  const right = [
    'Visitors are met at the front door and',
    'are never left alone in any of the rooms',
    'in which the data of customers is kept.',
  ]
  const drawn = [left, right].flatMap((lines, column) =>
    lines.map((line, at) => [line, 50 + 220 * column, 700 - 12 * at]),
  )
  if (byLine) drawn.sort((a, b) => b[2] - a[2])
  const { lines } = await read([({ text }) => drawn.forEach((line) => text(...line))])
  expect(lines).toEqual([left.join(' '), right.join(' ')])
})

test.each([
  [['7.1 Scope', '7.1.1 All laptops are covered.', '7.2 Duties']],
  [['Staff must:', '(a) lock the screen;', '(b) report a loss; and', '(iv) return the laptop.']],
  [['The notice is given as is laid down in section\n4.2 Notices, and in no other way.']],
  [['The service is available in each month for\n99.9 percent of the time.']],
  [['Each request is answered in at most thirty\n(30) days from its arrival.']],
])('a clause starts a line, and a wrapped number does not: %j', async (clauses) => {
  const { lines } = await read([prose(clauses.join('\n').split('\n'))])
  expect(lines).toEqual(clauses.map((clause) => clause.replace('\n', ' ')))
})

test("a form's boxes keep their state, and its fields their values", async () => {
  const { lines } = await read([
    ({ pdf, page, text }) => {
      const form = pdf.getForm()
      for (const [name, y] of [
        ['Audited', 700],
        ['Insured', 680],
      ]) {
        text(name, 66, y)
        form.createCheckBox(name).addToPage(page, { x: 50, y: y - 1, width: 10, height: 10 })
      }
      form.getCheckBox('Audited').check()
      text('Owner:', 50, 640)
      for (const [value, x] of [
        ['Mara Voss', 90],
        ['Off the page', 900],
      ]) {
        const field = form.createTextField(value)
        field.setText(value)
        field.addToPage(page, { x, y: 636, width: 120, height: 14 })
      }
    },
  ])
  expect(lines).toEqual(['☒ Audited', '☐ Insured', 'Owner: Mara Voss'])
})

/** With a second font, /G. PDF.js finds the objects again, though their offsets have changed. */
function withFont(operators, font) {
  const file = pdfWith(operators).toString('latin1')
  return Buffer.from(file.replace('/Font<<', `/Font<</G<<${font}>>`), 'latin1')
}

test('the boxes of a font of signs keep their state', async () => {
  const pdf = withFont(
    'BT /G 12 Tf 50 700 Td (\\376) Tj /F 12 Tf ( Yes ) Tj /G 12 Tf (\\250) Tj /F 12 Tf ( No) Tj ET',
    '/Subtype/TrueType/BaseFont/Wingdings',
  )
  expect((await readPdf(pdf)).blocks).toMatchObject([{ text: '☒ Yes ☐ No' }])
})

test('text whose font does not name its letters is left out, and so is a large picture', async () => {
  const font =
    '/Subtype/Type0/BaseFont/X/Encoding/Identity-H/DescendantFonts[<</Subtype/CIDFontType2/BaseFont/X/FontDescriptor<</FontName/X>>/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)>>>>]'
  const operators = `BT /F 12 Tf 50 700 Td (Plain words.) Tj /G 12 Tf 0 -30 Td <${'0037004b00480003'.repeat(5)}> Tj ET 500 0 0 400 50 50 cm /I Do`
  expect(await readPdf(withFont(operators, font))).toMatchObject({
    blocks: [{ text: 'Plain words.' }],
    warnings: [
      expect.stringMatching(/font.*\(page 1\)/),
      expect.stringMatching(/pictures.*\(page 1\)/),
    ],
  })
})

test.each([
  ['x.pdf', 'Backup Standard', 'Backup Standard'],
  ['docs/backup-standard-v2.pdf', 'Microsoft Word - backup standard.doc', 'Backup Standard'],
  ['Restore plan.pdf', 'Restore Plan', 'Restore Plan'],
  ['x.pdf', 'Letter template', undefined],
])('the title of %s, whose field says %s, is %s', async (path, title, expected) => {
  const cover = ({ text }) => {
    text('Larkfield Ltd', 50, 700, 28)
    text('Backup Standard', 50, 650, 18)
    text('Copies are made each night, and are kept for a month.', 50, 600)
  }
  expect((await read([cover], { path, title })).title).toBe(expected)
})
