import { parse } from 'csv-parse/sync'
import ExcelJS from 'exceljs'
import JSZip from 'jszip'
import { describe, expect, test } from 'vitest'
import { readAnswered } from '../../src/questionnaires/form/answered.js'
import { openForm } from '../../src/questionnaires/form/form.js'
import { choose } from '../../src/questionnaires/form/verdicts.js'

const [KEYS, LOGS] = ['Do you rotate keys?', 'Are logs kept?']
const TEXT = 'Yes. Every ninety days, at least.'
const REPLY = {
  answer: `${TEXT} [1]`,
  source: '[1] Key policy',
  quote: '[1] Secret words',
  mark: 'No',
  own: { text: TEXT, verdict: 'yes' },
}

const open = (name, content) => openForm({ name, bytes: Buffer.from(content) }, {})
const fill = (form, clean, reply = REPLY) =>
  form.fill(new Map(form.questions.map(({ place }) => [place, reply])), { clean })
const load = (bytes) => new ExcelJS.Workbook().xlsx.load(bytes)
const partOf = async (bytes, path) => (await JSZip.loadAsync(bytes)).file(path).async('string')
const valuesOf = (sheet, row) => Array.from(sheet.getRow(row).values.slice(2), (one) => one ?? '')
const list = (formula) => ({ type: 'list', formulae: [formula] })
const csv = (bytes) => parse(bytes, { bom: true })

async function workbookOf(sheets, adjust = () => undefined) {
  const workbook = new ExcelJS.Workbook()
  for (const [name, rows] of Object.entries(sheets)) workbook.addWorksheet(name).addRows(rows)
  await adjust(workbook.worksheets[0], workbook)
  return Buffer.from(await workbook.xlsx.writeBuffer())
}

test.each([
  ['Yes, daily.', null, 'Y,N', 'Y'],
  ['We do.', 'yes', 'Ja,Nein', 'Ja'],
  ['N/A. We have no offices.', null, 'Yes,No,Not Applicable', 'Not Applicable'],
  ['We have none.', 'not_applicable', 'Yes,No,NA', 'NA'],
  ['We have none.', 'not_applicable', 'Yes,No', undefined],
  ['Partially. Only backups.', null, 'Yes,No,Partial', 'Partial'],
  ['Yes, in part.', null, 'Yes,No', undefined],
  ['Planned - for May.', null, 'Yes,No,Planned', 'Planned'],
  ['No customer data is sold.', null, 'Yes,No', undefined],
  ['Not only backups are.', null, 'Yes,No', undefined],
  ['No-one has access.', null, 'Yes,No', undefined],
  ['No. We do not.', 'yes', 'Yes,No', undefined],
  ['Yes.', 'yes', 'Ours,Shared', undefined],
])('"%s" with the verdict %s picks from %s: %s', (text, verdict, values, picked) => {
  expect(choose(values.split(','), { text, verdict })).toBe(picked)
})

describe('a CSV form', () => {
  test.each([
    ['Response', [TEXT]],
    ['Vendor Answers,Additional Information,Guidance,Analyst Notes', ['Yes', TEXT, '', '']],
    [
      'Evidence attached (Y/N),Compliant (Y/N),Reviewer comments,Comments,Score',
      ['', 'Y', '', TEXT, ''],
    ],
    ['Is this in place?,If no: explain,Describe how the risk is met', ['Yes', '', TEXT]],
    ['How to answer,Response to be completed by the vendor', ['', TEXT]],
    ['No,Yes,N/A,Remarks', ['', 'X', '', TEXT]],
    ['Expected answer,Response type,Your reply', ['', '', TEXT]],
    [
      'CSP CAIQ Answer,SSRM Control Ownership,CSP Implementation Description (Optional/Recommended),CSC Responsibilities',
      ['Yes', '', TEXT, ''],
    ],
  ])('headed %s is filled, and read back', async (headings, cells) => {
    const bytes = await fill(await open('q.csv', `No,Question,${headings}\n1,${KEYS}`), true)
    expect(csv(bytes)[1]).toEqual(['1', KEYS, ...cells])
    expect((await readAnswered({ name: 'q.csv', bytes }, {})).rows).toEqual([
      { place: '["",1,1]', question: KEYS, answer: TEXT, verdict: 'yes' },
    ])
  })

  test("gets nothing beside a person's words, and no bare quote", async () => {
    const form = await open(
      'q.csv',
      `Question,Yes/No,Comments\n${KEYS},,Never\n${LOGS},No,\nIs it?,Select...,`,
    )
    expect(form.questions.map(({ isDone }) => isDone)).toEqual([true, true, false])
    const own = async (reply) =>
      csv(await fill(form, false, reply))
        .slice(1)
        .map((row) => row.slice(1, 3).join('|'))
    expect(await own(REPLY)).toEqual(['|Never', 'No|', `Yes|${TEXT}`])
    expect(await own({ ...REPLY, own: undefined, mark: 'Check' })).toEqual([
      '|Never',
      'No|',
      'Select...|',
    ])
  })

  test('without cells for answers gets one column, with the edits made in ours', async () => {
    const form = await open(
      'q.csv',
      `Question,Answer,Source,Quote,Needs a person\n${KEYS},Edited. [1],a,b,No\n${LOGS},A quote,a,b,Check`,
    )
    expect(csv(await form.fill(new Map(), { clean: true }))).toEqual([
      ['Question', 'Answer'],
      [KEYS, 'Edited.'],
      [LOGS, ''],
    ])
    expect(form.lostInCleaning()).toEqual([expect.stringContaining('row 3.')])
  })

  test('is not given back an answer that a person took out', async () => {
    const form = await open('q.csv', `Question,Response\n${KEYS},\n${LOGS},`)
    const edited = (await fill(form, false)).toString().replace(`${LOGS},"${TEXT}"`, `${LOGS},`)
    const again = await form.continueIn(Buffer.from(edited))
    expect(csv(await again.fill(new Map(), { clean: true })).slice(1)).toEqual([
      [KEYS, TEXT],
      [LOGS, ''],
    ])
  })

  test.each([
    [`Question,Answer\n${KEYS},Y\n${LOGS},`, 'Yes.', 'yes'],
    [`Question,Answer,Notes\n${KEYS},No,They never expire.`, 'No. They never expire.', 'no'],
    [`${KEYS},No key is older than a year.\n${LOGS},`, 'No key is older than a year.', null],
    [
      `Question,Answer,Source,Quote,Needs a person\n${KEYS},Yes. Often [1].,a,b,No\n${LOGS},Quote,a,b,Check`,
      'Yes. Often.',
      'yes',
    ],
  ])('%j is imported', async (content, answer, verdict) => {
    expect(
      (await readAnswered({ name: 'q.csv', bytes: Buffer.from(content) }, {})).rows,
    ).toMatchObject([{ question: KEYS, answer, verdict }])
  })
})

describe('a workbook', () => {
  const FORM = [
    ['ID', 'Question', 'Status', 'Ownership', 'Explanation'],
    ['K1', KEYS],
    ['K2', LOGS],
  ]

  test.each(['"Ja,Nein"', "'The lists'!$A$1:$A$2", 'Choices', 'extension'])(
    'has its drop-down from %s',
    async (source) => {
      let bytes = await workbookOf(
        { Form: FORM, 'The lists': [['Nein'], ['Ja']] },
        (sheet, workbook) => {
          if (source !== 'extension') sheet.getCell('C2').dataValidation = list(source)
          sheet.getCell('D2').dataValidation = list('"Yes,No,Shared"')
          workbook.definedNames.add("'The lists'!$A$1:$A$2", 'Choices')
          workbook.worksheets[1].state = 'hidden'
        },
      )
      if (source === 'extension') {
        const path = 'xl/worksheets/sheet1.xml'
        const extension = `<extLst><ext><x14:dataValidations xmlns:x14="a" xmlns:xm="b"><x14:dataValidation type="list"><x14:formula1><xm:f>'The lists'!$A:$A</xm:f></x14:formula1><xm:sqref>C9 C2:C3</xm:sqref></x14:dataValidation></x14:dataValidations></ext></extLst></worksheet>`
        bytes = await (
          await JSZip.loadAsync(bytes)
        )
          .file(path, (await partOf(bytes, path)).replace('</worksheet>', extension))
          .generateAsync({ type: 'nodebuffer' })
      }
      const filled = await fill(await open('q.xlsx', bytes), true)
      expect(valuesOf((await load(filled)).worksheets[0], 2)).toEqual([KEYS, 'Ja', '', TEXT])
      expect(await partOf(filled, 'xl/workbook.xml')).toContain('fullCalcOnLoad="1"')
    },
  )

  test('in bands is answered under each, and its other sheets are left', async () => {
    const mirrored = (formula, result) => ({ formula, result })
    const bytes = await workbookOf(
      {
        Vendor: [
          ['Vendor response'],
          ['Company', null, 'Answer'],
          ['C-1', 'Trading name'],
          ['Keys', null, 'Guidance', 'Vendor response', null, 'Notes', 'For the assessor'],
          [null, null, null, 'Yes', 'No', null, 'Comments'],
          ['K-1', KEYS],
          ['Logs', null, 'Answer', 'Comments'],
          ['L-1', LOGS],
          ['L-2', 'Is this out of scope?'],
        ],
        'Read me': [['Question'], ['What the buyer asks.'], ['Response'], ['What you say to it.']],
        Frameworks: [
          ['Control', 'Control wording'],
          ['Keys are changed often.', 'Change keys every year.'],
        ],
        Summary: [
          ['Question', 'Answer', 'Comments'],
          [mirrored('Vendor!B6', KEYS), mirrored('Vendor!D6', '')],
        ],
      },
      (sheet) => {
        for (const range of ['D4:E4', 'C8:D8']) sheet.mergeCells(range)
        sheet.getRow(9).hidden = true
      },
    )
    const form = await open('q.xlsx', bytes)
    expect(form.questions.map(({ text }) => text)).toEqual(['Trading name', KEYS, LOGS])
    const [sheet] = (await load(await fill(form, true))).worksheets
    expect([3, 6, 8].map((row) => valuesOf(sheet, row).slice(1))).toEqual([
      [TEXT],
      ['', 'X', '', TEXT],
      [TEXT, TEXT],
    ])
  })

  test('stays protected, with our cells unlocked', async () => {
    const bytes = await workbookOf(
      {
        A: [
          ['ID', 'Question', 'Response'],
          ['K1', KEYS],
          ['K2', LOGS],
        ],
      },
      (sheet) => {
        sheet.getCell('C2').protection = { locked: false }
        return sheet.protect('', {})
      },
    )
    const [sheet] = (await load(await fill(await open('q.xlsx', bytes), false))).worksheets
    expect(sheet.sheetProtection.sheet).toBe(true)
    expect(['C2', 'D2', 'G3'].map((cell) => sheet.getCell(cell).protection?.locked)).toEqual([
      false,
      false,
      false,
    ])
    expect(['C2', 'C3'].map((cell) => sheet.getCell(cell).value)).toEqual([TEXT, null])
  })

  test('that was edited and saved keeps the edit, and no trace of our columns', async () => {
    const form = await open('q.xlsx', await workbookOf({ A: FORM }))
    const edited = await load(await fill(form, false))
    edited.worksheets[0].getCell('E2').value = 'Corrected'
    const again = await form.continueIn(Buffer.from(await edited.xlsx.writeBuffer()))
    const clean = await again.fill(new Map(), { clean: true })
    const [sheet] = (await load(clean)).worksheets
    expect([2, 3].map((row) => valuesOf(sheet, row).slice(3))).toEqual([['Corrected'], [TEXT]])
    for (const part of (await JSZip.loadAsync(clean)).file(/./))
      expect(await part.async('string')).not.toMatch(/Secret words|Key policy|Needs a person/)
  })
})

describe('a Word document', () => {
  const run = (text) => `<w:r><w:t>${text}</w:t></w:r>`
  const control = (settings, text) =>
    `<w:sdt><w:sdtPr>${settings}</w:sdtPr><w:sdtContent>${run(text)}</w:sdtContent></w:sdt>`
  const BOX = control('<w14:checkbox><w14:checked w14:val="0"/></w14:checkbox>', '☐')
  const cell = (content) =>
    `<w:tc><w:tcPr><w:tcW w:w="2000" w:type="dxa"/></w:tcPr>${content ? `<w:p>${content.startsWith('<') ? content : run(content)}</w:p>` : '<w:p/>'}</w:tc>`
  const table = (rows) =>
    `<w:tbl><w:tblGrid>${'<w:gridCol w:w="2000"/>'.repeat(rows[0].length)}</w:tblGrid>${rows.map((row) => `<w:tr>${row.map(cell).join('')}</w:tr>`).join('')}</w:tbl><w:p/>`
  const documentOf = (...tables) =>
    new JSZip()
      .file(
        '_rels/.rels',
        '<Relationships><Relationship Type="x/officeDocument" Target="word/document.xml"/></Relationships>',
      )
      .file(
        'word/document.xml',
        `<w:document><w:body>${tables.map(table).join('')}</w:body></w:document>`,
      )
      .generateAsync({ type: 'nodebuffer' })
  const xmlOf = (bytes) => partOf(bytes, 'word/document.xml')
  const lastRow = (xml) =>
    xml
      .split('<w:tr>')
      .at(-1)
      .split('</w:tc>')
      .slice(1, -1)
      .map((one) => one.replace(/<[^>]*>/g, ''))

  test.each([
    [['Response'], [''], [TEXT]],
    [[''], [control('<w:showingPlcHdr/>', 'Your words')], [TEXT]],
    [
      ['Yes', 'No', 'Comments'],
      [BOX, BOX, '[Enter details]'],
      ['☒', '☐', TEXT],
    ],
    [
      ['Answer', 'Comments'],
      [BOX + run('No ') + BOX + run('Yes'), ''],
      ['☐No ☒Yes', TEXT],
    ],
    [['Answer'], ['Yes ☐ No ☐'], [`Yes ☒ No ☐${TEXT}`]],
    [
      ['Status', 'Details'],
      [
        control(
          '<w:showingPlcHdr/><w:dropDownList><w:listItem w:value="Y"/><w:listItem w:value="N"/></w:dropDownList>',
          'Choose',
        ),
        '',
      ],
      ['Y', TEXT],
    ],
  ])('headed %j is filled, and read back', async (headings, cells, filled) => {
    const source = await documentOf(
      [
        ['Version', 'Date'],
        ['1', 'May'],
      ],
      [
        ['Question', ...headings],
        [KEYS, ...cells],
      ],
    )
    const bytes = await fill(await open('q.docx', source), true)
    expect(lastRow(await xmlOf(bytes))).toEqual(filled)
    expect((await readAnswered({ name: 'q.docx', bytes }, {})).rows).toMatchObject([
      { answer: TEXT, verdict: 'yes' },
    ])
  })

  test('gets our columns within its width, and loses them again', async () => {
    const form = await open(
      'q.docx',
      await documentOf([
        ['Question', 'Response'],
        [KEYS, ''],
      ]),
    )
    const working = await fill(await form.continueIn(await form.fill(new Map())), false)
    const xml = await xmlOf(working)
    expect(lastRow(xml)).toEqual([TEXT, REPLY.answer, REPLY.source, REPLY.quote, 'No'])
    expect(
      [...xml.matchAll(/gridCol[^>]*"(\d+)"/g)].reduce((sum, [, width]) => sum + Number(width), 0),
    ).toBe(4000)
    const cleaned = await (await form.continueIn(working)).fill(new Map(), { clean: true })
    expect(await xmlOf(cleaned)).toBe(await xmlOf(await fill(form, true)))
  })
})
