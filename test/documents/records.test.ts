import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { times } from '../support/client.js'
import { readOne } from '../support/documents.js'
import { folderWith } from '../support/files.js'
import { ADMIN, question, startServer } from '../support/server.js'

const CSV = 'name,purpose,location\nAlder,"Hosting, backups",Österreich\nBirch,Email,NO\n'
const FIELDS = [
  { name: 'Alder', purpose: 'Hosting, backups', location: 'Österreich' },
  { name: 'Birch', purpose: 'Email', location: 'NO' },
]
const SEMICOLONS =
  'name;purpose;location\r\nAlder;Hosting, backups;Österreich\r\nBirch;Email;NO\r\n'

test.each([
  ['subprocessors.csv', CSV],
  ['Sub-processors 2026.CSV', `\ufeffOur subprocessors,,\n\n${CSV}\n,,\n`],
  ['subprocessors.csv', iconv.encode(`sep=;\r\n${SEMICOLONS}`, 'windows-1252')],
  [
    'subprocessors.csv',
    iconv.encode(SEMICOLONS.replaceAll(';', '\t'), 'utf-16le', { addBOM: true }),
  ],
  [
    'subprocessors.csv',
    'Country , Vendor , Service\nÖsterreich , Alder , "Hosting, backups" \nNO , Birch , Email',
  ],
  [
    'subprocessors.yml',
    '- { name: Alder, purpose: [Hosting, backups], location: Österreich }\n- { name: Birch, purpose: Email, location: NO }',
  ],
  ['trust.yaml', `subprocessors: ${JSON.stringify(FIELDS)}`],
])('%s, saved as case %#, gives the same records', async (name, content) => {
  const { documents, problem } = await readOne(content, name)
  expect([problem, documents.map(({ record }) => record.fields)]).toEqual([null, FIELDS])
  expect(documents.map(({ id }) => id)).toEqual(['subprocessors-alder', 'subprocessors-birch'])
})

test('a bad row or an unknown column is reported and left out, and the rest are served', async () => {
  const { documentIds, warnings, documents } = await readOne(
    'name,Internal notes,visibility\nAlder,Too dear,\n---,x,\nBirch,,secret\nCedar,a,b,c\nAlder,,members',
    'subprocessors.csv',
  )

  expect(documentIds).toEqual(['subprocessors-alder', 'subprocessors-alder-2'])
  expect(documents[0].text).toBe('Subprocessor: Alder')
  expect(warnings).toEqual(
    [/row 3.*no name/, /row 4.*"secret"/, /row 5.*more cells/, /"Internal notes"/].map((pattern) =>
      expect.stringMatching(pattern),
    ),
  )
})

test.each([
  ['customers.csv', CSV, /must be named for what it lists/],
  ['faqs.csv', CSV, /no header row with the column question and answer/],
  ['subprocessors.csv', 'name,visibilty\nAlder,restricted', /misspelt/],
  ['trust.yaml', 'visibility: restricted\nfaqs: [{ question: Q, answer: A }]', /key "visibility"/],
  ['subprocessors.yaml', '- name: Alder\n  visibility:', /visibility is empty/],
  ['faqs.yaml', '- question: a: b', /line 1 is not valid YAML/],
])('%s with %j is skipped', async (name, content, problem) => {
  expect((await readOne(content, name)).problem).toMatch(problem)
})

test('each kind is typed in the schema, and listed only for those who may read it', async () => {
  const docs = await folderWith({
    'trust.yaml': `
certifications: [{ name: ISO 27001, status: Certified, valid until: 2027-01-31 }]
data practices: [{ name: Email address, retention: 30 days }]
faqs: [{ question: Do you have a bug bounty?, answer: "**Yes**, since 2020." }]
contacts: { name: Security team, email: security@acme.example }
subprocessors: [Alder, { name: Birch, visibility: members }, { name: Cedar, draft: true }]`,
  })
  const { client, visitor } = await startServer({ docs })
  const query =
    '{ certifications { name expires } dataPractices { name retention } faqs { answer } contacts { email } subprocessors { name } }'

  expect((await (await client.post(query)).json()).data).toEqual({
    certifications: [{ name: 'ISO 27001', expires: '2027-01-31' }],
    dataPractices: [{ name: 'Email address', retention: '30 days' }],
    faqs: [{ answer: '**Yes**, since 2020.' }],
    contacts: [{ email: 'security@acme.example' }],
    subprocessors: [{ name: 'Alder' }],
  })
  expect(
    (await (await visitor()).run(op.AskDocument, question('Is there a bug bounty?'))).citations,
  ).toMatchObject([{ quote: 'Yes, since 2020.' }])
})

test('records that share a page are each cited as themselves, and a list is given whole', async () => {
  const rows = times(
    7,
    (n) => `Firm ${n},${n === 5 ? 'Payments' : 'Hosting'},https://acme.example/subprocessors`,
  )
  const asker = await (
    await startServer({
      docs: await folderWith({ 'subprocessors.csv': ['name,purpose,url', ...rows].join('\n') }),
    })
  ).visitor()
  const cited = async (asked) => (await asker.run(op.AskDocument, question(asked))).citations

  expect(await cited('Which vendor takes payments?')).toEqual([
    {
      number: 1,
      documentId: 'subprocessors-firm-5',
      title: 'Subprocessor: Firm 5',
      url: 'https://acme.example/subprocessors',
      quote: 'Subprocessor: Firm 5\nPurpose: Payments',
    },
  ])
  expect(await cited('Who are your subprocessors?')).toHaveLength(7)
})

test('a mutation saves a record, where omitted stays and null clears', async () => {
  const { client, person } = await startServer({ docs: false })
  const admin = await person(ADMIN.email, { roles: ['admin'] })
  const save = (input) => admin.run(op.SaveSubprocessorDocument, { input })
  const { id } = await save(FIELDS[0])

  await save({ id, purpose: null, name: 'Alder AG' })
  expect(await client.run(op.SubprocessorsDocument)).toMatchObject([
    { id: 'subprocessors-alder', name: 'Alder AG', purpose: null, location: 'Österreich' },
  ])
  await expect(save(FIELDS[0])).rejects.toMatchObject({ code: 'document_exists' })
  await expect(save({ id, name: null })).rejects.toMatchObject({
    code: 'invalid_input',
    message: expect.stringContaining('no name'),
  })
  await save({ id, visibility: 'MEMBERS' })
  await save({ id, purpose: 'Hosting' })
  expect(await client.run(op.SubprocessorsDocument)).toEqual([])
})

test('a row that another column marks as closed is left out', async () => {
  const file = await readOne('name,Access\nEmail,public\nBilling,Restricted', 'data-practices.csv')
  expect(file.documentIds).toEqual(['data-practices-email'])
  expect(file.warnings[0]).toMatch(/row 3 was left out, since its Access is "Restricted"/)
})

test("one record does not hide a policy's own list", async () => {
  const { person } = await startServer()
  const admin = await person(ADMIN.email, { roles: ['admin'] })
  await admin.run(op.SaveSubprocessorDocument, { input: FIELDS[0] })
  const { citations } = await admin.run(op.AskDocument, question('Who are your subprocessors?'))
  expect(citations.map(({ documentId }) => documentId)).toEqual(
    expect.arrayContaining(['subprocessors-alder', 'subprocessors']),
  )
})

test('a date that can be read in two ways is in the report', async () => {
  const { app } = await startServer({
    docs: await folderWith({ 'certifications.csv': 'name,expires\nISO 27001,03/04/2031' }),
  })
  expect((await app.documents.report())[0].warnings).toEqual([
    expect.stringContaining('03/04/2031'),
  ])
})
