import { type Element, setOf } from './elements.js'
import type { LeftOut } from './left-out.js'

const NEVER_SHOWN = setOf('head script style template noscript svg datalist')
const EMBEDS = new Map<string, 'frame' | 'media' | 'object'>([
  ['iframe', 'frame'],
  ['frame', 'frame'],
  ['video', 'media'],
  ['audio', 'media'],
  ['object', 'object'],
  ['embed', 'object'],
])
const NOT_DISPLAYED = /display\s*:\s*none|mso-hide\s*:\s*all/i
const INVISIBLE = /visibility\s*:\s*(hidden|collapse)/i
// Struck-out text is left out: quoted without its line, it would say the opposite.
const STRUCK = setOf('del s strike')
const STRUCK_STYLE = /text-decoration(-line)?\s*:[^;:]*line-through/i

/** Whether it takes no room, so that the cells after it move up. */
export function isRemoved({ attributes: { hidden, style } }: Element): boolean {
  if (hidden !== undefined && hidden !== 'until-found') return true
  return style !== undefined && NOT_DISPLAYED.test(style)
}

export function isHidden(one: Element): boolean {
  const { style } = one.attributes
  return isRemoved(one) || (style !== undefined && INVISIBLE.test(style))
}

/** Whether an element is passed over. If the owner could miss it, that is noted. */
export function isLeftOut(one: Element, leftOut: LeftOut): boolean {
  const { name, attributes } = one
  if (NEVER_SHOWN.has(name) || attributes['aria-hidden'] === 'true') return true
  const isStruck = STRUCK.has(name) || (!!attributes.style && STRUCK_STYLE.test(attributes.style))
  const kind = isHidden(one) ? 'hidden' : isStruck ? 'struck' : undefined
  if (kind && hasWords(one)) leftOut.add(kind)
  if (kind) return true
  const embed = EMBEDS.get(name)
  if (embed) leftOut.add(embed)
  return embed !== undefined
}

function hasWords({ children }: Element): boolean {
  return children.some((node) =>
    typeof node === 'string'
      ? /[\p{L}\p{N}]/u.test(node)
      : !NEVER_SHOWN.has(node.name) && hasWords(node),
  )
}
