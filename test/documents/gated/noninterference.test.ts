import fc from 'fast-check'
import { expect, test } from 'vitest'
import * as op from '../../generated/operations.js'
import { startGated } from '../../support/gated.js'
import { API_KEY, startModel } from '../../support/models.js'
import { lacksModel, MODEL, storageWithTopics, untilMode } from '../../support/search-model.js'
import { question } from '../../support/server.js'

// Few words, so that hidden and visible documents compete; some are a typo apart, and some synonyms.
const WORDS =
  'backup backups bakcup otter otters utter encrypt encryption retain keep Frankfurt Frankfort audit subprocessors vendor daily'.split(
    ' ',
  )
const words = (minLength, maxLength) =>
  fc.array(fc.constantFrom(...WORDS), { minLength, maxLength }).map((list) => list.join(' '))
const PLACES = [
  { visibility: 'public' },
  { visibility: 'members' },
  { visibility: 'restricted', groups: ['b'] },
  { visibility: 'restricted', groups: ['a', 'b'] },
  { visibility: 'restricted', groups: ['a'] },
  { visibility: 'restricted' },
]
const APPROVE = 'mutation ($inputs: [AnswerInput!]!) { approveAnswers(inputs: $inputs) { id } }'
// How many of PLACES each viewer may read.
const REACH = { visitor: 1, member: 2, grantee: 4 }

const documentIn = (places) =>
  fc.record({
    place: fc.constantFrom(...places),
    title: words(1, 2),
    text: words(6, 10),
    kind: fc.constantFrom('document', 'record', 'entry', 'entry on a source'),
  })
const scenario = fc.constantFrom(...Object.keys(REACH)).chain((viewer) =>
  fc.record({
    viewer: fc.constant(viewer),
    visible: fc.array(documentIn(PLACES.slice(0, REACH[viewer])), { minLength: 2, maxLength: 5 }),
    hidden: fc.array(documentIn(PLACES.slice(REACH[viewer])), { minLength: 1, maxLength: 4 }),
    queries: fc.array(words(1, 3), { minLength: 2, maxLength: 2 }),
  }),
)

test.for([
  ['quotes', 'off'],
  ['openai', 'off'],
  ['quotes', MODEL],
  ['openai', MODEL],
])(
  'unreadable documents change no byte of what a viewer gets, or what is sent, with %s and %s',
  async ([provider, searchModel], { skip }) => {
    skip(lacksModel && searchModel !== 'off')
    // The model tries to read a hidden document, searches, and then cites its first source.
    const model = await startModel(({ messages }) => {
      if (messages.length > 2) return { text: ['So. [S1.1]'] }
      const query = /<question>(.*)</.exec(messages[1].content)[1]
      const calls = [
        ['get_document', { id: 'doc-1' }],
        ['search_documents', { query }],
      ]
      return {
        chunks: calls.map(([name, input], index) => ({
          choices: [
            {
              finish_reason: 'tool_calls',
              delta: {
                tool_calls: [
                  { index, id: name, function: { name, arguments: JSON.stringify(input) } },
                ],
              },
            },
          ],
        })),
      }
    })
    const ai =
      provider === 'quotes' ? {} : { provider, model: 'm', apiKey: API_KEY, baseUrl: model.baseUrl }
    const chat = { limitPerIp: 100_000, limitPerSession: 100_000, dailyTokens: 0, monthlyTokens: 0 }
    const { app, visitor, person, ask, approve } = await startGated({
      files: {},
      ai,
      chat,
      search: { model: searchModel },
      storage: await storageWithTopics(),
    })
    const viewers = {
      visitor: await visitor(),
      member: await person('m@example.com'),
      grantee: await person('g@example.com'),
    }
    const first = await app.documents.create({ content: 'Text.', published: true, ...PLACES[2] })
    await approve(await ask(viewers.grantee), { groups: ['b'] })
    await app.documents.delete(first.id)

    const admin = await person('approver@example.com', { roles: ['admin'] })
    const entries = []
    async function add(id, { place, title, text, kind }, question) {
      if (kind === 'record')
        return app.documents.saveRecord('subprocessor', {
          id,
          name: title,
          purpose: text,
          ...place,
        })
      if (kind !== 'entry')
        await app.documents.create({ id, title, content: `${text}.`, published: true, ...place })
      if (kind === 'document') return
      const readers =
        kind === 'entry'
          ? { ...place, visibility: place.visibility.toUpperCase() }
          : { sources: [{ documentId: id, quote: `${text}.` }] }
      const inputs = [{ question: question ?? title, answer: `Approved: ${text}.`, ...readers }]
      entries.push(...(await admin.run(APPROVE, { inputs })))
    }

    async function observe(who, queries) {
      await untilMode(app, searchModel === 'off' ? 'words' : 'meaning')
      const seen = [await who.run(op.SearchModeDocument)]
      const body = async (response) =>
        seen.push((await response).status, await (await response).text())
      await body(who.post(op.DocumentsDocument))
      await body(who.post('{ subprocessors { id name purpose } document(id: "doc-1") { title } }'))
      for (const path of ['/', '/documents/doc-1', '/documents/doc-1/original'])
        await body(who.request(path))
      for (const query of queries) {
        await body(who.post(op.SearchDocumentsDocument, { query }))
        seen.push(await who.stream(op.ChatDocument, question(query)))
      }
      return JSON.stringify([seen, model.requests.splice(0).map((request) => request.body)])
    }

    let answered = 0
    await fc.assert(
      fc.asyncProperty(scenario, async ({ viewer, visible, hidden, queries }) => {
        try {
          for (const [at, document] of visible.entries()) await add(`doc-${2 * at}`, document)
          const before = await observe(viewers[viewer], queries)
          for (const [at, document] of hidden.entries())
            await add(`doc-${2 * at + 1}`, document, queries[at])
          expect(await observe(viewers[viewer], queries)).toBe(before)
          answered += Number(before.includes('CitationEvent'))
        } finally {
          for (const id of new Set(entries.splice(0).map((entry) => entry.id)))
            await app.documents.delete(id)
          for (const { id } of (await app.documents.listManaged()).nodes)
            await app.documents.delete(id)
        }
      }),
      { numRuns: searchModel === 'off' ? 20 : 12 },
    )
    expect(answered).toBeGreaterThan(searchModel === 'off' ? 10 : 5)
  },
)
