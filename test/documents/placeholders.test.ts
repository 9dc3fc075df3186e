import fc from 'fast-check'
import { expect, test } from 'vitest'
import { cellsOf } from '../../src/documents/document.js'
import { createFiller } from '../../src/documents/placeholders.js'
import { rowOf } from '../../src/documents/readers/rows.js'
import * as op from '../generated/operations.js'
import { folderWith } from '../support/files.js'
import { ADMIN, startServer } from '../support/server.js'

const placeholders = { 'site.email': 'help@alder.example', COMPANY_NAME: '<b>Alder</b> | *Co*' }

test('placeholders are filled as text, in files, records and uploads, and the rest are reported', async () => {
  const docs = await folderWith({
    'a.md':
      '# {{COMPANY_NAME}} terms\n\nWrite to [{{ site.email }}](mailto:{{ site.email }}) by **{{ Deadline }}**.\n\n' +
      'Use `{{ example }}`.',
    'contacts.csv': 'name,email\nSupport,{{site.email}}',
  })
  const first = await startServer({ docs })
  const content = 'Made by {{.CompanyName}} in {% data office.city %}.'
  await (
    await first.person('a@example.com', { roles: ['admin'] })
  ).run(op.CreateDocumentDocument, {
    id: 'b',
    input: { title: 'B', content, published: true },
  })
  await first.app.close()

  const { client, person } = await startServer({ docs, placeholders, storage: first.storage })
  const admin = await person(ADMIN.email, { roles: ['admin'] })
  expect(await client.run('{ document(id: "a") { title text } }')).toEqual({
    title: '<b>Alder</b> | *Co* terms',
    text: '<b>Alder</b> | *Co* terms\n\nWrite to help@alder.example by {{ Deadline }}.\n\nUse {{ example }}.',
  })
  const page = await (await client.request('/documents/a')).text()
  expect(page).toContain(
    '<a href="mailto:help@alder.example">help@alder.example</a> by <strong>{{ Deadline }}</strong>',
  )
  expect(page).not.toContain('<b>')
  expect(await (await client.request('/documents/a/original')).text()).not.toContain('site.email')
  expect(await client.run('{ contacts { email } }')).toEqual([{ email: 'help@alder.example' }])
  expect((await client.run('{ document(id: "b") { text } }')).text).toContain('Made by <b>Alder')

  const left = (name) => ({ warnings: [`the setting placeholders has no value for {{ ${name} }}`] })
  expect(await admin.run('{ documentFiles { warnings } }')).toEqual([
    left('Deadline'),
    { warnings: [] },
  ])
  expect((await admin.run('{ managedDocuments { nodes { warnings } } }')).nodes).toEqual([
    left('office.city'),
  ])
})

test('a value never moves a cell to another column', () => {
  const cell = fc
    .array(fc.constantFrom('x', '{{a}}', '{{ b }}', '{{c}}', 'y | z'))
    .map((parts) => parts.join(' '))
  fc.assert(
    fc.property(fc.array(cell, { minLength: 2, maxLength: 5 }), (cells) => {
      const fill = createFiller({ a: 'one | two', b: 'z' })
      const row = fill.block(rowOf(cells, []))
      expect(cellsOf(row).map((range) => row.text.slice(...range))).toEqual(cells.map(fill.text))
    }),
    { seed: 1, numRuns: 300 },
  )
})
