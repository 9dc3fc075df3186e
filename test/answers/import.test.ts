import { expect, test } from 'vitest'
import { csvRows } from '../../src/core/text/csv.js'
import { lacksBrowser } from '../support/browser.js'
import { times } from '../support/client.js'
import { startGated } from '../support/gated.js'
import { ADMIN, PASSWORD, startServer } from '../support/server.js'
import { visit, withCookies } from '../support/site.js'

const APPROVE = `mutation($inputs: [AnswerInput!]!) { approveAnswers(inputs: $inputs) { id } }`
const PREVIEW = `query($input: AnswerImportInput!) { answerImportPreview(input: $input) {
  fingerprint rows { number place outcome note entry { answer } }
} }`
const IMPORT = `mutation($input: AnswerImportInput!, $skip: [Int!], $fingerprint: String) {
  importAnswers(input: $input, skip: $skip, fingerprint: $fingerprint) { added replaced }
}`
const fileOf = (text) => ({ name: 'past.csv', base64: Buffer.from(text).toString('base64') })

async function entriesOf(who, text = '') {
  const { nodes } = await who.run(
    `query($text: String) { approvedAnswers(text: $text) { nodes { question wordings answer verdict effectiveVisibility } } }`,
    { text },
  )
  return nodes.sort((a, b) => (a.question < b.question ? -1 : 1))
}

test('a preview says what each row does, and an import does that', async () => {
  const { admin } = await startGated()
  const inputs = [
    { question: 'Do you log access?', answer: 'Sometimes.', visibility: 'STAFF' },
    { question: 'Do you train staff?', answer: 'Every year.', visibility: 'STAFF' },
    { question: 'Do you use MFA?', answer: 'For all.' },
  ]
  await admin.run(APPROVE, { inputs })
  const rows = [
    ['Do you log access?,Always.', 'REPLACES'],
    ['Do you train staff?,Every year.', 'UNCHANGED'],
    ['Do you use MFA?,Not on the old server.', 'NEW'],
    ['do you use MFA,Ask Bob.', 'DUPLICATE'],
    [`Do you scan code?,${'long '.repeat(2100)}`, 'BAD'],
    ['Do you have insurance?,Two million.', 'NEW'],
  ]
  const input = { file: fileOf(['Question,Answer', ...rows.map(([row]) => row)].join('\n')) }
  const before = await entriesOf(admin)
  const { rows: planned, fingerprint } = await admin.run(PREVIEW, { input })
  expect(planned).toMatchObject(
    rows.map(([, outcome], at) => ({ outcome, place: `Row ${at + 2}` })),
  )
  expect(planned[0].entry.answer).toBe('Sometimes.')
  expect(planned[3].note).toContain('Row 4')

  // For the public it would replace another entry than was shown.
  await expect(
    admin.run(IMPORT, { input: { ...input, visibility: 'PUBLIC' }, fingerprint }),
  ).rejects.toMatchObject({ code: 'invalid_input' })
  expect(await entriesOf(admin)).toEqual(before)

  expect(await admin.run(IMPORT, { input, fingerprint, skip: [6] })).toEqual({
    added: 1,
    replaced: 1,
  })
  const after = await entriesOf(admin)
  expect(after.map((one) => `${one.effectiveVisibility} ${one.answer}`).sort()).toEqual([
    'PUBLIC For all.',
    'STAFF Always.',
    'STAFF Every year.',
    'STAFF Not on the old server.',
  ])
})

test('an export runs no formula, and comes back whole and no more open', async () => {
  const files = { 'restricted/plans.md': '---\nsendToModel: false\n---\nWe will buy herons.' }
  const { admin } = await startGated({ files })
  const sources = [{ documentId: 'restricted-plans', quote: 'We will buy herons.' }]
  const inputs = [
    { question: '=1+1?', wordings: ['@home?', 'a;b, "c"?'], answer: '- one\n- two\n\n"Three"' },
    { question: "'=quoted?", answer: "'tis so", verdict: 'NOT_APPLICABLE', visibility: 'MEMBERS' },
    { question: 'Plans', answer: 'No. Or, rather, yes.', verdict: 'YES', sources },
    { question: '暗号化しますか', answer: '+1 はい', verdict: 'NO', visibility: 'STAFF' },
  ]
  const [{ id }] = await admin.run(APPROVE, { inputs })
  const csv = await admin.run('{ approvedAnswersCsv }')
  const cells = [...csvRows(csv.slice(1).replaceAll('\r', ''), ',')].flat()
  expect(cells.filter((cell) => /^[=+\-@]/.test(cell))).toEqual([])
  expect(cells).toEqual(expect.arrayContaining([ADMIN.email, 'restricted']))

  const input = { file: fileOf(csv), visibility: 'PUBLIC' }
  const { admin: other } = await startGated({ files: { 'hello.md': 'Hello.' } })
  await other.run(IMPORT, { input })
  expect(await entriesOf(other)).toEqual(await entriesOf(admin))
  expect(await other.run('{ approvedAnswersCsv }')).toContain('"restricted","","no"')
  expect(await admin.run(IMPORT, { input: { file: input.file } })).toEqual({
    added: 0,
    replaced: 0,
  })

  // An old export does not open what has been closed since.
  await admin.run(APPROVE, { inputs: [{ id, answer: 'Secret now.', visibility: 'STAFF' }] })
  expect(await admin.run(IMPORT, { input })).toEqual({ added: 0, replaced: 1 })
  expect(await entriesOf(admin, 'home')).toMatchObject([{ effectiveVisibility: 'STAFF' }])
})

const sheetOf = (count, answer = 'It is.') =>
  ['Question,Answer', ...times(count, (at) => `Is control n${at}x in place?,${answer}`)].join('\n')

test('the console previews a file of 2,000 rows and over a megabyte, and refuses a row more', async () => {
  const server = await startServer({ docs: false })
  const { session } = await server.person(ADMIN.email, { roles: ['admin'] })
  async function upload(text) {
    const body = new FormData()
    body.set('do', 'upload')
    body.set('file', new File([text], 'past.csv'))
    const browser = withCookies(server, session)
    const response = await browser.request('/admin/answers/import', { method: 'POST', body })
    return [response.status, await response.text()]
  }
  const [, page] = await upload(sheetOf(2000, 'It is. '.repeat(80)))
  expect(page).toContain('New: 2,000')
  expect(page.match(/<input/g).length).toBeLessThan(1000)
  expect(await upload(sheetOf(2001))).toEqual([413, expect.stringMatching(/2,?001/)])
})

test.skipIf(lacksBrowser)('rows are unticked on several pages without JavaScript', async () => {
  const server = await startServer({ docs: false })
  const admin = await server.person(ADMIN.email, { roles: ['admin'], password: PASSWORD })
  const site = await visit(server, { javaScriptEnabled: false })
  await site.signIn(ADMIN, '/admin/answers/import')
  const file = { name: 'past.csv', mimeType: 'text/csv', buffer: Buffer.from(sheetOf(202)) }
  await site.page.getByLabel('File').setInputFiles(file)
  await site.press('Preview')

  await site.page.locator('[name=take][value="2"]').uncheck()
  await site.press('Page 2')
  await site.page.locator('[name=take][value="202"]').uncheck()
  expect(await entriesOf(admin)).toEqual([])
  await site.press('Import the ticked rows')
  expect(await site.text()).toContain('200 added')
  for (const left of ['n1x', 'n201x']) expect(await entriesOf(admin, left)).toEqual([])
  expect(await entriesOf(admin, 'n0x')).toMatchObject([{ effectiveVisibility: 'STAFF' }])
})
