import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { createClient } from '../../src/client/index.js'
import * as op from '../generated/operations.js'
import { times } from '../support/client.js'
import { folderWith } from '../support/files.js'
import { startModel } from '../support/models.js'
import { lacksModel, startWithMeaning, talkTo } from '../support/search-model.js'
import { question, startServer } from '../support/server.js'

const POLICIES = {
  'people.md':
    '# People\n\nEvery candidate passes a criminal record check before an offer is made.\n\n## Leaving\n\nAccounts are disabled on the day that employment ends.',
  'recovery.md': '# Recovery\n\nAfter the loss of a region, service is restored within four hours.',
  'storage.md':
    '# Storage\n\nDisks are encrypted with AES-256.\n\n## Copies\n\nBackups run every night.\n\n## Logs\n\nLogs are kept for 90 days.\n\n## Old copies\n\nBackups are kept for 35 days.',
  'office.md': '# Office\n\nVisitors sign in at reception and wear a badge.',
}

describe.skipIf(lacksModel)('with the search model', () => {
  test('a question finds a policy that has none of its words', async () => {
    const { found, quotes, client, docs } = await startWithMeaning(POLICIES)
    const byWords = talkTo((await startServer({ docs })).app)
    const expected = {
      'Do you vet new hires?': 'people',
      'What is your RTO?': 'recovery',
      'Can strangers walk into your building?': 'office',
    }
    for (const [asked, id] of Object.entries(expected)) {
      expect((await found(asked))[0], asked).toBe(id)
      expect(await byWords.found(asked), asked).toEqual([])
    }
    expect(await quotes('How quickly do leavers lose their logins?')).toEqual([
      'Accounts are disabled on the day that employment ends.',
    ])
    expect((await quotes('Do you make backups?', 'How long are they kept?'))[0]).toBe(
      'Backups are kept for 35 days.',
    )
    expect(await client.run(op.SearchModeDocument)).toBe('MEANING')
  })

  test('an answer is confident, unsure or off the subject, by every way in', async () => {
    const { visitor, origin, found } = await startWithMeaning()
    const asker = await visitor()
    const UNSURE = 'Do you have cyber insurance?'
    const sure = await asker.run(op.AskDocument, question('Where is my data stored?'))
    const unsure = await asker.run(op.AskDocument, question(UNSURE))
    const off = await asker.run(op.AskDocument, question('How do I bake sourdough bread?'))

    expect(sure).toMatchObject({ refused: false, answer: expect.stringContaining('Frankfurt') })
    expect(sure.citations.length + sure.related.length).toBeLessThanOrEqual(5)
    expect(unsure).toMatchObject({
      refused: true,
      citations: [],
      answer: expect.stringMatching(/^I could not find a clear answer to that in the documents/),
    })
    expect(unsure.related.length).toBeGreaterThan(0)
    for (const { documentId: id, quote } of unsure.related)
      expect((await asker.run(op.GetDocumentDocument, { id })).text).toContain(quote)
    expect(off).toMatchObject({ refused: true, citations: [], related: [] })
    expect(await found('sourdough')).toEqual([])

    const messages = [{ role: 'user', content: UNSURE }]
    const response = await asker.request('/v1/chat', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ messages }),
    })
    expect((await response.json()).related).toMatchObject(
      unsure.related.map(({ documentId: id, ...rest }) => ({ id, ...rest })),
    )
    let last
    for await (const event of createClient({ url: origin }).chat(messages)) last = event
    expect(last.related).toMatchObject(unsure.related)
  })

  test('a language model gets the evidence at once, its tool searches by meaning, and its refusal has related quotes', async () => {
    const calls = [['search_documents', { query: 'RTO' }]]
    const model = await startModel(
      (_body, n) => [{ calls }, { text: ['Not known. [S0]'] }, { text: ['Yes. [S1.1]'] }][n],
    )
    const { ask } = await startWithMeaning(POLICIES, {
      ai: { provider: 'openai', model: 'm', baseUrl: model.baseUrl },
    })
    const refusal = await ask('Do you vet new hires?')

    expect(model.requests[0].body.messages[1].content).toMatch(/\[S1\.1\] Every candidate passes/)
    expect(model.requests[1].body.messages.at(-1).content).toMatch(
      /^<source document_id="recovery"/,
    )
    expect([refusal.refused, refusal.related[0].documentId]).toEqual([true, 'people'])
    expect(await ask('Do you vet new hires?')).toMatchObject({ refused: false, related: [] })
  })

  test('a document that may not be sent to a model is still found, and is not sent', async () => {
    const model = await startModel(() => ({ text: ['Not known. [S0]'] }))
    const files = {
      ...POLICIES,
      'people.md': `---\nsendToModel: false\n---\n${POLICIES['people.md']}`,
    }
    const { ask, found } = await startWithMeaning(files, {
      ai: { provider: 'openai', model: 'm', baseUrl: model.baseUrl },
    })
    const answer = await ask('Do you vet new hires?')

    expect(JSON.stringify([answer, model.requests[0].body])).not.toContain('criminal')
    expect((await found('Do you vet new hires?'))[0]).toBe('people')
  })

  test('another language is ranked exactly as by its words', async () => {
    const files = {
      'a.md': 'Die Protokolle werden zwölf Monate aufbewahrt und danach gelöscht.',
      'b.md': 'Sicherungen werden täglich erstellt. Protokolle dazu prüft das Team.',
      'c.md': '客户数据存储在法兰克福。',
      'd.md': 'Журналы хранятся один год.',
    }
    const { ask, found, docs } = await startWithMeaning(files, { url: 'https://trust.example' })
    const byWords = talkTo((await startServer({ docs, url: 'https://trust.example' })).app)
    for (const asked of [
      'Wie lange werden Protokolle aufbewahrt?',
      '数据存储在哪里？',
      'журналы',
    ]) {
      expect(await found(asked), asked).toEqual(await byWords.found(asked))
      expect(await ask(asked), asked).toEqual({ ...(await byWords.ask(asked)), refused: false })
    }
  })

  test("an owner's topic teaches it a word", async () => {
    const files = {
      ...POLICIES,
      'moat.md': '# Grounds\n\nThe ditch around the castle is drained each spring.',
    }
    const topics =
      '- name: Moats\n  questions: When is the zorblat serviced?\n  statements:\n    - The water ditch of the castle is emptied and cleaned yearly.\n'
    const search = { topics: join(await folderWith({ 't.yaml': topics }), 't.yaml') }
    expect((await (await startWithMeaning(files)).found('zorblat?'))[0]).not.toBe('moat')
    expect((await (await startWithMeaning(files, { search })).found('zorblat?'))[0]).toBe('moat')
  })
})

describe.each([
  ['by meaning', lacksModel, startWithMeaning],
  [
    'by words',
    false,
    async (files) => talkTo((await startServer({ docs: await folderWith(files) })).app),
  ],
])('%s', (_mode, isSkipped, start) => {
  test.skipIf(isSkipped)('an identifier or a name comes first', async () => {
    const control = (id, text) => [`${id}.md`, `${id.toUpperCase().replace('-', '.')} ${text}`]
    const { found, quotes } = await start({
      ...Object.fromEntries([
        control('cc6-1', 'Badges are needed for the server room.'),
        ...times(8, (n) =>
          control(
            `cc6-${n + 2}`,
            `Logical access controls, part 1, as CC6 requires, and CC${n + 7}.1 too.`,
          ),
        ),
      ]),
      'tools.md': 'Errors go to Sentry, in Iowa.',
      'guards.md': 'A guard keeps watch at the gate, and patrols at night.',
    })
    for (const asked of ['CC6.1', 'What does cc6.1 say about logical access?'])
      expect((await found(asked))[0], asked).toBe('cc6-1')
    expect(await quotes('CC6.1')).toEqual(['CC6.1 Badges are needed for the server room.'])
    expect(await quotes('Do you meet CC6.12?')).toEqual([])
    expect(await quotes('do you use sentry?')).toEqual(['Errors go to Sentry, in Iowa.'])
  })

  test.skipIf(isSkipped)('a question that the documents ask gets their whole answer', async () => {
    const { found, quotes } = await start({
      'faqs.yaml':
        '- question: What do you do?\n  answer: We store contracts. We also sign them.\n- question: Describe your backups\n  answer: See the attached plan.',
      'help.md':
        '# Help\n\n## Is it any good?\n\nYes.\n\n**Q: Who are you?**\n\nA small firm in Bonn.\n\n**Q: Can I leave?**\n\nAt any time.',
      'backups.md':
        '# Backups\n\nBackups run every hour, and we describe your backups in a report.',
    })
    const expected = {
      'what do you do': 'We store contracts. We also sign them.',
      'Describe your backups.': 'See the attached plan.',
      'IS IT ANY GOOD?': 'Yes.',
      'Who are you?': 'A small firm in Bonn.',
    }
    for (const [asked, quote] of Object.entries(expected))
      expect(await quotes(asked), asked).toEqual([quote])
    expect((await found('What do you do?'))[0]).toBe('faqs-what-do-you-do')
  })

  test.skipIf(isSkipped)(
    'what the company has comes before what it demands of its vendors',
    async () => {
      const { quotes, ask } = await start({
        'vendors.md':
          '# Vendor policy\n\nVendors must have a SOC 2 report, and provide the report each year.\n\nWe require suppliers to run a penetration test.',
        'certifications.yaml': '- name: SOC 2 Type II\n  status: Audited',
        'testing.md':
          '# Testing\n\nAn outside firm carries out a penetration test of our service each spring.',
      })
      expect((await quotes('Do you have a SOC 2 report?'))[0]).toBe(
        'Certification: SOC 2 Type II\nStatus: Audited',
      )
      expect((await quotes('Do you run a penetration test?'))[0]).toMatch(/^An outside firm/)
      expect((await quotes('Do your vendors need a SOC 2 report?'))[0]).toMatch(/^Vendors must/)
      expect((await ask('Which certifications do you hold?')).answer).not.toContain('|')
    },
  )
})

test('a real word is not taken for a typo of another', async () => {
  const docs = await folderWith({ 'a.md': 'Customers depend on our contracts and our training.' })
  const { found } = talkTo((await startServer({ docs })).app)
  for (const word of ['defend', 'defending', 'contrasts', 'trailing'])
    expect(await found(word), word).toEqual([])
  for (const typo of ['depemd', 'contrcts']) expect(await found(typo), typo).toEqual(['a'])
})

test.each([
  ['name: One', /must be a list of topics/],
  ['- name: One\n  questions: [Why?]', /the statements of topic 1 must be a list/],
  [
    '- name: One\n  questions: [Why?]\n  statements: [So.]\n  answers: [No.]',
    /topic 1 must have a name, questions/,
  ],
  ['- name: [', /is not valid YAML/],
])('the topics %j stop start-up, and the cause is named', async (content, message) => {
  const topics = join(await folderWith({ 't.yaml': content }), 't.yaml')
  await expect(startServer({ search: { topics } })).rejects.toMatchObject({
    code: 'invalid_config',
    message: expect.stringMatching(message),
  })
})
