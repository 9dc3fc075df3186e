import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import * as word from 'docx'
import iconv from 'iconv-lite'
import JSZip from 'jszip'
import { PDFDocument, PDFHexString, StandardFonts } from '@cantoo/pdf-lib'
import { expect, onTestFinished, test } from 'vitest'
import { createFileParser } from '../../src/documents/readers/parser.js'
import { readFiles, readOne } from '../support/documents.js'
import { folderWith } from '../support/files.js'
import { startServer } from '../support/server.js'

const SENTENCE =
  'We notify each affected customer within 48 hours of confirming a breach, in the café too.'

async function pdfOf(pages, change) {
  const pdf = await PDFDocument.create()
  const font = await pdf.embedFont(StandardFonts.Helvetica)
  for (const [number, lines] of pages.entries()) {
    const page = pdf.addPage()
    if (lines.length > 0)
      lines.push(['Acme Confidential', 820, 9], [`Page ${number + 1} of ${pages.length}`, 30, 9])
    for (const [text, y, size = 11] of lines) page.drawText(text, { x: 50, y, size, font })
  }
  change?.(pdf.context)
  return pdf.save({ useObjectStreams: false })
}

const PLAN_PDF = () =>
  pdfOf([
    [
      ['Plan', 760, 22],
      ['Notice', 720, 15],
      ['We notify each affected cus-', 700],
      ['tomer within 48 hours of', 686],
    ],
    [
      ['confirming a breach, in the café too.', 760],
      ['Roles', 720, 15],
      ['• Lead', 700],
    ],
    [['• Scribe', 760]],
  ])

function planDocx() {
  const run = (text, more) => new word.TextRun({ text, ...more })
  const deleted = new word.DeletedTextRun({
    text: ' Or never.',
    id: 1,
    author: 'A',
    date: '2026-01-01T00:00:00Z',
  })
  const children = [
    { text: 'Plan', heading: word.HeadingLevel.TITLE },
    { text: 'Notice', heading: word.HeadingLevel.HEADING_2 },
    { children: [run(SENTENCE), run(' Unless it is awkward.', { vanish: true }), deleted] },
    { text: 'Roles', heading: word.HeadingLevel.HEADING_2 },
    ...['Lead', 'Scribe'].map((text) => ({ text, bullet: { level: 0 } })),
  ].map((options) => new word.Paragraph(options))
  return word.Packer.toBuffer(new word.Document({ sections: [{ children }] }))
}

const PLAN_HTML = `<!doctype html><meta charset="windows-1252"><title>Plan | Acme</title>
<style>.todo { display: none } @media print { .web { display: none } }</style>
<nav><a href="/">Home</a></nav><p>Sign up today!</p>
<main><h1>Plan</h1><h2>Notice</h2><p class="web">${SENTENCE}</p><p class="todo">Ask legal.</p><!-- draft -->
<script>track()</script><h2>Roles</h2><ul><li>Lead<li>Scribe</ul></main><footer>© Acme</footer>`

test('one plan reads alike as Markdown, HTML, PDF and Word', async () => {
  const outcomes = await readFiles({
    'a.md': `# Plan\n\n## Notice\n\n${SENTENCE}\n\n## Roles\n\n- Lead\n- Scribe`,
    'b.HTML': iconv.encode(PLAN_HTML, 'windows-1252'),
    'Plan d’été.PDF': await PLAN_PDF(),
    'd.docx': await planDocx(),
  })
  expect(outcomes).toHaveLength(4)
  for (const { path, document, warnings } of outcomes) {
    const passages = document.passages.map(({ headings, text }) => [headings.join('>'), text])
    expect([document.title, passages, warnings], path).toEqual([
      'Plan',
      [
        ['Plan>Notice', SENTENCE],
        ['Plan>Roles', 'Lead\nScribe'],
      ],
      {
        'b.HTML': [expect.stringMatching(/hidden text/)],
        'd.docx': [expect.stringMatching(/hidden text/), expect.stringMatching(/tracked changes/)],
      }[path] ?? [],
    ])
  }
})

test('a page is read in the encoding that it declares, and takes its level from its head', async () => {
  const page =
    '<meta charset="shift_jis"><meta name="visibility" content="members"><title>方針</title><p>暗号化します。'
  expect((await readOne(iconv.encode(page, 'shift_jis'), 'a.html')).document).toMatchObject({
    title: '方針',
    text: '暗号化します。',
    visibility: 'members',
  })
})

test('a scanned, encrypted or corrupt file is reported by name and cause, and the rest are served', async () => {
  const hash = PDFHexString.of('ab'.repeat(32))
  const encrypt = (context) => {
    context.trailerInfo.Encrypt = context.register(
      context.obj({ Filter: 'Standard', V: 1, R: 2, P: -4, O: hash, U: hash }),
    )
    context.trailerInfo.ID = context.obj([hash, hash])
  }
  const bomb = new JSZip().file('word/document.xml', Buffer.alloc(101 * 2 ** 20))
  const outcomes = await readFiles({
    'bomb.docx': await bomb.generateAsync({
      type: 'nodebuffer',
      compression: 'DEFLATE',
      compressionOptions: { level: 1 },
    }),
    'cut.docx': (await planDocx()).subarray(0, 2000),
    'fine.pdf': await PLAN_PDF(),
    'half.pdf': await pdfOf([[['Some text.', 700]], []]),
    'junk.pdf': '<html>404</html>',
    'locked.docx': Buffer.from('d0cf11e0a1b11ae1', 'hex'),
    'locked.pdf': await pdfOf([[['Secret.', 700]]], encrypt),
    'scan.pdf': await pdfOf([[], []]),
  })
  expect(
    outcomes.map(({ path, problem, warnings }) => `${path}: ${problem ?? warnings[0] ?? 'ok'}`),
  ).toEqual(
    [
      /bomb.*unpacks/,
      /cut.*corrupt/,
      /fine.*ok/,
      /half.*1 of its 2 pages/,
      /junk.*corrupt/,
      /locked.*encrypted/,
      /locked.*encrypted/,
      /scan.*OCR/,
    ].map((pattern) => expect.stringMatching(pattern)),
  )
})

const slowMarkdown = () => '- **a** [b](c) `d`\n'.repeat(500_000)

test('a file that takes too long is given up, and the next one is read', async () => {
  const parser = createFileParser(3)
  onTestFinished(() => parser.close())
  const parse = (name, bytes) => parser.parse(name, async () => Buffer.from(bytes), bytes.length)

  await expect(parse('slow.md', slowMarkdown())).rejects.toThrow(/more than 3 s|memory/)
  expect((await parse('long.txt', 'A line.\n'.repeat(10_000))).blocks).toHaveLength(10_000)
})

test('while a slow file is read, requests are served and other changes show', async () => {
  const docs = await folderWith({ 'b.md': 'Otters swim.' })
  const { app } = await startServer({ docs })
  await writeFile(join(docs, 'a.md'), slowMarkdown())
  await writeFile(join(docs, 'b.md'), 'Herons wade.')

  await expect.poll(() => app.documents.search({ user: null }, 'herons')).toHaveLength(1)
  expect((await app.documents.report()).map(({ path }) => path)).toEqual(['b.md'])
})
