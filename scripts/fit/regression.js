// Two small regressions. An example's signs are an object of numbers, and `names` picks from them.

const STEPS = 300
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length

/** Minimises a loss plus a ridge, on signs of equal spread so that the ridge treats them alike. */
function fit(names, allSigns, ridge, gradientFor) {
  const centres = names.map((name) => mean(allSigns.map((signs) => signs[name])))
  const spreads = names.map(
    (name, at) => Math.sqrt(mean(allSigns.map((signs) => (signs[name] - centres[at]) ** 2))) || 1,
  )
  const gradientAt = gradientFor((signs) => [
    ...names.map((name, at) => (signs[name] - centres[at]) / spreads[at]),
    1,
  ])
  let weights = Array(names.length + 1).fill(0)
  for (let step = 0; step < STEPS; step++) {
    const gradient = gradientAt(weights)
    weights = weights.map((weight, at) => weight - 0.4 * (gradient[at] + ridge * weight))
  }
  return Object.fromEntries(
    names.map((name, at) => [name, Number((weights[at] / spreads[at]).toFixed(2))]),
  )
}

function dot(row, weights) {
  let sum = 0
  for (let at = 0; at < row.length; at++) sum += row[at] * weights[at]
  return sum
}

function add(gradient, row, factor) {
  for (let at = 0; at < row.length; at++) gradient[at] += factor * row[at]
}

/** Weights that give each list's right items the largest share. `offset` is a fixed part of the score. */
export function fitRanking(names, lists) {
  return fit(
    names,
    lists.flat().map(({ signs }) => signs),
    0.04,
    (rowOf) => {
      const rows = lists.map((items) =>
        items.map(({ signs, isRight, offset }) => ({
          isRight: Number(isRight),
          offset,
          row: rowOf(signs),
        })),
      )
      return (weights) => {
        const gradient = weights.map(() => 0)
        for (const items of rows) {
          const odds = items.map(({ row, offset }) => Math.exp(dot(row, weights) + offset))
          const all = odds.reduce((sum, one) => sum + one, 0)
          const right = odds.reduce((sum, one, at) => sum + one * items[at].isRight, 0)
          items.forEach(({ row, isRight }, at) =>
            add(gradient, row, (odds[at] * (1 / all - isRight / right)) / rows.length),
          )
        }
        return gradient
      }
    },
  )
}

/** A logistic regression. It gives no intercept, since the caller chooses a threshold. */
export function fitYesOrNo(names, examples) {
  return fit(
    names,
    examples.map(({ signs }) => signs),
    0.01,
    (rowOf) => {
      const rows = examples.map(({ signs }) => rowOf(signs))
      return (weights) => {
        const gradient = weights.map(() => 0)
        rows.forEach((row, at) =>
          add(
            gradient,
            row,
            (1 / (1 + Math.exp(-dot(row, weights))) - examples[at].isYes) / rows.length,
          ),
        )
        return gradient
      }
    },
  )
}
