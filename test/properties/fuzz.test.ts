import { afterAll, expect, test } from 'vitest'
import { recipesFor, TARGET_NAMES } from '../../scripts/fuzz/inputs.js'
import { createSandbox } from '../../scripts/fuzz/sandbox.js'

// The cap only tells a hang from a result. `npm run fuzz` is what looks at speed.
const sandbox = createSandbox({ seconds: 15, megabytes: 256 })
afterAll(sandbox.close)

test.each(TARGET_NAMES)(
  'generated input for %s gives a result or a coded error',
  async (target) => {
    for (const recipe of recipesFor(target, { seed: 1, count: 20, size: 2000 }))
      expect((await sandbox.attempt(target, recipe)).fault, JSON.stringify(recipe)).toBeUndefined()
  },
)

const READ = undefined
const FORM = '<row><c t="s"><v>0</v></c></row><row><c t="s"><v>1</v></c></row>'
const FAQ = '- question: a\n  answer: b\n  other: '
const event = (type, fields) => `${JSON.stringify({ type, index: 0, ...fields })}\n`
const chunk = (delta) => `${JSON.stringify({ choices: [{ delta }] })}\n`
const wideTable = `${'|a'.repeat(250)}\n${'|-'.repeat(250)}\n${'x\n'.repeat(250)}\n`

// What fuzzing found. An input that was only slow is made so large that it would hang.
// prettier-ignore
const FINDINGS = [
  ['front matter', 'an error at each character', ['---\na: ', [']', 64_000]], /not valid YAML/],
  ['front matter', 'mappings in mappings', ['---\na: ', ['"b: ', 10_000]], /YAML/],
  ['front matter', 'a list that holds itself', ['---\na: &a [*a]'], /holds itself/],
  ['front matter', 'a line of marks', ['visibility', ['=', 300_000], 'x'], READ],
  ['yaml records', 'lists in lists', [FAQ, ['[', 200], [']', 200]], /nested/],
  ['yaml records', 'many aliases', [FAQ, '[', ['&a¤ a,*a¤,', 600], ']'], /aliases/],
  ['csv records', 'a wide header over many rows', ['question,answer', [',a', 9000], ['\na,b', 9000]], /columns/],
  ['html', 'comments that never end', ['<style>', [' /*', 200_000]], READ],
  ['html', 'media rules that never start', ['<style>', ['@media', 200_000]], READ],
  ['html', 'elements in elements', [['<b>', 1001]], /nested/],
  ['html', 'a long header over many rows', ['<table><tr><th>', ['a', 30_000], ['<tr><td>a', 3000]], /too long/],
  ['markdown', 'rows that are filled up', [[wideTable, 40]], /too many cells/],
  ['markdown', 'a long link used often', ['[a]: /', ['a', 30_000], '\n\n', ['[a] ', 8000]], /too often/],
  ['markdown', 'attributes that never end', [['{:\u2028', 150_000]], READ],
  ['text', 'a pile of accents', ['a', ['\u0301', 150_000], ['\u0316', 150_000]], READ],
  ['pdf layout', 'dots that lead to no number', [['.', 200_000]], READ],
  ['csv form', 'a wide row among many', ['Id,Question\n1,Do you?', [',', 16_000], ['\n', 40_000]], /cells/],
  ['csv form', 'a row of many headings', [['a,', 16_000], 'Question\n', [',', 16_000], 'Do you?'], READ],
  ['xlsx form', 'columns in columns', [FORM, ['<col min="1" max="9">', 2]], /corrupt/],
  ['xlsx form', 'elements in elements', [FORM, ['<a>', 65]], /nested/],
  ['xlsx form', 'an endless column name', ['<dimension ref="', ['Z', 300], '1"/>', FORM], READ],
  ['xlsx form', 'a row without a number', [FORM, '<row r="x"/>'], /corrupt/],
  ['xlsx form', 'a long string used often', [FORM, ['<row><c t="s"><v>1</v></c></row>', 2000], '\f', ['a', 30_000]], /unpacks/],
  ['xlsx form', 'many sheets', [FORM, '\f\f', ['<sheet r:id="worksheet"/>', 1000]], /sheets/],
  ['citation markers', 'a link of punctuation', ['//', ['.', 200_000], 'a '], READ],
  ['openai stream', 'a call whose name is no text', [chunk({ tool_calls: [{ id: 1, function: { name: {} } }] })], READ],
  ['anthropic stream', 'a delta without text', [event('content_block_delta', { delta: { type: 'text_delta' } })], READ],
  ['anthropic stream', 'an error in a reply that has all arrived', [event('content_block_delta', { delta: null }), [event('ping'), 2000]], READ],
]

test.each(FINDINGS)('%s with %s', async (target, _what, parts, refusal) => {
  const recipe = parts.map((part) => (Array.isArray(part) ? part : [part, 1]))
  const outcome = await sandbox.attempt(target, recipe)
  expect([outcome.fault, outcome.refusal]).toEqual([
    undefined,
    refusal && expect.stringMatching(refusal),
  ])
})
