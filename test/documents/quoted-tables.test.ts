import { PDFDocument, StandardFonts } from '@cantoo/pdf-lib'
import { expect, test } from 'vitest'
import { times } from '../support/client.js'
import { readOne } from '../support/documents.js'
import { folderWith } from '../support/files.js'
import { question, startServer } from '../support/server.js'
import { visit } from '../support/site.js'

const ASK = `mutation ($input: ChatInput!) { ask(input: $input) {
  answer citations { quote page table { before columns rows after } } } }`
const HEADER = '| Control | Result |\n| - | - |\n'

test('a passage never starts inside a row, nor ends with a header', async () => {
  const long = times(90, (at) => `Step ${at} was observed.`).join(' ')
  const { document } = await readOne(
    HEADER + times(3, (at) => `| ${long} | Exception ${at} |`).join('\n'),
  )
  expect(document.passages.map(({ text }) => text)).toEqual(
    times(3, (at) => `${at === 0 ? 'Control | Result\n' : ''}${long} | Exception ${at}`),
  )
})

test('a quoted row is a table wherever it is shown', async () => {
  const rows =
    '| Doors are locked. | No exceptions. |\n| Badges of leavers are returned. | Two of a\\|b were late. |'
  const server = await startServer({ docs: await folderWith({ 'report.md': HEADER + rows }) })
  const asked = 'Are badges of leavers returned?'
  const cells = ['Badges of leavers are returned.', 'Two of a|b were late.']
  const { answer, citations } = await (await server.visitor()).run(ASK, question(asked))
  expect(citations).toEqual([
    {
      quote: cells.join(' | '),
      page: null,
      table: { before: '', columns: ['Control', 'Result'], rows: [cells], after: '' },
    },
  ])
  expect(answer).toContain(`“Control: ${cells[0]}\nResult: ${cells[1]}” [1]`)

  const site = await visit(server)
  await site.page.goto('/ask')
  await site.ask(asked)
  for (const path of [null, '/?q=badges', '/documents/report']) {
    if (path) await site.page.goto(path)
    expect(await site.page.locator('tbody tr').last().locator('td').allTextContents()).toEqual(
      cells,
    )
    expect(await site.text()).not.toContain(' | ')
    await site.audit()
  }
})

test('a citation of a PDF gives the page', async () => {
  const pdf = await PDFDocument.create()
  const font = await pdf.embedFont(StandardFonts.Helvetica)
  for (const text of [
    'Visitors wear badges.',
    'Servers are patched weekly.',
    'Backups are kept for 35 days.',
  ])
    pdf.addPage().drawText(text, { font, size: 11, x: 60, y: 500 })
  const { visitor } = await startServer({
    docs: await folderWith({ 'policy.pdf': await pdf.save() }),
  })
  const { answer, citations } = await (
    await visitor()
  ).run(ASK, question('How long are backups kept?'))
  expect(citations).toMatchObject([
    { quote: 'Backups are kept for 35 days.', page: 3, table: null },
  ])
  expect(answer).toContain('Policy, page 3: ')
})
