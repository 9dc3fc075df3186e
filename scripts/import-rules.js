// ESLint rules for the order of imports. The published ones pass over `import type`, and these do not.
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, relative, resolve, sep } from 'node:path'
import ts from 'typescript'

const SOURCE = join(import.meta.dirname, '../src')
const partOf = (file) => relative(SOURCE, file).split(sep)[0]

/** The files of our own that a text imports, in any way, each with its place in the text. */
function importsOf(file, text) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    if (!fileName.startsWith('.') || fileName.includes('/generated/')) return []
    const stem = resolve(dirname(file), fileName).replace(/\.js$/, '')
    const target = [`${stem}.ts`, `${stem}.tsx`].find(existsSync)
    return target ? [{ target, pos }] : []
  })
}

const graph = new Map()

function pathBetween(from, to, seen) {
  if (from === to) return [to]
  if (seen.has(from)) return null
  seen.add(from)
  if (!graph.has(from)) graph.set(from, importsOf(from, readFileSync(from, 'utf8')))
  for (const { target } of graph.get(from)) {
    const rest = pathBetween(target, to, seen)
    if (rest) return [from, ...rest]
  }
  return null
}

const ruleOf = (problemWith) => ({
  meta: { type: 'problem', schema: false },
  create: ({ filename, sourceCode, options, report }) => ({
    Program() {
      const imports = importsOf(filename, sourceCode.text)
      graph.set(filename, imports)
      for (const { target, pos } of imports) {
        const message = problemWith(filename, target, options[0])
        if (message) report({ loc: sourceCode.getLocFromIndex(pos), message })
      }
    },
  }),
})

export const importRules = {
  rules: {
    layers: ruleOf((file, target, allowed) => {
      const parts = [partOf(file), ...(allowed[partOf(file)] ?? [])]
      return !parts.includes(partOf(target)) && `${parts[0]} may import only ${parts.join(', ')}.`
    }),
    'no-cycle': ruleOf((file, target) => {
      const cycle = pathBetween(target, file, new Set())
      return cycle && `Import cycle: ${cycle.map((one) => relative(SOURCE, one)).join(' → ')}.`
    }),
  },
}
