import { childOf, childrenOf, type Element, element, type Node } from '../html/elements.js'
import { boxOfControl, isUnfilled } from './fields.js'
import type { Flow } from './runs.js'
import {
  conditionalsOf,
  isOn,
  isTrue,
  type Layers,
  layersOf,
  propertyOf,
  valueIn,
} from './styles.js'

const MAX_COLUMNS = 63
const LOOK_BITS = { firstRow: 0x20, firstColumn: 0x80 }

/** `read` is given a cell, and the run properties that the table's style sets for it. */
export function translateTable(
  table: Element,
  flow: Flow,
  read: (cell: Element, layers: Layers) => Node[],
): Element {
  const properties = childOf(table, 'tblPr')
  const chain = flow.styles.chainOf(valueIn(properties, 'tblStyle'))
  const look = childOf(properties, 'tblLook')?.attributes ?? { val: '04A0' }
  const looks = (flag: keyof typeof LOOK_BITS): boolean =>
    look[flag] === undefined
      ? (parseInt(look.val ?? '', 16) & LOOK_BITS[flag]) > 0
      : isTrue(look[flag])
  const firstRow = looks('firstRow') ? conditionalsOf(chain, 'firstRow') : []
  const firstColumn = looks('firstColumn') ? conditionalsOf(chain, 'firstCol') : []
  const rows: Element[] = []
  let above = new Map<number, Element>()
  let isHead = true

  for (const { part: row } of unwrapped(table, 'tr')) {
    const own = childOf(row, 'trPr')
    if (childOf(own, 'del') ?? childOf(own, 'ins')) flow.leftOut.add('changes')
    if (isOn([own], 'hidden')) flow.leftOut.add('hidden')
    if (childOf(own, 'del') || isOn([own], 'hidden')) continue
    isHead &&= isOn([own], 'tblHeader')
    const cells: Element[] = []
    const current = new Map<number, Element>()
    let column = spanOf(valueIn(own, 'gridBefore'), 0)
    if (column > 0) cells.push(element('td', [], { colspan: String(column) }))

    for (const { part: cell, control } of unwrapped(row, 'tc')) {
      const settings = childOf(cell, 'tcPr')
      const span = spanOf(valueIn(settings, 'gridSpan'), 1)
      const styles = [...(rows.length ? [] : firstRow), ...(column ? [] : firstColumn)]
      const content = read(cell, layersOf([...styles, ...chain], 'rPr'))
      const upper = continues(settings, 'vMerge') ? above.get(column) : undefined
      const left = continues(settings, 'hMerge') ? cells.at(-1) : undefined
      if (upper) {
        grow(upper, 'rowspan', 1)
        current.set(column, upper)
      } else if (left) grow(left, 'colspan', span)
      else if (!continues(settings, 'hMerge')) {
        const shade = propertyOf([settings, ...layersOf(styles, 'tcPr')], 'shd')?.attributes
        const state = boxOfControl(control)
        if (!state && isUnfilled(control)) flow.leftOut.add('unfilled')
        const made = element(
          isHead ? 'th' : 'td',
          state ? [state] : isUnfilled(control) ? [] : content,
          {
            colspan: String(span),
            bgcolor: shade?.fill,
          },
        )
        cells.push(made)
        current.set(column, made)
      }
      column += span
    }
    above = current
    rows.push(element('tr', cells, isHead ? { 'data-header': '' } : {}))
  }
  return element('table', rows, looks('firstRow') ? { 'data-first-row': '' } : {})
}

function continues(settings: Element | undefined, merge: string): boolean {
  return childOf(settings, merge) !== undefined && valueIn(settings, merge) !== 'restart'
}

function grow({ attributes }: Element, span: string, by: number): void {
  attributes[span] = String(Number(attributes[span] ?? 1) + by)
}

function spanOf(value: string | undefined, least: number): number {
  return Math.min(Math.max(parseInt(value ?? '') || 0, least), MAX_COLUMNS)
}

/** Rows and cells may stand inside content controls. */
function unwrapped(
  parent: Element | undefined,
  name: string,
  control?: Element,
): { part: Element; control?: Element }[] {
  return childrenOf(parent).flatMap((one) => {
    if (one.name === name) return [{ part: one, control }]
    if (one.name === 'sdt')
      return unwrapped(childOf(one, 'sdtContent'), name, childOf(one, 'sdtPr'))
    return one.name === 'customXml' ? unwrapped(one, name, control) : []
  })
}
