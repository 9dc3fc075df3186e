import type { Block } from '../../document.js'
import { type Element, element, type Node } from './elements.js'
import type { LeftOut } from './left-out.js'
import { isLeftOut, isRemoved } from './sight.js'
import type { Cell, Table, TableRow } from './table-grid.js'

const MAX_COLUMN_SPAN = 1000
const CELL_ROLE = /^(cell|gridcell|columnheader|rowheader)$/
const FILL = /background(?:-color)?\s*:\s*([^;]+)/i
const NO_FILL = /^(#?f{3}|#?f{6}|white|transparent|none|auto|inherit|initial|rgb\(255,255,255\))$/

export function isTable({ name, attributes: { role } }: Element): boolean {
  return name === 'table' || role === 'table' || role === 'grid' || role === 'treegrid'
}

const isRow = ({ name, attributes }: Element): boolean => name === 'tr' || attributes.role === 'row'
const isCell = ({ name, attributes }: Element): boolean =>
  name === 'td' || name === 'th' || CELL_ROLE.test(attributes.role ?? '')

/** Gathers the rows and cells of a table, whether its tags or its roles make it one. */
export function tableOf(root: Element, leftOut: LeftOut, read: (one: Element) => Block[]): Table {
  const rows: TableRow[] = []
  const footer: TableRow[] = []
  const outside: Node[] = []
  let row: TableRow | undefined

  function startRow(section: Element): TableRow {
    const started = { cells: [], section, isHead: section.name === 'thead' }
    ;(section.name === 'tfoot' ? footer : rows).push(started)
    return started
  }

  function toCell(one: Element, parent: Element): Cell {
    const { colspan, rowspan, role, scope } = one.attributes
    const across = parseInt(colspan ?? one.attributes['aria-colspan'] ?? '')
    const down = parseInt(rowspan ?? one.attributes['aria-rowspan'] ?? '')
    const ids = [row?.cells.length ? undefined : parent.attributes.id, one.attributes.id]
    const anchors = ids.flatMap((id) => (id ? [element('a', [], { id })] : []))
    return {
      blocks: isLeftOut(one, leftOut) ? [] : read(element('', [...anchors, ...one.children])),
      columns: across > 1 ? Math.min(across, MAX_COLUMN_SPAN) : 1,
      rows: down === 0 ? Infinity : down > 1 ? down : 1,
      isHeading: (one.name === 'th' && scope !== 'row') || role === 'columnheader',
      fill: fillOf(one) ?? fillOf(parent),
    }
  }

  function gather(parent: Element, section: Element): void {
    for (const node of parent.children) {
      if (typeof node === 'string') outside.push(node)
      else if (isCell(node) && !isRemoved(node))
        (row ??= startRow(section)).cells.push(toCell(node, parent))
      else if (isLeftOut(node, leftOut)) {
        // It still counts among the rows that a cell above it spans.
        if (isRow(node)) startRow(section)
      } else if (isRow(node)) {
        row = startRow(section)
        row.isHead ||= 'data-header' in node.attributes
        gather(node, section)
        row = undefined
      } else if (/^t(head|body|foot)$/.test(node.name)) gather(node, node)
      else if (!isTable(node) && holdsCells(node)) gather(node, section)
      else outside.push(node)
    }
  }

  gather(root, root)
  const { role, 'data-continues': continues, 'data-first-row': firstRow } = root.attributes
  return {
    caption: read(element('', outside)),
    rows: rows.concat(footer),
    isLayout: role === 'presentation' || role === 'none',
    mayContinue: continues !== undefined,
    mayHaveHeader: firstRow !== undefined,
  }
}

function holdsCells({ children }: Element): boolean {
  return children.some(
    (node) =>
      typeof node !== 'string' &&
      !isTable(node) &&
      (isRow(node) || isCell(node) || holdsCells(node)),
  )
}

function fillOf({ attributes: { bgcolor, style } }: Element): string | undefined {
  const fill = ((style && FILL.exec(style)?.[1]) ?? bgcolor)?.toLowerCase().replace(/\s/g, '')
  return fill && !NO_FILL.test(fill) ? fill : undefined
}
