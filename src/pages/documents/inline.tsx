import type { Child } from 'hono/jsx'
import type { PlacedBlock, Span } from '../../documents/document.js'
import { onlyAbsolute, type ResolveLink } from './links.js'

/** A stretch of the document's text to mark. The first mark that is drawn takes the anchor. */
export interface Highlight {
  start: number
  end: number
  isAnchored?: boolean
}

export interface RenderOptions {
  highlight?: Highlight
  resolveLink?: ResolveLink
}

/** Part of a block's text, with its styles and the highlight. All of it is drawn as text. */
export function inline(
  block: PlacedBlock,
  { highlight, resolveLink = onlyAbsolute }: RenderOptions,
  [from, to] = [0, block.text.length],
): Child[] {
  const spans = ('spans' in block ? block.spans : undefined) ?? []
  const [markStart, markEnd] = [highlight?.start ?? -1, highlight?.end ?? -1].map(
    (offset) => offset - block.start,
  ) as [number, number]
  const edges = [...spans.flatMap(({ start, end }) => [start, end]), markStart, markEnd]
  const cuts = [...new Set([from, to, ...edges.filter((at) => at > from && at < to)])].sort(
    (a, b) => a - b,
  )

  let next = 0
  return cuts.slice(0, -1).map((start, index) => {
    while ((spans[next]?.end ?? Infinity) <= start) next++
    const span = spans[next]
    const text = block.text.slice(start, cuts[index + 1])
    const content = span && span.start <= start ? styled(text, span, resolveLink) : text
    if (!highlight || start < markStart || start >= markEnd) return content
    const id = highlight.isAnchored ? undefined : 'cited-passage'
    highlight.isAnchored = true
    return <mark id={id}>{content}</mark>
  })
}

function styled(
  text: string,
  { code, emphasis, strong, href }: Span,
  resolveLink: ResolveLink,
): Child {
  let content: Child = text
  if (code) content = <code>{content}</code>
  if (emphasis) content = <em>{content}</em>
  if (strong) content = <strong>{content}</strong>
  const target = href && resolveLink(href)
  return target ? <a href={target}>{content}</a> : content
}
