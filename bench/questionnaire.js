// Times a questionnaire over GraphQL, with `quotes` on the embedded database, from upload to download.
// Then it approves every row, and times the same file again.
// Usage: npm run bench:questionnaire -- <documents folder> <questions.jsonl> [answered.csv]
import { readFileSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { createClient } from 'graphql-sse'
import { DEFAULT_SEARCH_MODEL } from '../dist/core/config/options.js'
import { startTestServer } from '../dist/testing/index.js'

const RUNS = 3
const ROWS = 300
const [docs, questionsPath, output] = process.argv
  .slice(2)
  .map((path) => resolve(process.env.INIT_CWD ?? '.', path))
if (!questionsPath) {
  console.error('Give a folder of documents, and a file with one { "question": … } on each line.')
  process.exit(1)
}
const asked = readFileSync(questionsPath, 'utf8')
  .trim()
  .split('\n')
  .map((line) => `"${JSON.parse(line).question.replaceAll('"', '""')}"`)
// A shorter list is gone through again.
const cells = Array.from({ length: ROWS }, (_cell, at) => asked[at % asked.length])
const file = {
  name: 'questions.csv',
  base64: Buffer.from(['Question', ...cells].join('\n')).toString('base64'),
}

const server = await startTestServer({ docs, search: { model: DEFAULT_SEARCH_MODEL } })
while (server.app.system.searchStatus().mode === 'warming') await sleep(100)
const admin = await server.as({ roles: ['admin'] })
const sse = createClient({ url: `${server.url}/graphql`, headers: admin.headers, retryAttempts: 0 })
const results = []

async function timeRun() {
  const cpuBefore = process.cpuUsage()
  const started = performance.now()
  const { created } = await admin.graphql(
    'mutation ($file: FileInput!) { created: createQuestionnaire(input: { file: $file }) { id } }',
    { file },
  )
  let last
  for await (const { data } of sse.iterate({
    query: `subscription { state: answerQuestionnaire(id: "${created.id}") { total done needsPerson } }`,
  }))
    last = data.state
  const { answered } = await admin.graphql(
    `{ answered: questionnaireFile(id: "${created.id}") { base64 } }`,
  )
  const ms = Math.round(performance.now() - started)
  const { user, system } = process.cpuUsage(cpuBefore)
  const { found } = await admin.graphql(
    `{ found: questionnaire(id: "${created.id}") { counts { library } } }`,
  )
  results.push({ ...last, ...found.counts, ms, cpuMs: Math.round((user + system) / 1000) })
  if (last.done !== last.total) throw new Error('The run ended early.')
  if (output) writeFileSync(output, answered.base64, 'base64')
  return created.id
}

let id
for (let run = 0; run < RUNS; run++) id = await timeRun()
console.table(results)
const started = performance.now()
for (let number = 1; number <= ROWS; number++)
  await admin.graphql(
    'mutation ($id: ID!, $input: QuestionnaireRowInput!) { reviewQuestionnaireRow(id: $id, input: $input) { id } }',
    { id, input: { number, version: 1, answer: `Answer ${number}.`, approve: true } },
  )
console.log(`Approving a row took ${Math.round((performance.now() - started) / ROWS)} ms.`)
await timeRun()
console.table(results.slice(RUNS))
await server.close()
