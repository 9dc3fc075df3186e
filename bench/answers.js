// Measures answers and search through the running server: npm run bench:answers -- <data folder>
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { measureEvidence } from './answers/evidence.js'
import { measureRanking } from './answers/ranking.js'
import { measureSpeed } from './answers/speed.js'
import { debianFaqSets } from './support/debian-faq.js'
import { endAll } from './support/processes.js'
import { folderArgument, rankingSets } from './support/questions.js'
import { printTargets, target } from './support/report.js'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: 'evidence,ranking,faq,speed' },
    faq: { type: 'string' },
    model: { type: 'string' },
    'held-out': { type: 'boolean', default: false },
  },
})
const data = folderArgument(positionals[0])
const parts = {
  evidence: () => measureEvidence(data, values.model, values['held-out']),
  async ranking() {
    const { all } = await measureRanking(rankingSets(join(data, 'retrieval')), values.model)
    target('MRR', all.MRR, { atLeast: 0.68 })
  },
  async faq() {
    if (!values.faq) return console.log('Skipped: give --faq with the folder of the Debian FAQ.')
    const rows = await measureRanking(debianFaqSets(folderArgument(values.faq)), values.model)
    const gains = Object.values(rows).map((row) => row.MRR - row['MRR by words'])
    target('least gain in MRR on another subject or language', Math.min(...gains), { atLeast: 0 })
  },
  speed: () => measureSpeed(data),
}

try {
  for (const name of values.only.split(',')) {
    console.log(`\n== ${name}`)
    await parts[name]()
  }
  printTargets()
} finally {
  await endAll()
}
