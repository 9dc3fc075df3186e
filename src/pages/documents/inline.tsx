import type { Child } from 'hono/jsx'
import type { Image, PlacedBlock, Span } from '../../documents/document.js'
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
  /** Without this, pictures are left out. */
  drawImage?: (image: Image) => Child
  /** The ids that the page has. Without this, named anchors are left out. */
  ids?: Set<string>
}

/** Part of a block's text, with its styles, anchors, pictures and the highlight. All of it is drawn as text. */
export function inline(
  block: PlacedBlock,
  { highlight, resolveLink = onlyAbsolute, drawImage, ids }: RenderOptions,
  [from, to] = [0, block.text.length],
): Child[] {
  const spans = ('spans' in block ? block.spans : undefined) ?? []
  const [markStart, markEnd] = [highlight?.start ?? -1, highlight?.end ?? -1].map(
    (offset) => offset - block.start,
  ) as [number, number]
  const images = (block.images ?? []).filter(({ at }) => at >= from && at <= to)
  const drawn = new Map<number, Child[]>()
  for (const image of images)
    if (!drawn.get(image.at)?.push(drawImage?.(image))) drawn.set(image.at, [drawImage?.(image)])
  const edges = [
    ...spans.flatMap(({ start, end }) => [start, end]),
    ...images.map(({ at }) => at),
    markStart,
    markEnd,
  ]
  const cuts = [...new Set([from, to, ...edges.filter((at) => at > from && at < to)])].sort(
    (a, b) => a - b,
  )

  let next = 0
  const stretches = cuts.slice(0, -1).map((start, index): Child => {
    while ((spans[next]?.end ?? Infinity) <= start) next++
    const span = spans[next]
    const text = block.text.slice(start, cuts[index + 1])
    const content = span && span.start <= start ? styled(text, span, resolveLink) : text
    if (!highlight || start < markStart || start >= markEnd) return content
    const id = highlight.isAnchored ? undefined : 'cited-passage'
    highlight.isAnchored = true
    return <mark id={id}>{content}</mark>
  })
  return [
    ...anchorsOf(block, ids),
    ...cuts.flatMap((at, index) => [
      ...(drawn.get(at) ?? []),
      ...stretches.slice(index, index + 1),
    ]),
  ]
}

/** Each id is drawn once, where it first stands. */
export function anchorsOf({ anchors = [] }: PlacedBlock, ids?: Set<string>): Child[] {
  return anchors.flatMap((id) => {
    if (!ids || ids.has(id)) return []
    ids.add(id)
    return <span id={id} />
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
