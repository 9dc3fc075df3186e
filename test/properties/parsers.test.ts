import { parse } from 'csv-parse/sync'
import fc from 'fast-check'
import ipaddr from 'ipaddr.js'
import { expect, test } from 'vitest'
import { createKeyring } from '../../src/core/crypto/crypto.js'
import { networkOf, parseIp } from '../../src/core/limits/ip.js'
import { csvRows } from '../../src/core/text/csv.js'
import { decodeText } from '../../src/core/text/decode.js'
import { splitSentences } from '../../src/core/text/sentences.js'
import { UnreadableFile } from '../../src/documents/document.js'
import { layOut, textBetween } from '../../src/documents/passages.js'
import { readHtml } from '../../src/documents/readers/html.js'
import { blocksOfPages } from '../../src/documents/readers/pdf/layout.js'
import { readerFor } from '../../src/documents/readers/read-file.js'
import { escapeXml, scanXml } from '../../src/documents/sheets/xml.js'
import { firstRefreshToken, parseRefreshToken } from '../../src/identity/sessions/refresh-tokens.js'
import { Prose } from '../../src/pages/documents/prose.js'
import { readCsv } from '../../src/questionnaires/formats/csv.js'

const mixOf = (...pieces) =>
  fc
    .array(
      fc.oneof(
        { weight: 6, arbitrary: fc.constantFrom(...pieces) },
        { weight: 1, arbitrary: fc.string({ unit: 'grapheme', maxLength: 4 }) },
      ),
      { maxLength: 60, size: 'max' },
    )
    .map((parts) => parts.join(''))
const MARKUP = mixOf(
  ...'word |\n|\n\n|# |---\n|- |1. |  |**|`|[a](|https://a.example)|javascript:x)|+--+\n|<b>|</b>|<li>|<ol>|</ol>|<table><tr><td>|<td>|</table>|<a href="x">|<!--|-->|<script>|&lt;|{% x %}|name: |,|"|. '.split(
    '|',
  ),
  '|',
)
const squeezed = (text) => text.replace(/\s/g, '')
const read = async (name, text) => readerFor(name, 1)(Buffer.from(text), name)

test.each(['a.md', 'a.txt', 'a.html', 'faqs.csv', 'faqs.yaml'])(
  'any %s is refused with a reason, or is laid out and drawn whole',
  async (name) => {
    await fc.assert(
      fc.asyncProperty(MARKUP, async (source) => {
        const content = await read(name, source).catch(
          (error) => void expect(error).toBeInstanceOf(UnreadableFile),
        )
        const { text, blocks, passages } = await layOut({ url: 'http://a/' }, content?.blocks ?? [])
        const body = blocks.filter(({ kind }) => kind !== 'heading')
        expect(
          body.map((block) => text.slice(block.start, block.start + block.text.length)),
        ).toEqual(
          (content?.blocks ?? [])
            .filter(({ kind }) => kind !== 'heading')
            .map((block) => block.text),
        )
        expect(squeezed(passages.map((one) => one.text).join(''))).toBe(
          squeezed(body.map((one) => one.text).join('')),
        )

        for (const [from, to] of [
          [0, 7],
          [5, 6],
          [9, 40],
          [30, 9999],
        ])
          expect(textBetween(blocks, from, to)).toBe(text.slice(from, to))

        const page = String(Prose({ blocks, highlight: { start: 3, end: 20 } }))
        expect(page).not.toMatch(/<script|href="(?!https:|#)/)
        expect(
          squeezed(
            readHtml(page)
              .blocks.map((one) => one.text)
              .join(''),
          ).replaceAll('|', ''),
        ).toBe(squeezed(text).replaceAll('|', ''))
      }),
      { numRuns: 300 },
    )
  },
)

test('front matter that says restricted never gives a public document, whatever is around it', async () => {
  const noise = mixOf(...'\n| |---|title: |a|: |"|#|- |{|&a |*a'.split('|')).map((text) =>
    text.slice(0, 12),
  )
  await fc.assert(
    fc.asyncProperty(noise, noise, async (before, after) => {
      const content = await read(
        'a.md',
        `---\ntitle: a${before}\nvisibility: restricted\n${after}\n---\nText`,
      ).catch(() => null)
      expect(content?.front.visibility ?? (content ? 'public' : 'restricted')).toBe('restricted')
    }),
    { numRuns: 500 },
  )
})

test('sentences are in order, are short, and leave out only white space', () => {
  fc.assert(
    fc.property(
      mixOf(
        'Word ',
        'word',
        '. ',
        '? ',
        'U.S. ',
        '1. ',
        '。',
        '; ',
        '“',
        '😀'.repeat(200),
        'x'.repeat(400),
      ),
      (text) => {
        const sentences = splitSentences(text).map(({ start, end }) => text.slice(start, end))
        expect(squeezed(sentences.join(''))).toBe(squeezed(text))
        expect(sentences.filter((one) => one.length > 700 || !one.isWellFormed())).toEqual([])
      },
    ),
  )
})

test("a PDF's lines keep their words, in order, however they are set", () => {
  const look = fc.record({
    gap: fc.integer({ min: 0, max: 40 }),
    size: fc.constantFrom(8, 10, 10, 18),
    font: fc.constantFrom('a', 'b', null),
    isRow: fc.boolean(),
  })
  fc.assert(
    fc.property(fc.array(look, { maxLength: 30 }), (looks) => {
      let y = 2000
      const lines = looks.map(({ gap, ...rest }, n) => ({
        ...rest,
        y: (y -= gap),
        text: `line ${'x'.repeat(n + 1)}`,
      }))
      expect(
        blocksOfPages([lines])
          .map(({ text }) => text)
          .join(' '),
      ).toBe(lines.map(({ text }) => text).join(' '))
    }),
  )
})

test('text reads alike in each Unicode encoding and with each line end', () => {
  const lines = fc.array(fc.string({ unit: fc.constantFrom(...'aZ é€ж漢😀') }), { minLength: 1 })
  const encode = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\ufeff${text}`),
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  ]
  fc.assert(
    fc.property(
      lines,
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.constantFrom(...encode),
      (given, end, toBytes) => {
        expect(decodeText(toBytes(given.join(end))).text).toBe(given.join('\n'))
      },
    ),
  )
})

test('a CSV file keeps its cells through reading and writing, with any delimiter', async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a,;|\t"\n é') }).map((text) => `x${text}`)
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(cell, cell), { minLength: 1 }),
      fc.constantFrom(',', ';', '\t'),
      async (body, delimiter) => {
        const rows = [['Id', 'Question'], ...body]
        const first = await readCsv(
          Buffer.from(
            rows
              .map((row) => row.map((one) => `"${one.replaceAll('"', '""')}"`).join(delimiter))
              .join('\r\n'),
          ),
        )
        for (const { sheets } of [first, await readCsv(await first.write([]))])
          expect([...sheets[0].rows.values()].map((row) => [...row.values()])).toEqual(rows)
      },
    ),
  )
})

test('CSV is read, or refused, as csv-parse does it', () => {
  const attempt = (read) => {
    try {
      return [...read()]
    } catch {
      return 'refused'
    }
  }
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'a,""\n ') }), (text) => {
      expect(attempt(() => csvRows(text, ','))).toEqual(
        attempt(() => parse(text, { relax_column_count: true, relax_quotes: true })),
      )
    }),
    { numRuns: 500 },
  )
})

test('the XML scanner finds where each element lies, and its text', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.string()), async (texts) => {
      const elements = texts.map(
        (text) => `<x:c a="${escapeXml(text)}"${text ? `>${escapeXml(text)}</x:c>` : '/>'}`,
      )
      // The scanner's first piece ends among the elements.
      const xml = `<r>${' '.repeat(65_520)}${elements.join('')}</r>`
      const found = []
      await scanXml(xml, {
        close: ({ name, start, attributes }, _closing, end) =>
          name === 'c' && found.push([xml.slice(start, end), attributes.a]),
      })
      expect(found).toEqual(elements.map((element, at) => [element, texts[at]]))
    }),
  )
})

test('every spelling of an IP is one client', () => {
  fc.assert(
    fc.property(fc.ipV4(), fc.ipV6(), (four, six) => {
      for (const spelling of [` ${four}`, `${four}:80`, `::ffff:${four}`, `[::FFFF:${four}]:80`])
        expect(parseIp(spelling).toString()).toBe(four)
      const network = networkOf(ipaddr.parse(six).toNormalizedString())
      expect([networkOf(six), networkOf(`[${six.toUpperCase()}]:443`)]).toEqual([network, network])
    }),
  )
})

test('a refresh token with any character changed is not ours', () => {
  const keyring = createKeyring('secret')
  const { value } = firstRefreshToken(keyring, 'session')
  expect(parseRefreshToken(keyring, value)).toMatchObject({ sessionId: 'session' })
  fc.assert(
    fc.property(fc.nat(value.length), fc.string({ maxLength: 2 }), (at, text) => {
      const changed = value.slice(0, at) + text + value.slice(at + 1)
      expect(parseRefreshToken(keyring, changed) === null).toBe(changed !== value)
    }),
  )
})
