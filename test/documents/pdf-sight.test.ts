import { expect, test } from 'vitest'
import { pdfWith } from '../../scripts/fuzz/pdf.js'
import { readPdf } from '../../src/documents/readers/pdf.js'

const type = (text, y, setup = '') => `q BT /F 12 Tf 50 ${y} Td ${setup} (${text}) Tj ET Q `
const PLAIN = type('Plain words.', 700)
const line = (setup) => type('The line.', 600, setup)
const BOX = '40 595 200 20 re '
const SCAN = 'q 600 0 0 800 0 0 cm /I Do Q '
const over = (picture) => `q 200 0 0 20 40 595 cm ${picture} Do Q `
const comment = (entries) => ({ page: `/Annots[<<${entries}/Rect[40 595 240 615]>>]` })

async function read(operators, options) {
  const { blocks, warnings } = await readPdf(pdfWith(operators, options))
  return [blocks.map(({ text }) => text).join(' '), warnings[0]]
}

test.each([
  ['in render mode 3', line('3 Tr')],
  ['that only clips', line('7 Tr')],
  ['under a black box', `${line()} ${BOX} f`],
  ['under a white box', `${line()} 1 g ${BOX} B`],
  ['under a box of two halves', `${line()} 40 595 30 20 re f 70 595 99 20 re f`],
  [
    'under a rounded shape',
    `${line()} 20 605 m 20 650 250 650 250 605 c 250 560 20 560 20 605 c f`,
  ],
  ['under a scaled box', `${line()} 200 0 0 20 40 595 cm 0 0 1 1 re f`],
  ['under a broad pen', `${line()} 16 w 40 604 m 240 604 l S`],
  ['under a black highlighter', `${line()} /D gs ${BOX} f`],
  ['under a picture', line() + over('/I')],
  ['under a box in a form', `${line()} /X Do`, { form: `${BOX} f` }],
  ['under a box that is a comment', line(), comment('/Subtype/Square/IC[0 0 0]')],
  ['in white', line('1 g')],
  ['in nearly white', line('0 0 0 0.02 k')],
  ['in the colour of its band', `0 0 0.5 rg ${BOX} f ${line()}`],
  ["in printer's black on black", `${BOX} f ${line('0 0 0 1 k')}`],
  ['without opacity', line('/A gs')],
  ['in a group without opacity', '/A gs /X Do', { form: line('/H gs') }],
  ['off the page', type('The line.', 900)],
  ['outside the crop box', line(), { page: '/CropBox[0 650 600 800]' }],
  ['that is clipped away', `0 0 9 9 re W n ${line()}`],
  ['in the hole of a clip', `0 0 600 800 re ${BOX} W* n ${line()}`],
  ['in a layer that is off', `/OC /L BDC /P BMC ${line()} EMC EMC`],
  ['that is tiny', line('/F 1 Tf')],
  ['that is scaled down', `0.05 0 0 0.05 0 0 cm ${line()}`],
  ['that is squeezed flat', line('1 Tz')],
  ['that is unpainted, on a logo', over('/I') + line('3 Tr')],
  ['that is unpainted, on a typed page with a backdrop', SCAN + PLAIN + line('3 Tr')],
])('a line %s is not read', async (_how, operators, options) => {
  expect(await read(PLAIN + operators, options)).toEqual([
    'Plain words.',
    expect.stringContaining('cannot see'),
  ])
})

test.each([
  ['in white on a dark band', `${BOX} f ${line('1 g')}`],
  ['in white on a picture', over('/I') + line('1 g')],
  ['in light grey', line('0.8 g')],
  ['in outline', line('1 g 1 Tr')],
  ['in fine print', line('/F 4 Tf')],
  ['in large type that is scaled down', line('/F 1 Tf 12 0 0 12 50 600 Tm')],
  ['that is painted through its letters', `BT /F 12 Tf 50 600 Td 7 Tr (The line.) Tj ET ${BOX} f`],
  ['under a highlighter', `${line()} /D gs 1 1 0 rg ${BOX} f`],
  ['under a half-transparent box', `${line()} /H gs 1 0 0 rg ${BOX} f`],
  ['under a half-transparent group', `${line()} /H gs /X Do`, { form: `1 g ${BOX} f` }],
  ['under a see-through picture', line() + over('/M')],
  ['in a frame', `${line()} 0 0 600 650 re ${BOX} f* ${BOX} S`],
  ['under a box that is clipped away', `${line()} 0 0 9 9 re W n ${BOX} f`],
  ['under a box in a layer that is off', `${line()} /OC /L BDC ${BOX} f EMC`],
])('a line %s is read', async (_how, operators, options) => {
  expect(await read(PLAIN + operators, options)).toEqual(['Plain words. The line.', undefined])
})

test.each([
  ['over its picture', SCAN + line('3 Tr'), 'The line.'],
  ['under its picture', line() + SCAN, 'The line.'],
  [
    'beside a stamp',
    SCAN + line('3 Tr') + type('Received in May.', 20),
    'The line. Received in May.',
  ],
  [
    'but for what a box covers',
    `${SCAN} ${BOX} f ${type('Kept.', 700, '3 Tr')} ${line('3 Tr')}`,
    'Kept.',
  ],
])('the OCR text of a scan is read %s', async (_how, operators, text) => {
  expect((await read(operators))[0]).toBe(text)
})

test.each([
  ['a box', `${type('The key is 12345 for now.', 600)} 107 595 36 20 re f`],
  ['a render mode', type(' for now.', 600, '(The key is ) Tj 3 Tr (12345) Tj 0 Tr')],
])('only the word that %s hides is left out of its line', async (_how, operators) => {
  expect((await read(operators))[0]).toBe('The key is for now.')
})
