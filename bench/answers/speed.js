import { appendFileSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { Tokenizer } from '@huggingface/tokenizers'
import ort from 'onnxruntime-node'
import { readFolder } from '../../dist/cli/check.js'
import { resolveConfig } from '../../dist/core/config/resolve.js'
import { inputsOf } from '../../dist/search/meaning/passage-vectors.js'
import { THREADS } from '../../dist/search/model/encoder.js'
import { findModel } from '../../dist/search/model/files.js'
import { createSessions, loadMe } from '../support/accounts.js'
import { drawFrom } from '../support/corpus.js'
import { scratchFolder, startPostgres } from '../support/processes.js'
import { evidenceSets, OFF_SUBJECT } from '../support/questions.js'
import { median, percentile, round, target } from '../support/report.js'
import { startSearching } from './server.js'

// A few paragraphs turn out to hold no text, so a hundredth more are written.
const PASSAGES = 10_000
const PER_DOCUMENT = 10

/** Each passage is one real paragraph under a heading of its own, so that no two are the same. */
function writeCorpus(data, count) {
  const { paragraph, sentence } = drawFrom(join(data, 'corpora'))
  const docs = scratchFolder()
  for (let n = 0; n < count / PER_DOCUMENT; n++) {
    const sections = Array.from(
      { length: PER_DOCUMENT },
      () => `## ${sentence().split(' ', 3).join(' ')}\n\n${paragraph()}`,
    )
    writeFileSync(join(docs, `d${n}.md`), `# Policy ${n}\n\n${sections.join('\n\n')}\n`)
  }
  return docs
}

/** Seconds for the runtime alone to run the same texts, already made into tensors. */
async function bareSeconds(docs) {
  const { folder, weights } = await findModel(resolveConfig({}).search)
  const read = (name) => JSON.parse(readFileSync(join(folder, name), 'utf8'))
  const tokenizer = new Tokenizer(read('tokenizer.json'), read('tokenizer_config.json'))
  const session = await ort.InferenceSession.create(join(folder, weights), {
    intraOpNumThreads: THREADS,
    interOpNumThreads: 1,
  })
  const passages = (await readFolder(docs)).outcomes
    .flatMap(({ documents }) => documents)
    .flatMap((one) => one.passages)
  const feeds = passages.flatMap(inputsOf).map(({ text }) => {
    const ids = tokenizer.encode(text).ids.slice(0, 256)
    const tensor = (of) => new ort.Tensor('int64', BigInt64Array.from(ids, of), [1, ids.length])
    return {
      input_ids: tensor(BigInt),
      attention_mask: tensor(() => 1n),
      token_type_ids: tensor(() => 0n),
    }
  })
  const started = performance.now()
  for (const feed of feeds) await session.run(feed)
  return {
    seconds: (performance.now() - started) / 1000,
    tokens: feeds.reduce((sum, feed) => sum + feed.input_ids.size, 0),
  }
}

const READY = 'Search by meaning is ready'
async function nextReady(server, seen) {
  let lines
  while ((lines = server.log().filter(({ msg }) => msg === READY)).length <= seen) await sleep(250)
  return lines.at(-1)
}

async function measureRate(data, cwd) {
  const docs = writeCorpus(data, 300)
  const ratios = []
  for (let turn = 0; turn < 3; turn++) {
    // New titles, so that nothing is in the cache.
    for (let n = 0; n < 300 / PER_DOCUMENT; n++) {
      const path = join(docs, `d${n}.md`)
      writeFileSync(path, readFileSync(path, 'utf8').replace(/^.*/, `# Edition ${turn} of ${n}`))
    }
    const server = await startSearching({ docs }, cwd)
    const { seconds } = await nextReady(server, 0)
    await server.stop()
    const bare = await bareSeconds(docs)
    console.log({
      tokensPerSecond: round(bare.tokens / seconds),
      bare: round(bare.tokens / bare.seconds),
    })
    ratios.push(bare.seconds / seconds)
  }
  target('embedding, over the bare runtime', median(ratios), { atLeast: 0.8 })
}

async function searchLatencies(server, questions) {
  const latencies = []
  for (const question of questions) {
    const started = performance.now()
    await server.search(question)
    latencies.push(performance.now() - started)
  }
  return { medianMs: round(median(latencies)), p95Ms: round(percentile(latencies, 0.95)) }
}

export async function measureSpeed(data) {
  const cwd = scratchFolder()
  await measureRate(data, cwd)

  const database = await startPostgres()('anteroom')
  const sessions = await createSessions(database, 200)
  const options = { ...database, docs: writeCorpus(data, PASSAGES * 1.01) }
  const questions = evidenceSets(data).flatMap((set) =>
    set.questions.map(({ question }) => question),
  )
  const meRate = async ({ origin }) => {
    const rates = []
    for (let turn = 0; turn < 4; turn++) rates.push((await loadMe(origin, sessions)).perSecond)
    return round(median(rates.slice(1)))
  }

  let server = await startSearching(options, cwd)
  await sleep(3000)
  const whileIndexing = await meRate(server)
  if ((await server.run('{ searchMode }')) !== 'WARMING')
    throw new Error('Indexing ended too soon.')
  const first = await nextReady(server, 0)
  const afterwards = await meRate(server)
  console.log('Indexing:', {
    passages: first.embedded,
    seconds: first.seconds,
    whileIndexing,
    afterwards,
  })
  target('me while indexing, over me afterwards', whileIndexing / afterwards, { atLeast: 0.5 })
  await server.stop()

  const figures = {}
  for (const model of ['off', undefined]) {
    server = await startSearching({ ...options, model }, cwd)
    await server.warm()
    // Other questions warm the code up.
    await searchLatencies(server, OFF_SUBJECT)
    // Each question is asked once, so that none is remembered.
    const latencies = await searchLatencies(server, questions)
    figures[model ? 'words' : 'meaning'] = {
      ...latencies,
      megabytes: round(server.memory().withWorkers),
    }
    if (model) await server.stop()
  }
  console.table(figures)
  target('search, ms at the 95th percentile', figures.meaning.p95Ms, { atMost: 30 })
  target('MB that meaning adds', figures.meaning.megabytes - figures.words.megabytes, {
    atMost: 250,
  })
  const restart = await nextReady(server, 0)
  console.log(`After a restart, the vectors were loaded in ${restart.seconds} s.`)
  target('passages embedded at a restart', restart.embedded, { atMost: 0 })
  appendFileSync(join(options.docs, 'd0.md'), '\n## Otters\n\nOtters are kept in the moat.\n')
  target('passages embedded after one is added', (await nextReady(server, 1)).embedded, {
    atLeast: 1,
    atMost: 1,
  })
}
