import { fork } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { drawFrom } from '../support/corpus.js'
import { atEnd, peer, scratchFolder, startPostgres } from '../support/processes.js'
import { alternate, target } from '../support/report.js'

const ENGINES = ['Anteroom', 'MiniSearch', 'MiniSearch, keeping the text']
const QUERIES = 100

export async function run({ corpus }) {
  if (!corpus) console.log('Without --corpus, the text is the manual, which is not policy text.')
  const draw = drawFrom(
    corpus ? resolve(process.env.INIT_CWD ?? '', corpus) : join(import.meta.dirname, '../../docs'),
  )
  console.log(`Drawn from ${draw.paragraphCount} different paragraphs.`)
  const [small, large] = [draw.folderOf(1000), draw.folderOf(10_000)]
  const options = JSON.stringify({
    ...(await startPostgres()('anteroom')),
    dataDir: scratchFolder(),
  })

  const running = {}
  const index = (engine, folder) => async () => {
    running[engine]?.kill()
    const child = (running[engine] = fork(peer('searcher'), [engine, folder, options], {
      execArgv: ['--expose-gc'],
    }))
    atEnd(() => child.kill())
    return (await once(child, 'message'))[0]
  }
  const built = await alternate(
    {
      'Anteroom, 1,000': index('Anteroom', small),
      ...Object.fromEntries(ENGINES.map((one) => [one, index(one, large)])),
    },
    3,
  )

  /** Most of the first hits must hold a word of their query, or speed would prove nothing. */
  const ask = (engine, queries) => async () => {
    running[engine].send(queries)
    const [{ perSecond, found }] = await once(running[engine], 'message')
    const onPoint = found.filter(([id], n) => {
      const text = id ? readFileSync(join(large, `${id}.md`), 'utf8') : ''
      return queries[n].split(' ').some((word) => word.length >= 4 && text.includes(word))
    })
    if (onPoint.length < 0.9 * queries.length)
      throw new Error(`${engine} found ${onPoint.length} of ${queries.length}.`)
    return { perSecond }
  }
  for (const kind of ['keywords', 'sentence']) {
    const queries = Array.from({ length: QUERIES }, draw[kind])
    console.log(`Queries: ${kind}`)
    const rates = await alternate({
      Anteroom: ask('Anteroom', queries),
      MiniSearch: ask('MiniSearch', queries),
    })
    target(
      `search by ${kind}, over MiniSearch`,
      rates.Anteroom.perSecond / rates.MiniSearch.perSecond,
      { atLeast: 5 },
    )
  }
  for (const rival of ENGINES.slice(1))
    target(`search memory, over ${rival}`, built.Anteroom.megabytes / built[rival].megabytes, {
      atMost: 1,
    })
  for (const key of ['indexSeconds', 'megabytes'])
    target(
      `${key}, 10,000 documents over 1,000`,
      built.Anteroom[key] / built['Anteroom, 1,000'][key],
      { atMost: 12 },
    )
}
