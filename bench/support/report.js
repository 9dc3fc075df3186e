const targets = []

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))]
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length
export const median = (values) => percentile(values, 0.5)
export const round = (value) => Number(value.toPrecision(3))

/** Takes the contenders in turn, so that a change in the machine's speed meets them all. */
export async function alternate(contenders, rounds = 5) {
  const samples = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]))
  // The first round warms up, and does not count.
  for (let turn = 0; turn <= rounds; turn++) {
    for (const [name, measure] of Object.entries(contenders)) {
      const sample = await measure()
      if (turn > 0) samples[name].push(sample)
    }
  }
  const [medians, table] = [{}, {}]
  for (const [name, taken] of Object.entries(samples)) {
    medians[name] = {}
    table[name] = {}
    for (const key of Object.keys(taken[0])) {
      const values = taken.map((sample) => sample[key])
      medians[name][key] = median(values)
      const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)].map(
        round,
      )
      table[name][key] = `${middle} (${least} to ${most})`
    }
  }
  console.table(table)
  return medians
}

export function target(work, measured, { atLeast = -Infinity, atMost = Infinity }) {
  const wanted = atLeast > -Infinity ? `≥ ${atLeast}` : `≤ ${atMost}`
  const verdict = measured >= atLeast && measured <= atMost ? 'met' : 'MISSED'
  targets.push({ work, measured: round(measured), wanted, verdict })
}

export function printTargets() {
  console.table(targets)
}
