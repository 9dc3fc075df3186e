import { parseArgs } from 'node:util'
import { recipesFor, TARGET_NAMES } from './inputs.js'
import { createSandbox } from './sandbox.js'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: String(Date.now() % 1e9) },
    count: { type: 'string', default: '300' },
    size: { type: 'string', default: '64000' },
    ms: { type: 'string', default: '1000' },
  },
})
const { seed, count, size, ms } = Object.fromEntries(
  Object.entries(values).map(([name, value]) => [name, Number(value)]),
)
const unknown = positionals.find((name) => !TARGET_NAMES.includes(name))
if (unknown) throw new Error(`"${unknown}" is not one of: ${TARGET_NAMES.join(', ')}.`)
if (![seed, count, size, ms].every(Number.isInteger)) throw new Error('Each option takes a number.')

const MAX_FINDINGS = 5
const sandbox = createSandbox({ seconds: Math.ceil(ms / 200), megabytes: 256 })
console.log(`Seed ${seed}: ${count} inputs of up to ${size} bytes for each parser, ${ms} ms each.`)

for (const target of positionals.length > 0 ? positionals : TARGET_NAMES) {
  const tally = { tried: 0, refused: 0, findings: 0, slowest: 0 }
  for (const recipe of recipesFor(target, { seed, count, size })) {
    let outcome = await sandbox.attempt(target, recipe)
    // The first use of a parser includes loading it.
    if (outcome.cpuMs > ms) outcome = await sandbox.attempt(target, recipe)
    const { refusal, cpuMs = 0, fault = cpuMs > ms && `it took ${Math.round(cpuMs)} ms` } = outcome
    tally.tried++
    tally.refused += Number(refusal !== undefined)
    tally.slowest = Math.max(tally.slowest, Math.round(cpuMs))
    if (!fault) continue
    console.log(`  ${target}: ${fault}\n    ${JSON.stringify(recipe)}`)
    process.exitCode = 1
    if (++tally.findings === MAX_FINDINGS) break
  }
  const { tried, refused, findings, slowest } = tally
  console.log(
    `${target}: ${tried} tried, ${refused} refused, ${findings} found, slowest ${slowest} ms`,
  )
}
await sandbox.close()
