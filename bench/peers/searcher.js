// One search engine in a process of its own, so that its memory can be told: <engine> <folder>
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import MiniSearch from 'minisearch'
import { createAnteroom } from '../../dist/index.js'

const [engine, folder, options] = process.argv.slice(2)
const HITS = 5

function miniSearch(storeFields) {
  const index = new MiniSearch({ fields: ['text'], storeFields })
  for (const id of readdirSync(folder))
    index.add({ id, text: readFileSync(join(folder, id), 'utf8') })
  return (query) =>
    index
      .search(query)
      .slice(0, HITS)
      .map(({ id }) => id.replace('.md', ''))
}

async function anteroom(docs) {
  const app = await createAnteroom({
    ...JSON.parse(options),
    docs,
    search: { model: 'off' },
    log: { level: 'error' },
  })
  return async (query) =>
    (await app.documents.search({ user: null }, query, HITS)).map(({ document }) => document.id)
}

async function heldMegabytes() {
  for (let pass = 0; pass < 3; pass++) {
    await sleep(100)
    globalThis.gc()
  }
  const { heapUsed, external } = process.memoryUsage()
  return (heapUsed + external) / 2 ** 20
}

// What a server costs with no documents is measured first, and taken off.
const fixed = { seconds: 0, megabytes: 0 }
if (engine === 'Anteroom') {
  await anteroom(false)
  const [before, started] = [await heldMegabytes(), performance.now()]
  await anteroom(false)
  fixed.seconds = (performance.now() - started) / 1000
  fixed.megabytes = (await heldMegabytes()) - before
}

const [before, started] = [await heldMegabytes(), performance.now()]
const search =
  engine === 'Anteroom'
    ? await anteroom(folder)
    : miniSearch(engine.includes('text') ? ['text'] : [])
const indexSeconds = (performance.now() - started) / 1000 - fixed.seconds
process.send({ indexSeconds, megabytes: (await heldMegabytes()) - before - fixed.megabytes })

process.on('message', async (queries) => {
  const [begun, found] = [performance.now(), []]
  for (const query of queries) found.push(await search(query))
  process.send({ perSecond: (1000 * queries.length) / (performance.now() - begun), found })
})
