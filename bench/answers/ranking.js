import { scratchFolder } from '../support/processes.js'
import { mean, round } from '../support/report.js'
import { startSearching } from './server.js'

const DEPTH = 50

function summarize({ meaning, words }) {
  const mrr = (results) => round(mean(results.map(({ place }) => 1 / place)))
  const hit5 = (results) => round(mean(results.map(({ place }) => Number(place <= 5))))
  const answered = (results) => round(mean(results.map(({ refused }) => Number(!refused))))
  return {
    questions: meaning.length,
    MRR: mrr(meaning),
    'MRR by words': mrr(words),
    'hit@5': hit5(meaning),
    'hit@5 by words': hit5(words),
    answered: answered(meaning),
    'answered by words': answered(words),
  }
}

/** Ranks each set's documents for its questions, with the search model and without. */
export async function measureRanking(sets, model) {
  const cwd = scratchFolder()
  const [rows, all] = [{}, { meaning: [], words: [] }]
  for (const { name, docs, questions } of sets) {
    const results = { meaning: [], words: [] }
    for (const [mode, setting] of Object.entries({ meaning: model, words: 'off' })) {
      const server = await startSearching({ docs, model: setting }, cwd)
      await server.warm()
      for (const { question, relevant } of questions) {
        const hits = await server.search(question, DEPTH)
        const place =
          hits.findIndex(({ document }) => relevant.includes(document.id)) + 1 || Infinity
        results[mode].push({ place, ...(await server.ask(question)) })
      }
      all[mode].push(...results[mode])
      await server.stop()
    }
    rows[name] = summarize(results)
  }
  rows.all = summarize(all)
  console.table(rows)
  return rows
}
