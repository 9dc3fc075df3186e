// Approves an answer to each of the buyers' questions, then asks rewordings and near misses over GraphQL.
// Usage: npm run bench:library -- <data folder> [rewordings.jsonl] [--model off] [--verbose]
import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { DEFAULT_SEARCH_MODEL } from '../dist/core/config/options.js'
import { startTestServer } from '../dist/testing/index.js'
import { folderArgument, OFF_SUBJECT } from './support/questions.js'
import { median, printTargets, round, target } from './support/report.js'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    model: { type: 'string', default: DEFAULT_SEARCH_MODEL },
    verbose: { type: 'boolean', default: false },
  },
})
const data = folderArgument(positionals[0])
const recordsOf = (path) =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
const pairs = recordsOf(
  positionals[1]
    ? resolve(process.env.INIT_CWD ?? '.', positionals[1])
    : join(import.meta.dirname, 'questions/rewordings/tuning.jsonl'),
)

const APPROVE = 'mutation ($inputs: [AnswerInput!]!) { approveAnswers(inputs: $inputs) { id } }'
const ASK = `mutation ($content: String!) {
  ask(input: { messages: [{ role: USER, content: $content }] }) {
    approved citations { documentId } related { documentId }
  }
}`

async function measure(corpus) {
  const server = await startTestServer({
    docs: join(data, 'corpora', corpus, 'docs'),
    search: { model: values.model },
    chat: { limitPerIp: 1e6, limitPerSession: 1e6 },
  })
  try {
    const [admin, buyer] = [await server.as({ roles: ['admin'] }), await server.as({})]
    const questions = recordsOf(join(data, 'questions/b2b', `${corpus}.jsonl`))
    // Only questions are matched, so the answer's words do not matter.
    const inputs = questions.map(({ question }, at) => ({ question, answer: `Answer ${at + 1}.` }))
    const ids = (await admin.graphql(APPROVE, { inputs })).approveAnswers.map(({ id }) => id)
    while (server.app.system.searchStatus().mode === 'warming') await sleep(100)
    const { mode, detail } = server.app.system.searchStatus()
    if (mode === 'words' && values.model !== 'off') throw new Error(detail)

    /** The lines of the entries that are given and suggested first, or 0. */
    async function ask(content) {
      const started = performance.now()
      const { approved, citations, related } = (await buyer.graphql(ASK, { content })).ask
      const lineOf = ([first]) => ids.indexOf(first?.documentId) + 1
      const ms = performance.now() - started
      return { given: approved ? lineOf(citations) : 0, suggested: lineOf(related), ms }
    }

    const results = { pairs: [], exact: [], offSubject: [] }
    for (const pair of pairs.filter((one) => one.corpus === corpus)) {
      const [reworded, missed] = [await ask(pair.rewording), await ask(pair.nearMiss)]
      const isFound = (reworded.given || reworded.suggested) === pair.line
      if (values.verbose && !isFound) console.log(`Not found: ${pair.rewording}`)
      if (values.verbose && missed.given) console.log(`Answered: ${pair.nearMiss}`)
      results.pairs.push({ line: pair.line, reworded, missed, isFound })
    }
    for (const [at, { question }] of questions.entries())
      results.exact.push((await ask(question)).given === at + 1)
    for (const question of OFF_SUBJECT) results.offSubject.push(await ask(question))
    return results
  } finally {
    await server.close()
  }
}

const share = (list, holds) => round(list.filter(holds).length / list.length)
const rowsOf = ({ pairs: asked, exact, offSubject }) => ({
  pairs: asked.length,
  'exact wordings answered': share(exact, Boolean),
  'rewordings answered': share(asked, ({ reworded, line }) => reworded.given === line),
  'answered or suggested first': share(asked, ({ isFound }) => isFound),
  'answered with a wrong entry': share(
    asked,
    ({ reworded: { given }, line }) => given && given !== line,
  ),
  'near misses answered': share(asked, ({ missed }) => missed.given),
  'off the subject, with an entry': share(offSubject, (one) => one.given || one.suggested),
  'median ms for a rewording': round(median(asked.map(({ reworded }) => reworded.ms))),
})

const results = {}
for (const corpus of new Set(pairs.map((one) => one.corpus)))
  results[corpus] = await measure(corpus)
const joined = (part) => Object.values(results).flatMap((one) => one[part])
results.all = { pairs: joined('pairs'), exact: joined('exact'), offSubject: joined('offSubject') }

const table = {}
for (const [corpus, result] of Object.entries(results))
  for (const [name, value] of Object.entries(rowsOf(result)))
    table[name] = { ...table[name], [corpus]: value }
console.table(table)
target('rewordings answered or suggested first', table['answered or suggested first'].all, {
  atLeast: 0.8,
})
target('near misses answered', table['near misses answered'].all, { atMost: 0.02 })
printTargets()
