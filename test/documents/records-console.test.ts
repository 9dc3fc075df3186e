import ExcelJS from 'exceljs'
import { expect, test } from 'vitest'
import { isInPlace } from '../../src/documents/records/claims.js'
import { readList } from '../../src/documents/records/import-read.js'
import { readRecords } from '../../src/documents/records/read-records.js'
import { ChatDocument } from '../generated/operations.js'
import { lacksBrowser } from '../support/browser.js'
import { GATED_DOCS, startGated } from '../support/gated.js'
import { ADMIN, PASSWORD, question, recorder } from '../support/server.js'
import { visit, withCookies } from '../support/site.js'

const PREVIEW = `mutation($input: RecordImportInput!) { previewRecordImport(input: $input) {
  fingerprint columns { field } missing { id name }
  rows { number name outcome problem changes { field from to } }
} }`
const IMPORT = `mutation($input: RecordImportInput!, $fingerprint: String!, $skip: [Int!], $remove: [ID!]) {
  importRecords(input: $input, fingerprint: $fingerprint, skip: $skip, remove: $remove) { added changed deleted }
}`
const csv = (lines) => lines.replaceAll(' / ', '\n')
const read = (kind, lines, more) =>
  readList(Buffer.from(csv(lines)), { name: 'list.csv', kind, ...more })

test('only a status that plainly says so is in place', () => {
  const yes = ['In place', 'IMPLEMENTED', 'in_place', 'Fully implemented', 'Yes', '✓']
  const no = ['', 'Not in place', 'Partially implemented', 'Implemented by Q3', 'Yes, soon', 'N/A']
  expect([...yes, ...no].filter((status) => isInPlace(status))).toEqual(yes)
})

test.each([
  ['csv', 'controls.csv', 'Control,Status / Badges,Failed'],
  ['csv', 'restricted/Security controls.csv', 'Control,Status / Badges,Failed'],
  ['yaml', 'controls.yaml', '- name: Badges'],
  ['yaml', 'all.yaml', 'contacts: [Desk] / controls: [Badges]'],
])('a %s list of controls in the folder, %s, waits for a visibility', (format, path, lines) => {
  expect(() => readRecords(format, csv(lines), path)).toThrow(/only if it has a visibility/)
})

test.each([
  'Category,Control,Status / Doors,Badges,Yes / ,Locks,No / Laptops,Screens,Retired',
  'Control title;Implemented / Doors: / Badges;Yes / Locks;No / Laptops: / Screens;Retired',
])('controls take their group from above: %s', async (lines) => {
  expect((await read('control', lines)).rows.map(({ entry }) => entry.record.fields)).toEqual([
    { name: 'Badges', status: 'Yes', group: 'Doors' },
    { name: 'Locks', status: 'No', group: 'Doors' },
    { name: 'Screens', status: 'Retired', group: 'Laptops' },
  ])
})

test('the owner chooses the columns, but cannot choose a restriction away', async () => {
  const german = 'Firma;Zweck;Access;Draft / Moor;Post;;yes / Fen;Bank;Internal;'
  expect((await read('subprocessor', german)).rows[0].problem).toBe('it has no name')
  const { rows } = await read('subprocessor', german, { columns: ['name', 'purpose', 'data', ''] })
  expect(rows).toMatchObject([
    { number: 2, entry: { record: { fields: { name: 'Moor' } }, front: { isDraft: true } } },
    { number: 3, name: 'Fen', problem: expect.stringContaining('Access is "Internal"') },
  ])
  const left = await read('subprocessor', 'Name,Purpose,Function / Moor,Post,Secret', {
    columns: ['name', '', ''],
  })
  expect(left.rows[0].entry.record.fields).toEqual({ name: 'Moor' })
  await expect(read('faq', 'A,B / c,d', { columns: ['answer', 'answer'] })).rejects.toThrow(/two/)
})

test('a workbook gives the sheet that fits, without what is hidden', async () => {
  const workbook = new ExcelJS.Workbook()
  workbook.addWorksheet('Read me').addRow(['Hello'])
  const sheet = workbook.addWorksheet('Vendors')
  sheet.addRows([['Our list'], [], ['Vendor', 'Country'], ['Moor', 'Atlantis'], ['Fen', 'Mu']])
  sheet.getColumn(2).hidden = sheet.getRow(5).hidden = true
  const list = { name: 'a.xlsx', kind: 'subprocessor', columns: ['name', 'location'] }
  const { rows, sheet: name } = await readList(await workbook.xlsx.writeBuffer(), list)
  expect([name, rows[0].entry.record.fields, rows[1]]).toEqual([
    'Vendors',
    { name: 'Moor' },
    { number: 5, name: 'Fen', problem: 'it is hidden' },
  ])
})

test('an import does what its preview showed, once', async () => {
  const { fired, plugins } = recorder('documents_loaded')
  const files = { 'subprocessors.csv': 'name,purpose\nFiled,Paper' }
  const { admin, client, person } = await startGated({ files, plugins })
  const inputOf = (lines, kind = 'SUBPROCESSOR') => ({
    kind,
    file: { name: 'a.csv', base64: Buffer.from(csv(lines)).toString('base64') },
  })
  const preview = (input) => admin.run(PREVIEW, { input })
  const outcomes = ({ rows }) => rows.map(({ number, outcome }) => `${number} ${outcome}`).join()
  const served = async () =>
    (await client.run('{ subprocessors { name purpose location } }')).map((one) =>
      Object.values(one).join(),
    )

  const input = inputOf(
    'Vendor,Function,Country,Visibility / Moor,Hosting,DE, / Moor,Mail,IE, / Fen,Bank,FR,staff / ,Lost,US, / Filed,Ink,, / Heath,Ads,US, / Moor,Mail,IE, / Internal: / Bog,Spying,US,',
  )
  const first = await preview(input)
  expect(outcomes(first)).toBe('2 NEW,3 NEW,4 NEW,5 BAD,6 IN_FILE,7 NEW,8 BAD,10 BAD')
  expect(await served()).toEqual(['Filed,Paper,'])
  fired.length = 0
  const confirmed = { input, fingerprint: first.fingerprint, skip: [7] }
  expect(await admin.run(IMPORT, confirmed)).toEqual({ added: 3, changed: 0, deleted: 0 })
  expect(await served()).toEqual(['Filed,Paper,', 'Moor,Hosting,DE', 'Moor,Mail,IE'])
  await expect(admin.run(IMPORT, confirmed)).rejects.toMatchObject({ code: 'conflict' })
  const { fingerprint } = await preview(input)
  expect(await admin.run(IMPORT, { ...confirmed, fingerprint })).toMatchObject({
    added: 0,
    changed: 0,
  })
  expect(fired).toHaveLength(1)

  const later = inputOf('Name,Purpose,Visibility / Moor,Mail, / Fen,Cards,public')
  const second = await preview(later)
  expect(outcomes(second)).toBe('2 UNCHANGED,3 CHANGED')
  expect(second.rows[1].changes).toEqual([{ field: 'purpose', from: 'Bank', to: 'Cards' }])
  const choice = { input: later, fingerprint: second.fingerprint }
  await expect(
    admin.run(IMPORT, { ...choice, remove: ['subprocessors-filed'] }),
  ).rejects.toMatchObject({ code: 'invalid_input' })
  const remove = second.missing.map(({ id }) => id)
  expect(await admin.run(IMPORT, { ...choice, remove })).toEqual({
    added: 0,
    changed: 1,
    deleted: 1,
  })
  expect(await served()).toEqual(['Filed,Paper,', 'Moor,Mail,IE'])

  const faqs = inputOf('Q,A / Do you dance?,On Fridays.', 'FAQ')
  await admin.run(IMPORT, { input: faqs, fingerprint: (await preview(faqs)).fingerprint })
  expect(outcomes(await preview(faqs))).toBe('2 UNCHANGED')
  expect((await admin.run('{ approvedAnswers { nodes { approvedBy } } }')).nodes).toEqual([
    { approvedBy: ADMIN.email },
  ])
  await expect((await person('ada@example.com')).run(PREVIEW, { input })).rejects.toMatchObject({
    code: 'forbidden',
  })
})

test('a control is quoted with its status', async () => {
  const description = 'Crocodiles patrol the moat. They are fed on Fridays. '.repeat(12)
  const files = {
    'controls.csv': `name,status,description,visibility\nWater defence,Planned,${description},public`,
  }
  const { visitor } = await startGated({ files })
  const events = await (
    await visitor()
  ).stream(ChatDocument, question('Do crocodiles patrol the moat?'))
  expect(JSON.stringify(events)).toContain('Status: Planned')
})

test('a link shows only to those who may know of its document', async () => {
  const files = {
    ...GATED_DOCS,
    'certifications.csv':
      'name,report\nSOC 2,restricted-audits-soc2\nPCI,restricted-plans\nISO,On request',
  }
  const server = await startGated({ files })
  const { admin, client, app } = server
  const SAVE = 'mutation($input: ControlInput!) { saveControl(input: $input) { id } }'
  const QUERY = '{ controls { inPlace evidence { id locked } document { text } } }'
  const seen = async () => [
    await client.run(QUERY),
    await (await client.request('/')).text(),
    await (await client.request('/documents/moat')).text(),
    await app.documents.records({ user: null }, 'control'),
  ]
  await admin.run(SAVE, { input: { id: 'moat', name: 'A moat' } })
  const unlinked = await seen()
  await admin.run(SAVE, { input: { id: 'moat', evidence: 'restricted-plans' } })
  await admin.run(SAVE, { input: { id: 'moat', name: 'A moat' } })
  expect(await seen()).toEqual(unlinked)
  expect(unlinked[1]).not.toMatch(/plans/)
  expect(await admin.run(QUERY)).toEqual([
    {
      inPlace: false,
      evidence: { id: 'restricted-plans', locked: false },
      document: { text: 'Control: A moat\nStatus: Not stated' },
    },
  ])
  expect(await client.run('{ certifications { report { title locked } } }')).toEqual([
    { report: { title: 'SOC 2', locked: true } },
    { report: null },
    { report: null },
  ])
  expect(
    await (await withCookies(server, admin.session).request('/documents/moat')).text(),
  ).toContain('Secret plans')
  const stranger = withCookies(server, (await server.person('ada@example.com')).session)
  for (const path of ['/admin/records', '/admin/records/import'])
    expect((await stranger.request(path)).status).toBe(403)
})

test.skipIf(lacksBrowser)(
  'controls are added, imported, edited and deleted in the console',
  async () => {
    const server = await startGated()
    await server.person('owner@example.com', { roles: ['admin'], password: PASSWORD })
    const site = await visit(server)
    const { page } = site
    await site.signIn({ email: 'owner@example.com' }, '/admin/records?kind=controls')
    await site.press('Add a control')
    await page.getByLabel('Evidence').selectOption('restricted-audits-soc2')
    await site.send(
      { Control: '<b>Moat</b>', Status: 'In place', 'Access groups': 'audits' },
      'Save',
    )
    expect(await site.text()).toContain('its visibility is not restricted')
    await site.send({ 'Access groups': '' }, 'Save')

    await site.press('Import a list')
    const buffer = Buffer.from(csv('Was,Status / Drawbridge,Planned / Oil,Yes / ,No'))
    await page
      .getByLabel('File')
      .setInputFiles({ name: 'castle.csv', mimeType: 'text/csv', buffer })
    await site.press('Preview')
    await page.getByLabel('Was').selectOption('name')
    await site.press('Update the preview')
    await site.audit()
    await page.getByLabel('Oil').uncheck()
    await site.press('Import what is ticked')
    expect(await site.text('body')).toContain('1 added, 0 changed, 0 deleted')

    await site.press('Edit Drawbridge')
    await site.audit()
    await site.send({ Group: 'Gates' }, 'Save')
    await page.goto('/')
    await site.audit()
    expect(await site.text('#controls')).toMatch(
      /<b>Moat<\/b>[^]*Evidence[^]*Gates[^]*Drawbridge\s+Planned/,
    )
    expect(await page.locator('#controls .ticked').count()).toBe(1)
    expect(await (await site.ask('Which controls do you have?')).innerText()).toMatch(
      /Drawbridge\s+Status:? Planned/,
    )

    await page.goto('/admin/records?kind=controls')
    await page.getByLabel('Delete Drawbridge').click()
    await site.press('Delete it for good')
    expect(await server.client.run('{ controls { name } }')).toEqual([{ name: '<b>Moat</b>' }])
  },
)
