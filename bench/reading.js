// Times the reading of every file in a folder, in a new process for each round, as a server's start does.
// Usage: node bench/reading.js <folder> [another build's dist folder …]
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { extname, join, resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'

const ROUNDS = Number(process.env.ROUNDS ?? 7)
const SELF = fileURLToPath(import.meta.url)

async function readAll(folder, dist) {
  const times = {}
  async function timed(kind, work) {
    const [start, used] = [performance.now(), process.cpuUsage()]
    const result = await work()
    const { user, system } = process.cpuUsage(used)
    for (const key of [kind, 'all']) {
      times[key] ??= { wall: 0, cpu: 0 }
      times[key].wall += performance.now() - start
      times[key].cpu += (user + system) / 1000
    }
    return result
  }

  const entry = pathToFileURL(join(dist, 'documents/readers/read-file.js'))
  const { readerFor } = await timed('import', () => import(entry))
  const skipped = []
  for (const path of readdirSync(folder, { recursive: true }).sort()) {
    if (!statSync(join(folder, path)).isFile()) continue
    const bytes = readFileSync(join(folder, path))
    try {
      const read = readerFor(path, bytes.length)
      await timed(extname(path).toLowerCase(), () => read(bytes, path))
    } catch {
      skipped.push(path)
    }
  }
  return { times, skipped: skipped.length }
}

function compare(folder, builds) {
  const rounds = builds.map(() => [])
  // The builds take turns, so that a busy moment slows each alike.
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, dist] of builds.entries())
      rounds[at].push(JSON.parse(execFileSync(process.execPath, [SELF, '--once', folder, dist])))
  }
  const median = (results, kind, clock) =>
    results.map(({ times }) => times[kind]?.[clock] ?? 0).sort((a, b) => a - b)[ROUNDS >> 1]

  for (const [at, results] of rounds.entries()) {
    console.log(`${builds[at]}: median of ${ROUNDS} rounds, ${results[0].skipped} files not read`)
    const rowOf = (kind) =>
      ['wall', 'cpu'].flatMap((clock) => {
        const [own, first] = [results, rounds[0]].map((each) => median(each, kind, clock))
        const ratio = [`this build's ${clock} ÷ it`, Number((first / own).toFixed(2))]
        return [[`${clock} ms`, Math.round(own)], ...(at > 0 ? [ratio] : [])]
      })
    const kinds = Object.keys(results[0].times).sort()
    console.table(Object.fromEntries(kinds.map((kind) => [kind, Object.fromEntries(rowOf(kind))])))
  }
}

const [first, ...rest] = process.argv.slice(2)
const fromCaller = (path) => resolve(process.env.INIT_CWD ?? '.', path)
if (first === '--once') console.log(JSON.stringify(await readAll(...rest)))
else if (first) compare(fromCaller(first), [resolve(SELF, '../../dist'), ...rest.map(fromCaller)])
else {
  console.error('Give a folder of documents, and any other builds to compare this one with.')
  process.exitCode = 1
}
