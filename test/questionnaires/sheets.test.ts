import { parse } from 'csv-parse/sync'
import ExcelJS from 'exceljs'
import fc from 'fast-check'
import iconv from 'iconv-lite'
import JSZip from 'jszip'
import { describe, expect, test } from 'vitest'
import { openForm } from '../../src/questionnaires/form/form.js'
import { replyOf } from '../../src/questionnaires/replies.js'
import { times } from '../support/client.js'

const QUESTIONS = ['Do you encrypt data, at rest and in transit?', 'Describe your café; briefly.']
const [FIRST, SECOND] = QUESTIONS
const REPLY = { answer: '=1+1', source: '@a', quote: '- "x"\n<y> & _x000D_', mark: 'No' }

const open = (name, content, options = {}) =>
  openForm({ name, bytes: Buffer.from(content) }, options)
const textsOf = (form) => form.questions.map(({ text }) => text)
const fillAll = (form, reply = REPLY) =>
  form.fill(new Map(form.questions.map(({ place }) => [place, reply])))
const load = (bytes) => new ExcelJS.Workbook().xlsx.load(bytes)

async function workbookOf(sheets, adjust = () => undefined) {
  const workbook = new ExcelJS.Workbook()
  for (const [name, rows] of Object.entries(sheets)) workbook.addWorksheet(name).addRows(rows)
  adjust(workbook)
  return Buffer.from(await workbook.xlsx.writeBuffer())
}

describe('a CSV file', () => {
  const SEMICOLONS = `Nr;Frage\r\n1;${FIRST}\r\n2;"${SECOND}"\r\n`
  test.each([
    ['plain', `Question ID,Question,Answer\n1,"${FIRST}",\n2,${SECOND},\n`],
    [
      'with a title, sections and gaps',
      `Vendor questionnaire 2026\nPlease answer every question.\n\nID,Question\nA,Data security\n1,"${FIRST}"\n,\n,Facilities\nID,Question\n2,${SECOND}`,
    ],
    ['in Windows-1252', iconv.encode(`sep=;\r\n${SEMICOLONS}`, 'windows-1252')],
    ['in UTF-16, with tabs', iconv.encode(`#\tControl\n1\t${FIRST}\n2\t${SECOND}`, 'utf-16')],
    ['with a mark and CR', `\ufeff${SEMICOLONS.replaceAll('\n', '')}`],
    ['that is a bare list', QUESTIONS.join('\n')],
  ])('%s gives its questions, and can be gone on with', async (_name, content) => {
    const form = await open('q.csv', content)
    expect(textsOf(form)).toEqual(QUESTIONS)
    const half = await form.fill(new Map([[form.questions[0].place, REPLY]]))
    expect((await form.continueIn(half)).questions).toMatchObject([
      { isDone: true },
      { isDone: false },
    ])
  })

  test('may ask with a bare label, if that is numbered like the questions', async () => {
    const form = await open(
      'q.csv',
      'No,Question\n1,Data\n1.1,Is it kept?\n1.2, Retention period\n1.3,Where?\n1.4,Why?',
    )
    expect(textsOf(form)).toEqual(['Is it kept?', 'Retention period', 'Where?', 'Why?'])
    expect(form.findings).toEqual([
      expect.stringMatching(/^4 question\(s\) under "Question"\..* Taken for headings: row 2\.$/),
    ])
  })

  test.each([
    ['Compliant?', ''],
    ['Guidance', 'Describe how this is done.'],
  ])('of requirements is not misread by its column %s', async (heading, cell) => {
    const statements = ['Data is encrypted.', 'Keys are rotated.', 'Logs are kept.']
    const rows = statements.map((text, at) => `R${at},${text},${cell}`)
    expect(textsOf(await open('q.csv', [`ID,Requirement,${heading}`, ...rows].join('\n')))).toEqual(
      statements,
    )
  })

  test('keeps its cells and delimiter, and gets no formula', async () => {
    const filled = await fillAll(await open('q.csv', `Title\nQuestion;Answer\n${FIRST};=A1`))
    expect(parse(filled, { bom: true, delimiter: ';' })).toEqual([
      ['Title', '', '', '', '', ''],
      ['Question', 'Answer', 'Proposed answer', 'Source', 'Quote', 'Needs a person'],
      [FIRST, '=A1', "'=1+1", "'@a", `'${REPLY.quote}`, 'No'],
    ])
  })

  test('in another code page is read, and needs its name only if that cannot be told', async () => {
    const form = await open('q.csv', iconv.encode('Вопрос\nГде хранятся данные?', 'windows-1251'))
    expect(textsOf(form)).toEqual(['Где хранятся данные?'])
    expect((await fillAll(form)).toString()).toContain('Где хранятся данные?')

    const bytes = iconv.encode('Question\nIs data kept in 北京?', 'gbk')
    await expect(open('q.csv', bytes)).rejects.toThrow(/may be .*GBK.*name the encoding/)
    expect(textsOf(await open('q.csv', bytes, { encoding: 'gbk' }))).toEqual([
      'Is data kept in 北京?',
    ])
  })

  test('with two possible columns asks which, and takes a heading or a letter', async () => {
    const content = `Topic,Ours,Theirs\nKeys,Do you rotate keys?,Who holds them?\nLogs,Do you keep logs?,For how long?`
    await expect(open('q.csv', content)).rejects.toMatchObject({
      code: 'questionnaire_column_unclear',
      message: expect.stringContaining('B ("Ours"), C ("Theirs")'),
    })
    for (const column of ['theirs', 'C'])
      expect(textsOf(await open('q.csv', content, { column }))).toEqual([
        'Who holds them?',
        'For how long?',
      ])
    await expect(open('q.csv', content, { column: 'Mine' })).rejects.toThrow(
      /no column "Mine".*Topic/,
    )
  })
})

describe('a workbook', () => {
  const SHEETS = {
    Cover: [['Questions about this form? Write to us.'], ['Please fill in every sheet.']],
    Security: [
      ['Security questions'],
      [],
      ['ID', 'Question', 'Response', 'Score'],
      ['Data'],
      [
        1,
        { richText: [{ text: 'Do you ', font: { bold: true } }, { text: FIRST.slice(7) }] },
        null,
        { formula: 'A5*2', result: 2 },
      ],
      [],
      [null, 'Buildings and other facilities of the supplier'],
      [2, SECOND],
      [],
    ],
    Privacy: [
      [null, 'Requirement'],
      [null, 'Do you sell data?'],
      [null, 'Who is your DPO?'],
    ],
    Lists: [['Question'], ['Is this hidden?']],
  }
  const asSent = () =>
    workbookOf(SHEETS, (workbook) => {
      const sheet = workbook.getWorksheet('Security')
      for (const range of ['A1:J1', 'A4:D4', 'B7:D7', 'B8:B9']) sheet.mergeCells(range)
      sheet.getCell('B3').font = { bold: true }
      sheet.getCell('C5').dataValidation = { type: 'list', formulae: ['"Yes,No"'] }
      sheet.getCell('F5').border = { top: { style: 'thin' } }
      sheet.getColumn(2).width = 77
      for (let column = 5; column <= 12; column++) sheet.getColumn(column).hidden = true
      workbook.getWorksheet('Lists').state = 'hidden'
    })

  test('as people send it gets four columns, and is otherwise as it was', async () => {
    const bytes = await asSent()
    const form = await open('q.xlsx', bytes)
    expect(textsOf(form)).toEqual([...QUESTIONS, 'Do you sell data?', 'Who is your DPO?'])
    const filled = await fillAll(form)
    const [before, after] = await Promise.all(
      [bytes, filled].map(async (one) => (await load(one)).getWorksheet('Security')),
    )

    expect(after.getRow(3).values.slice(5)).toEqual(['Answer', 'Source', 'Quote', 'Needs a person'])
    expect(after.getRow(8).values.slice(5, 7)).toEqual(['=1+1', '@a'])
    expect([after.getCell('E5').type, after.getCell('E3').font.bold]).toEqual([
      ExcelJS.ValueType.String,
      true,
    ])
    expect([2, 5, 8, 9].map((column) => after.getColumn(column).hidden)).toEqual([
      false,
      false,
      false,
      true,
    ])
    expect([
      after.getColumn(2).width,
      after.model.merges,
      after.getCell('C5').dataValidation,
    ]).toEqual([77, before.model.merges, before.getCell('C5').dataValidation])
    before.eachRow((row) =>
      row.eachCell(({ address, value, style }) =>
        expect(after.getCell(address)).toMatchObject({ value, style }),
      ),
    )

    const [zipBefore, zipAfter] = await Promise.all(
      [bytes, filled].map((one) => JSZip.loadAsync(one)),
    )
    const changed = []
    for (const part of zipAfter.file(/./))
      if ((await part.async('string')) !== (await zipBefore.file(part.name).async('string')))
        changed.push(part.name)
    expect(changed.sort()).toEqual(['xl/worksheets/sheet2.xml', 'xl/worksheets/sheet3.xml'])
  })

  test('that we have answered is not given more columns', async () => {
    const again = await open('q.xlsx', await fillAll(await open('q.xlsx', await asSent())))
    expect(again.questions.map(({ isDone }) => isDone)).toEqual([true, true, true, true])
  })

  test('is read with prefixed tags, inline strings and no addresses', async () => {
    const zip = await JSZip.loadAsync(await workbookOf({ A: [] }))
    const row = (text) =>
      `<x:row>\n <x:c t="inlineStr"><x:is><x:t>${text}</x:t></x:is></x:c>\n <x:c />\n</x:row>`
    zip.file(
      'xl/worksheets/sheet1.xml',
      `<?xml version="1.0"?>\n<x:worksheet xmlns:x="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><x:sheetData>${['Question', 'Q &amp; A?'].map(row).join('')}</x:sheetData></x:worksheet>`,
    )
    const form = await open('q.xlsx', await zip.generateAsync({ type: 'nodebuffer' }))
    expect(textsOf(form)).toEqual(['Q & A?'])
    const xml = await (
      await JSZip.loadAsync(await fillAll(form))
    )
      .file('xl/worksheets/sheet1.xml')
      .async('string')
    expect(xml).toMatch(
      /<\/x:c>\n <x:c r="B2" s="0" t="inlineStr"><x:is><x:t xml:space="preserve">=1\+1<\/x:t><\/x:is><\/x:c>\n<x:c r="C2".*_x005F_x000D_.*<\/x:c><\/x:row><\/x:sheetData>/s,
    )
  })

  test('takes any answer as text', async () => {
    const form = await open('q.xlsx', await workbookOf({ A: [['Question'], [FIRST]] }))
    await fc.assert(
      fc.asyncProperty(
        fc.string({ unit: fc.constantFrom(...'=<>&"\'\0\n\t\uffff a😀]', '\ud800') }),
        async (text) => {
          const reply = replyOf({ answer: { answer: `=${text}.`, citations: [] } }, [])
          expect((await load(await fillAll(form, reply))).worksheets[0].getCell('B2').value).toBe(
            reply.answer,
          )
        },
      ),
      { numRuns: 25 },
    )
  })
})

test.each(
  [
    [
      'q.csv',
      `Question\n${times(2001, (n) => `Is it ${n}?`).join('\n')}`,
      'payload_too_large',
      /2,000 questions, and this has 2001/,
    ],
    ['q.csv', Buffer.alloc(10 * 1024 * 1024 + 1, 'a'), 'payload_too_large', /10 MB/],
    ['q.csv', '', 'invalid_input', /no questions/],
    ['q.xlsx', 'junk', 'invalid_input', /corrupt/],
    ['q.xlsx', Buffer.from('d0cf11e0', 'hex'), 'invalid_input', /encrypted/],
    ['q.pdf', 'x', 'invalid_input', /neither/],
  ].map(([name, content, code, message]) => ({ name, content: () => content, code, message })),
)('$name is refused with $message', async ({ name, content, code, message }) => {
  await expect(open(name, content())).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  })
})

test('a workbook can unpack to 50 MB, counting all its parts together', async () => {
  const rows = [['Question'], [FIRST]]
  const zip = await JSZip.loadAsync(await workbookOf({ One: rows, Two: rows }))
  async function padded(part, megabytes) {
    const xml = (await zip.file(part).async('string')).trimEnd()
    zip.file(part, Buffer.concat([Buffer.from(xml), Buffer.alloc(megabytes * 2 ** 20, ' ')]))
    return zip.generateAsync({
      type: 'nodebuffer',
      compression: 'DEFLATE',
      compressionOptions: { level: 1 },
    })
  }
  expect(textsOf(await open('q.xlsx', await padded('xl/worksheets/sheet1.xml', 49)))).toHaveLength(
    2,
  )
  await expect(open('q.xlsx', await padded('xl/worksheets/sheet2.xml', 1))).rejects.toMatchObject({
    code: 'invalid_input',
    message: expect.stringContaining('more than 50 MB'),
  })
})
