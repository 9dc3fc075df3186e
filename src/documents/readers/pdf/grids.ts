import type { Cell, TableRow } from './columns.js'
import type { Piece } from './pieces.js'
import { countBefore, NEAR, reaches, type Rule, type Rules, rulesBetween } from './rules.js'
import type { Table } from './tables.js'

interface Grid {
  /** From the left, and from the top. */
  xs: number[]
  ys: number[]
  /** A cell that spans rows or columns is in each of their slots. */
  slots: Cell[][]
}

const MAX_SLOTS = 10_000

/** Puts each table that has lines between its columns in the place of its pieces. */
export function withGrids(pieces: Piece[], rules: Rules): (Piece | Table)[] {
  const tables = new Map<Piece, Table>()
  let room = MAX_SLOTS
  // The smallest first, since a frame may be around a table.
  for (const net of netsOf(rules)) {
    const grid = gridOf(net, room)
    if (!grid) continue
    room -= grid.xs.length * grid.ys.length
    const inside = pieces.filter((piece) => !tables.has(piece) && cellAt(grid, piece))
    for (const piece of inside) cellAt(grid, piece)?.pieces.push(piece)
    const rows = rowsOf(grid, inside[0]?.page ?? 0)
    if (!isTable(rows, inside)) continue
    const table = { rows, isRuled: true }
    for (const piece of inside) tables.set(piece, table)
  }
  return [...new Set(pieces.map((piece) => tables.get(piece) ?? piece))]
}

type Net = Pick<Rules, 'across' | 'down'>

/** The groups of lines that touch each other. */
function netsOf({ across, down }: Rules): Net[] {
  const free = new Set([...across, ...down])
  const nets: Net[] = []
  for (const start of down) {
    if (!free.delete(start)) continue
    const net: Net = { across: [], down: [start] }
    const queue: [Rule, keyof Net][] = [[start, 'across']]
    for (const [rule, way] of queue) {
      const crossing = rulesBetween({ across, down }[way], rule.from - NEAR, rule.to + NEAR)
      for (const other of crossing) {
        if (!reaches(other, rule.at) || !free.delete(other)) continue
        net[way].push(other)
        queue.push([other, way === 'down' ? 'across' : 'down'])
      }
    }
    for (const list of [net.across, net.down]) list.sort((a, b) => a.at - b.at)
    if (net.across.length > 0) nets.push(net)
  }
  return nets.sort((a, b) => a.down.length - b.down.length)
}

/** A table may be open at its sides, and is often open where a page ends. */
function edgesOf(rules: Rule[], crossing: Rule[]): number[] {
  const edges = [...new Set(rules.map(({ at }) => at))]
  const from = Math.min(...crossing.map((rule) => rule.from))
  const to = Math.max(...crossing.map((rule) => rule.to))
  if (from < (edges[0] ?? 0) - 2 * NEAR) edges.unshift(from)
  if (to > (edges.at(-1) ?? 0) + 2 * NEAR) edges.push(to)
  return edges
}

function gridOf({ across, down }: Net, room: number): Grid | undefined {
  const [xs, ys] = [edgesOf(down, across), edgesOf(across, down).reverse()]
  if (xs.length < 3 || ys.length < 2 || xs.length * ys.length > room) return undefined
  const isDrawn = (rules: Rule[], at: number, middle: number): boolean =>
    rulesBetween(rules, at, at).some(({ from, to }) => from <= middle && to >= middle)

  const slots: Cell[][] = []
  ys.slice(1).forEach((bottom, at) => {
    const top = ys[at] ?? bottom
    const row: Cell[] = []
    xs.slice(1).forEach((right, column) => {
      const [left = right, last] = [xs[column], row.at(-1)]
      const isWider = last && !isDrawn(down, left, (top + bottom) / 2)
      if (isWider) last.right = right
      row.push(isWider ? last : { left, right, pieces: [] })
    })
    slots.push(
      row.map((cell, column) => {
        const above = slots.at(-1)?.[column]
        const isUnder = above?.left === cell.left && above.right === cell.right
        return isUnder && !isDrawn(across, top, (cell.left + cell.right) / 2) ? above : cell
      }),
    )
  })
  return { xs, ys, slots }
}

function cellAt({ xs, ys, slots }: Grid, { left, right, y, size }: Piece): Cell | undefined {
  const x = Math.min(left + size / 2, (left + right) / 2)
  const row = countBefore(ys, (edge) => edge < y + 0.3 * size) - 1
  return slots[row]?.[countBefore(xs, (edge) => edge > x) - 1]
}

function rowsOf({ slots }: Grid, page: number): TableRow[] {
  const seen = new Set<Cell>()
  return slots.flatMap((row) => {
    const cells = [...new Set(row)].map((cell) =>
      seen.has(cell) ? { ...cell, isRepeated: true } : cell,
    )
    for (const cell of row) seen.add(cell)
    return cells.some((cell) => !cell.isRepeated && cell.pieces.length > 0) ? [{ cells, page }] : []
  })
}

function isTable(rows: TableRow[], pieces: Piece[]): boolean {
  if (!rows.some(({ cells }) => cells.length > 1)) return false
  if (rows.length > 2) return true
  // With lines between its columns alone, the text comes back to the first column for each row.
  const first = new Set(rows.at(-1)?.cells[0]?.pieces)
  const returns = pieces.filter((piece, at) => {
    const before = pieces[at - 1]
    return first.has(piece) && before && !first.has(before) && !/^\p{Ll}/u.test(piece.text)
  })
  return returns.length < 3
}
