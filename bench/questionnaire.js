// Times a questionnaire over GraphQL, with `quotes` on the embedded database, from upload to download.
// Usage: npm run bench:questionnaire -- <documents folder> <questions.jsonl> [answered.csv]
import { readFileSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { createClient } from 'graphql-sse'
import { DEFAULT_SEARCH_MODEL } from '../dist/core/config/options.js'
import { startTestServer } from '../dist/testing/index.js'

const RUNS = 5
const [docs, questionsPath, output] = process.argv
  .slice(2)
  .map((path) => resolve(process.env.INIT_CWD ?? '.', path))
if (!questionsPath) {
  console.error('Give a folder of documents, and a file with one { "question": … } on each line.')
  process.exit(1)
}
const cells = readFileSync(questionsPath, 'utf8')
  .trim()
  .split('\n')
  .map((line) => `"${JSON.parse(line).question.replaceAll('"', '""')}"`)
const file = {
  name: 'questions.csv',
  base64: Buffer.from(['Question', ...cells].join('\n')).toString('base64'),
}

const server = await startTestServer({ docs, search: { model: DEFAULT_SEARCH_MODEL } })
while (server.app.system.searchStatus().mode === 'warming') await sleep(100)
const admin = await server.as({ roles: ['admin'] })
const sse = createClient({ url: `${server.url}/graphql`, headers: admin.headers, retryAttempts: 0 })
const results = []
for (let run = 0; run < RUNS; run++) {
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
  results.push({ ...last, ms: Math.round(performance.now() - started) })
  if (last.done !== last.total) throw new Error('The run ended early.')
  if (output) writeFileSync(output, answered.base64, 'base64')
}
console.table(results)
await server.close()
