import ExcelJS from 'exceljs'
import { expect, test } from 'vitest'
import { matchHeading } from '../../src/documents/records/headings.js'
import { readRecords } from '../../src/documents/records/read-records.js'
import { readWorkbookRecords } from '../../src/documents/records/read-workbook.js'
import { readOne } from '../support/documents.js'

const csv = (path, lines) => readRecords('csv', lines.replaceAll(' / ', '\n'), path)
const namesOf = ({ records }) => records.map(({ name }) => name)
const fieldsOf = ({ records }) => records.map(({ record }) => record.fields)

test.each([
  [
    'subprocessor',
    'name',
    'Name of the sub-processor;Entity name;Service provider;Third-party vendor;Legal entity;Subprocessors;Legal name;Third Party Service/Vendor name',
  ],
  [
    'subprocessor',
    'purpose',
    'Purpose of data processing;Function;Role;Services provided;Nature and purpose of processing;Type of service;Processing activities;Vendor description;Purpose(s);Why we use it;Description of processing',
  ],
  [
    'subprocessor',
    'location',
    'Location of processing;Data location;Corporate location;Entity country;Jurisdiction;Country/Region;Where is data stored?;Data center location(s);Countries of processing;Sub-processor location;hosting_region',
  ],
  [
    'subprocessor',
    'data',
    'Categories of personal data;Data types;Personal data processed;Description of data;Customer data shared',
  ],
  [
    'subprocessor',
    undefined,
    'Vendor risk;Vendor type;Internal description;Data classification;Data subjects;Data transfer mechanism;Contact name;Date added;Notes on purpose;Vendor ID',
  ],
  ['certification', 'name', 'Name of certification;Standard / Framework;Certificate name'],
  ['certification', 'issuer', 'Certification body;Audit firm;Name of auditor'],
  ['certification', 'issued', 'Date of issue;Date issued;Valid from;Certification date'],
  ['certification', 'expires', 'Expiration date;Date of expiry;Valid through;Expires on'],
  ['certification', undefined, 'Certificate number;Next audit date'],
  ['dataPractice', 'name', 'Categories of personal data;Type of information'],
  ['dataPractice', 'legalBasis', 'Lawful basis for processing;Legal grounds'],
  ['dataPractice', 'retention', 'Data retention period;How long we keep it'],
  ['dataPractice', 'sharedWith', 'Categories of recipients;Data shared with'],
  ['faq', 'question', 'Customer question;Question text;Frequently asked questions'],
  ['faq', 'answer', 'Our answer;Approved response'],
  ['contact', 'email', 'Contact e-mail;E-mail address'],
  ['contact', 'phone', 'Phone number;Contact telephone'],
  ['contact', 'address', 'Postal address;Contact address'],
] as const)('headings of a %s that give %s', (kind, field, headings) => {
  expect(headings.split(';').filter((one) => matchHeading(kind, one)?.field !== field)).toEqual([])
})

test('of two columns for a field the better is used, and the other is named', () => {
  const list = csv(
    'subprocessors.csv',
    'Company,Corporate location,Name of subprocessor,Location of processing / Acme,Peru,Alder,Chile',
  )
  expect(fieldsOf(list)).toEqual([{ name: 'Alder', location: 'Chile' }])
  expect(list.warnings).toEqual([
    '"Company" was left out, since "Name of subprocessor" gives the name',
    '"Corporate location" was left out, since "Location of processing" gives the location',
  ])
})

test.each([
  [
    'Name,Purpose / Backbone, / Alder,Hosting / Odds and ends, / Birch,Mail',
    /"Backbone".*"Odds and ends"/,
  ],
  ['Area,Name,Purpose / Backbone,, / ,Alder,Hosting / ,Birch,Mail', /"Backbone"/],
  [
    'Subprocessors / Vendor,Use / Alder*,Hosting / Birch,Mail / * EU only / Last updated May 2026',
    /EU only/,
  ],
  ['Name,Purpose / Alder,Hosting / Birch,', /only a name, "Birch"/],
  ['Name,Purpose / Alder, / Birch,Mail', /only a name, "Alder"/],
  ['Name,Purpose / Alder,Hosting / Affiliates / Country,Entity / Peru,Birch', /"Affiliates"/],
  [
    'Name,Purpose / Alder,Hosting / Internal tools, / Cedar,Pay / Support, / Birch,Mail',
    /row 4.*under "Internal tools"/,
  ],
  [
    'Name,Purpose / Alder,Hosting / Birch,Mail / Confidential, / Support, / Cedar,Pay',
    /under "Confidential"/,
  ],
  [
    'Name,Purpose / Alder,Hosting / Birch,Mail / Former subprocessors, / Cedar,Pay',
    /under "Former/,
  ],
  [
    'Section,Name,Role / Core,Alder,Internal chat / Core,Birch,Mail / Internal,Cedar,Pay',
    /Section is "Internal"/,
  ],
  [
    'Name,Purpose / Alder,Hosting / Birch,Mail / Internal,Ask Ann first / Cedar,Pay',
    /under "Internal/,
  ],
  ['Name,Purpose / Support,- / Alder,Hosting / Birch,Mail', /"Support"/],
  ['Area,Name / Core,Alder / ,Birch / Draft,Cedar / ,Elm', /row 5.*under "Draft"/],
])('%s lists Alder and Birch', (lines, warning) => {
  const list = csv('subprocessors.csv', lines)
  expect(namesOf(list)).toEqual(['Alder', 'Birch'])
  expect(list.warnings.join('\n')).toMatch(warning)
})

test.each(['CONFIDENTIAL / Q,A / Why?,So.', 'Q,A / Why?,So. / Draft - do not share'])(
  '%s is served only from a closed folder',
  (lines) => {
    expect(() => csv('faqs.csv', lines)).toThrow(/the list is marked/)
    expect(namesOf(csv('restricted/faqs.csv', lines))).toEqual(['Why?'])
  },
)

async function workbook(path, sheets, adjust?) {
  const book = new ExcelJS.Workbook()
  for (const [name, rows] of Object.entries<unknown[]>(sheets))
    book.addWorksheet(name).addRows(rows)
  adjust?.(book)
  return readWorkbookRecords(Buffer.from(await book.xlsx.writeBuffer()), path)
}

test.each([false, true])(
  'a workbook is read as it is shown, with 1904 dates %s',
  async (is1904) => {
    const list = await workbook(
      'trust.xlsx',
      {
        Certifications: [
          ['Standard', 'Expiry'],
          [27001, new Date('2031-01-31')],
          ['SOC 2', 47879],
        ],
        'Sub-processors': [
          ['Name', 'Purpose', 'Country', 'Website'],
          ['Backbone'],
          [
            { richText: [{ text: 'Al', font: { bold: true } }, { text: 'der' }] },
            { formula: 'X1', result: 'Hosting' },
            'Peru',
            { text: 'Site', hyperlink: 'https://alder.example/' },
          ],
          ['Birch', { richText: [{ text: 'Fax, ', font: { strike: true } }, { text: 'Mail' }] }],
        ],
      },
      (book) => {
        book.properties.date1904 = is1904
        for (const range of ['A2:D2', 'C3:C4']) book.worksheets[1].mergeCells(range)
      },
    )
    expect(fieldsOf(list)).toEqual([
      { name: '27001', expires: '2031-01-31' },
      { name: 'SOC 2', expires: is1904 ? '2035-02-01' : '2031-01-31' },
      { name: 'Alder', purpose: 'Hosting', location: 'Peru', website: 'https://alder.example/' },
      { name: 'Birch', purpose: 'Mail', location: 'Peru' },
    ])
  },
)

test('what a workbook hides, strikes out or marks as closed is reported, and not published', async () => {
  const other = [['Name'], ['Fir']]
  const list = await workbook(
    'subprocessors.xlsx',
    {
      List: [
        ['Name', 'Purpose', 'Country', 'Visibility'],
        ['Alder', 'Hosting', 'Peru', 'staff'],
        ['Birch', 'Mail'],
        ['Cedar', 'Pay'],
        ['Elm', 'Pay', '', { formula: 'X1' }],
      ],
      Spare: other,
      Internal: other,
      Removed: other,
    },
    ({ worksheets: [sheet, spare] }) => {
      sheet.getColumn(3).hidden = sheet.getColumn(4).hidden = sheet.getRow(3).hidden = true
      sheet.getCell('A4').font = { strike: true }
      spare.state = 'hidden'
    },
  )
  expect(fieldsOf(list)).toEqual([{ name: 'Alder', purpose: 'Hosting' }])
  expect(list.records[0].front.visibility).toBe('staff')
  expect(list.warnings).toEqual(
    [
      /row 3.*hidden/,
      /row 4.*struck out/,
      /row 5.*without its value/,
      /named "Internal"/,
      /"Removed"/,
      /"Spare" is hidden/,
      /"Country" is hidden/,
    ].map((pattern) => expect.stringMatching(pattern)),
  )
})

const FORM = [
  ['Question', 'Answer'],
  ['Any breaches?', 'Two.'],
]

test.each([
  ['acme.xlsx', { Sheet1: FORM }],
  ['acme.xlsx', { Contacts: [['Name'], ['Ann']], Security: FORM }],
  ['Subprocessor risk register.xlsx', { Sheet1: [['Vendor'], ['Alder']] }],
  ['subprocessors.xlsx', { Sheet1: FORM }],
])('%s, case %#, is no list of records', async (path, sheets) => {
  await expect(workbook(path, sheets)).rejects.toThrow(
    `; to offer it for download, put downloadOnly: true into ${path}.yaml beside it`,
  )
})

test.each([
  'Vendor,What they do for us,Status\nAlder,Mail,Active\nBirch,Chat,Terminated 2024\nCedar,AI,Under evaluation',
  'Vendor,What we use it for,In use\nAlder,Mail,yes\nBirch,Chat,no',
  'Vendor,Purpose\nAlder,Mail\nNo longer used,\nBirch,Chat',
])('a subprocessor that is no longer used, or not yet, is not listed: %#', async (csv) => {
  const { documents, warnings } = await readOne(csv, 'subprocessors.csv')
  expect(documents.map(({ record }) => record.fields)).toEqual([{ name: 'Alder', purpose: 'Mail' }])
  expect(warnings[0]).toContain('was left out')
})
