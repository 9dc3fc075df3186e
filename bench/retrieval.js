// Ranks each company's documents for its labelled questions: npm run bench:retrieval -- <folder>
import MiniSearch from 'minisearch'
import { stemmer } from 'stemmer'
import { STOPWORDS } from '../dist/search/words/stopwords.js'
import { labelledSets } from './labelled.js'

const VISITOR = { user: null }
const DEPTH = 50

/** Textbook BM25 over whole documents: k1 1.2, b 0.75, our stopwords, Porter stems. */
function plainBm25(documents) {
  const termsOf = (text) =>
    (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [])
      .filter((word) => !STOPWORDS.has(word))
      .map(stemmer)
  const indexed = documents.map(({ id, text }) => ({ id, terms: termsOf(text) }))
  const averageLength = indexed.reduce((sum, { terms }) => sum + terms.length, 0) / indexed.length

  return (question) => {
    const scores = new Map()
    for (const term of new Set(termsOf(question))) {
      const holders = indexed.filter(({ terms }) => terms.includes(term))
      const rarity = Math.log(1 + (indexed.length - holders.length + 0.5) / (holders.length + 0.5))
      for (const { id, terms } of holders) {
        const count = terms.filter((one) => one === term).length
        const gain =
          (rarity * count * 2.2) / (count + 1.2 * (0.25 + (0.75 * terms.length) / averageLength))
        scores.set(id, (scores.get(id) ?? 0) + gain)
      }
    }
    return [...scores].sort(([, a], [, b]) => b - a).map(([id]) => id)
  }
}

function summarize(places) {
  const mean = (of) =>
    Number((places.reduce((sum, place) => sum + of(place), 0) / places.length).toFixed(3))
  return {
    questions: places.length,
    'hit@1': mean((place) => place === 1),
    'hit@5': mean((place) => place <= 5),
    MRR: mean((place) => 1 / place),
  }
}

const rows = {}
const all = {}
for await (const { name, app, questions } of labelledSets()) {
  const ids = (await app.documents.report()).flatMap(({ documentIds }) => documentIds)
  const documents = (await Promise.all(ids.map((id) => app.documents.get(VISITOR, id)))).filter(
    Boolean,
  )
  const miniSearch = new MiniSearch({ fields: ['text'] })
  miniSearch.addAll(documents)

  const contenders = {
    Anteroom: async (question) =>
      (await app.documents.search(VISITOR, question, DEPTH)).map(({ document }) => document.id),
    'BM25 with stems': plainBm25(documents),
    MiniSearch: (question) => miniSearch.search(question).map(({ id }) => id),
  }
  for (const [contender, search] of Object.entries(contenders)) {
    const places = []
    for (const { question, relevant } of questions) {
      places.push(
        (await search(question)).slice(0, DEPTH).findIndex((id) => relevant.includes(id)) + 1 ||
          Infinity,
      )
    }
    rows[`${name}: ${contender}`] = summarize(places)
    all[contender] = [...(all[contender] ?? []), ...places]
  }
}
for (const [contender, places] of Object.entries(all)) rows[`ALL: ${contender}`] = summarize(places)
console.table(rows)
