import { html, raw } from 'hono/html'
import type { Child } from 'hono/jsx'
import { createPause } from '../../core/runtime/slices.js'
import { cellsOf, type PlacedBlock } from '../../documents/document.js'
import { Headings } from '../parts/quoted.js'
import type { View } from '../parts/view.js'
import { anchorsOf, inline, type RenderOptions } from './inline.js'

type Of<Kind> = Extract<PlacedBlock, { kind: Kind }>

/** Draws a document from its blocks. None of its own markup reaches the page. */
export function Prose({ blocks, ...drawing }: RenderOptions & { blocks: PlacedBlock[] }): View {
  return <div class="prose">{draw(blocks, headingLevels(blocks), drawing)}</div>
}

const BLOCKS_AT_ONCE = 2000

/** The same in slices, for a document of any length. A list or table goes on as a new one in each. */
export async function longProse(blocks: PlacedBlock[], options: RenderOptions): Promise<View> {
  const [levels, pause] = [headingLevels(blocks), createPause()]
  let markup = ''
  for (let at = 0; at < blocks.length; at += BLOCKS_AT_ONCE) {
    markup += String(await html`${draw(blocks.slice(at, at + BLOCKS_AT_ONCE), levels, options)}`)
    await pause()
  }
  return <div class="prose">{raw(markup)}</div>
}

function draw(
  blocks: PlacedBlock[],
  levels: Map<Of<'heading'>, number>,
  drawing: RenderOptions,
): Child[] {
  return runsOf(blocks).map((run): Child => {
    const [block] = run
    if (block.kind === 'item') return list(run as Of<'item'>[], drawing)
    if (block.kind === 'row') return table(run as Of<'row'>[], drawing)
    if (block.kind === 'heading') return heading(block, levels.get(block) ?? 2, drawing)
    if (block.kind === 'code') return <pre>{inline(block, drawing)}</pre>
    if (!block.text && !block.images) return anchorsOf(block, drawing.ids)
    return <p dir="auto">{inline(block, drawing)}</p>
  })
}

/** Counted from 2 with no gaps, whatever the file began with, since the title is the page's h1. */
export function headingLevels(blocks: PlacedBlock[]): Map<Of<'heading'>, number> {
  const levels = new Map<Of<'heading'>, number>()
  let trail: number[] = []
  for (const block of blocks) {
    if (block.kind !== 'heading' || !block.text) continue
    trail = [...trail.filter((level) => level < block.level), block.level]
    levels.set(block, Math.min(6, trail.length + 1))
  }
  return levels
}

/** The items of one list, or the rows of one table, together. Any other block by itself. */
function runsOf(blocks: PlacedBlock[]): [PlacedBlock, ...PlacedBlock[]][] {
  const runs: [PlacedBlock, ...PlacedBlock[]][] = []
  for (const block of blocks) {
    const run = runs.at(-1)
    const joins = block.kind === 'item' || (block.kind === 'row' && !block.isHeader)
    if (joins && run?.[0].kind === block.kind) run.push(block)
    else runs.push([block])
  }
  return runs
}

function heading(block: Of<'heading'>, level: number, { ids, drawImage }: RenderOptions): Child {
  const { text, anchor, images = [] } = block
  const Tag = `h${level}` as 'h2'
  const extras = [...anchorsOf(block, ids), ...(drawImage ? images.map(drawImage) : [])]
  if (!text) return extras
  return (
    <Tag id={anchor} dir="auto">
      {extras}
      <a href={`#${anchor ?? ''}`}>{text}</a>
    </Tag>
  )
}

const MAX_DEPTH = 8

function list(items: Of<'item'>[], drawing: RenderOptions): Child {
  let at = 0
  const depthAt = (): number => Math.min(items[at]?.depth ?? 0, MAX_DEPTH)

  function entry(first: Of<'item'>, depth: number): Child {
    const content: Child[] = [inline(first, drawing)]
    at++
    for (let item; (item = items[at]);) {
      if (depthAt() > depth) content.push(level())
      else if (depthAt() < depth || !item.continues) break
      else {
        content.push(<p>{inline(item, drawing)}</p>)
        at++
      }
    }
    return <li value={first.number}>{content}</li>
  }

  function level(): Child {
    const [depth, isNumbered] = [depthAt(), items[at]?.number !== undefined]
    const entries: Child[] = []
    for (let item; (item = items[at]) && depthAt() === depth;) {
      if ((item.number !== undefined) !== isNumbered) break
      entries.push(entry(item, depth))
    }
    return isNumbered ? <ol>{entries}</ol> : <ul>{entries}</ul>
  }

  const lists: Child[] = []
  while (at < items.length) lists.push(level())
  return lists
}

function table(rows: Of<'row'>[], drawing: RenderOptions): Child {
  const width = rows.reduce((most, row) => Math.max(most, cellsOf(row).length), 0)
  const drawRow = (row: Of<'row'>): Child => (
    <tr>
      {cellsOf(row).map((range, _at, { length }) => {
        const content = inline(row, drawing, range)
        return row.isHeader && range[1] > range[0] ? (
          <th scope="col">{content}</th>
        ) : (
          <td colspan={length === 1 && width > 1 ? width : undefined}>{content}</td>
        )
      })}
    </tr>
  )
  const header = rows.filter(({ isHeader }) => isHeader)
  // A table that goes on after a heading or a band has its headings, and no row for them.
  const columns = header.length > 0 ? [] : (rows[0]?.columns ?? [])
  return (
    <div class="scrolls" tabindex={0}>
      <table>
        {header.length > 0 && <thead>{header.map(drawRow)}</thead>}
        <Headings columns={columns} />
        <tbody>{rows.slice(header.length).map(drawRow)}</tbody>
      </table>
    </div>
  )
}
