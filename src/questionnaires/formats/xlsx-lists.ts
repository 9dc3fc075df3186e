import { type Area, columnOf } from '../../documents/sheets/sheet.js'
import type { OpenWorkbook } from '../../documents/sheets/workbook.js'
import { areaOf, type Worksheet } from '../../documents/sheets/worksheet.js'
import { childOf, type Node } from '../../documents/sheets/xml.js'
import type { FormSheet } from './workbook.js'

const MAX_VALUES = 300
// Of a workbook. Any further ones count as having no value.
const MAX_LISTS = 20_000
const TAKES_NO_TEXT = ['whole', 'decimal', 'date', 'time']
const LAST_ROW = 1_048_575

/** Returns a function that gives a sheet's drop-downs, wherever their values are kept. */
export function listReader(
  workbook: OpenWorkbook,
  main: Node | undefined,
): (name: string, worksheet: Worksheet) => Promise<FormSheet['lists']> {
  const keyOf = (scope: string, name: string): string => `${scope}!${name}`.toLowerCase()
  const named = new Map(
    childOf(main, 'definedNames')?.children.map(({ attributes, text }) => [
      keyOf(workbook.sheetNames[Number(attributes.localSheetId)] ?? '', attributes.name ?? ''),
      text,
    ]),
  )
  const sheets = new Map<string, Worksheet | undefined>(
    workbook.sheets.map(({ name, worksheet }) => [name, worksheet]),
  )

  async function valuesOf(source: string, home: string): Promise<string[]> {
    const given = source
      .trim()
      .replace(/^=/, '')
      .replace(/^INDIRECT\("([^"]*)"\)$/i, '$1')
    const formula = named.get(keyOf(home, given)) ?? named.get(keyOf('', given)) ?? given
    const [, inline] = /^"((?:[^"]|"")*)"$/.exec(formula.slice(0, 9000)) ?? []
    if (inline !== undefined) return inline.replaceAll('""', '"').split(',', MAX_VALUES)

    const cut = formula.lastIndexOf('!')
    const name = cut < 0 ? home : formula.slice(0, cut).replace(/^'|'$/g, '').replaceAll("''", "'")
    const range = rangeOf(formula.slice(cut + 1))
    if (!range) return []
    if (!sheets.has(name)) sheets.set(name, await workbook.readHiddenSheet(name))
    const { top, left, bottom, right } = range
    const isRow = top === bottom
    const length = Math.min(MAX_VALUES, 1 + (isRow ? right - left : bottom - top))
    const texts = sheets.get(name)?.texts
    return Array.from(
      { length },
      (_, at) => texts?.get(isRow ? top : top + at)?.get(isRow ? left + at : left) ?? '',
    )
  }

  let count = 0
  return async (name, { validations }) => {
    const known = new Map<string, string[]>()
    const lists: FormSheet['lists'] = []
    for (const { type, ranges, source } of validations) {
      if (type !== 'list' && !TAKES_NO_TEXT.includes(type)) continue
      if (type === 'list' && !known.has(source) && count++ < MAX_LISTS)
        known.set(source, (await valuesOf(source, name)).map((one) => one.trim()).filter(Boolean))
      const values = (type === 'list' && known.get(source)) || []
      for (const range of ranges.split(/\s+/)) {
        const area = rangeOf(range)
        if (area) lists.push({ ...area, values })
      }
    }
    return lists
  }
}

function rangeOf(reference: string): Area | undefined {
  const plain = reference.replaceAll('$', '')
  const [, left, right] = /^([A-Z]{1,3}):([A-Z]{1,3})$/i.exec(plain) ?? []
  if (left && right)
    return { top: 0, bottom: LAST_ROW, left: columnOf(left), right: columnOf(right) }
  return /^[A-Z]{1,3}\d+(:[A-Z]{1,3}\d+)?$/i.test(plain) ? areaOf(plain) : undefined
}
