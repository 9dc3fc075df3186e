import { expect, test } from 'vitest'
import { pdfWith } from '../../scripts/fuzz/pdf.js'
import { readPdf } from '../../src/documents/readers/pdf.js'

const SQUARE = '0 0 9 9 re'
const CIRCLE = '9 4.5 m 9 7 7 9 4.5 9 c 2 9 0 7 0 4.5 c 0 2 2 0 4.5 0 c 7 0 9 2 9 4.5 c'
const TICK = '2 5 m 4 2 l 8 8 l S'
const CROSS = '0 0 m 9 9 l S 0 9 m 9 0 l S'
const small = (path) => `0.4 0 0 0.4 2.7 2.7 cm ${path}`
const at = (x, y, operators) => `q 1 0 0 1 ${x} ${y} cm ${operators} Q `
const text = (x, y, words) => `BT /F 10 Tf ${x} ${y} Td (${words}) Tj ET `

async function read(operators) {
  const { blocks, warnings } = await readPdf(pdfWith(operators))
  return [blocks.map((block) => block.text), warnings]
}

const list = (first, second) =>
  text(64, 700, 'Audited') + text(64, 687, 'Insured') + at(50, 699, first) + at(50, 686, second)

test.each([
  ['a cross', `${SQUARE} S ${CROSS}`, `${SQUARE} S`],
  ['a tick on colour', `0 0 1 rg ${SQUARE} f 1 G ${TICK}`, `1 g ${SQUARE} B`],
  ['a dot', `${CIRCLE} S ${small(CIRCLE)} f`, `${CIRCLE} S`],
  ['a long tick', `${SQUARE} S 1 5 m 4 1 l 11 11 l S`, `${SQUARE} 1 1 7 7 re f*`],
  ['a typed X', `${SQUARE} S ${text(1, 1, 'X')}`, `${SQUARE} S 1 G ${TICK}`],
])('a drawn box is ticked by %s', async (_, on, off) => {
  const inOrder =
    at(50, 699, on) + text(64, 700, 'Audited') + at(50, 686, off) + text(64, 687, 'Insured')
  expect(await read(inOrder)).toEqual([['☒ Audited', '☐ Insured'], []])
})

test('boxes that are drawn last, after their words, keep their lines apart', async () => {
  const boxes = at(87, 699, `${SQUARE} S`) + at(86, 686, `${SQUARE} S ${TICK}`)
  const [lines] = await read(text(50, 700, 'Audited') + text(50, 687, 'Insured') + boxes)
  expect(lines).toEqual(['Audited ☐', 'Insured ☒'])
})

test.each([`${CIRCLE} S`, `${CIRCLE} f`, `${SQUARE} f`])('a bullet is no box: %s', async (path) => {
  expect(await read(list(small(path), small(path)))).toEqual([['Audited', 'Insured'], []])
})

test('small pictures before lines are reported', async () => {
  const picture = '9 0 0 9 0 0 cm /I Do'
  expect(await read(list(picture, picture))).toEqual([
    ['Audited', 'Insured'],
    [expect.stringMatching(/check boxes.*\(page 1\)/)],
  ])
})

test.each([true, false])('signs alone in cells are read, with rules: %s', async (isRuled) => {
  const rules = [
    ...[715, 693, 671, 649].map((y) => `45 ${y} m 345 ${y} l S `),
    ...[45, 145, 245, 345].map((x) => `${x} 715 m ${x} 649 l S `),
  ]
  const [lines] = await read(
    [
      ...['Feature', 'Basic', 'Plus'].map((name, column) => text(50 + 100 * column, 700, name)),
      text(50, 678, 'Exports') + at(155, 677, CROSS) + at(255, 677, TICK),
      text(50, 656, 'Alerts') + at(155, 655, `${SQUARE} S`) + at(255, 655, `${SQUARE} S ${CROSS}`),
      ...(isRuled ? rules : []),
    ].join(''),
  )
  expect(lines).toEqual(['Feature | Basic | Plus', 'Exports | ✗ | ✓', 'Alerts | ☐ | ☒'])
})
