import { childrenOf, type Element, element, find, type Node } from '../html/elements.js'
import type { LeftOut } from '../html/left-out.js'

/** What a part of the file refers to, by id. A target is a URL, or the name of another part. */
export type Links = Map<string, { type: string; target: string }>

const UNSHOWN_FORMAT = /\.(emf|wmf|emz|wmz|tiff?|pict?|eps)$/i
const GUESSED_ALT = /(Description automatically generated|AI-generated content may be incorrect)/
const KINDS = new Map<string, 'chart' | 'diagram' | 'object' | 'media'>([
  ['chart', 'chart'],
  ['relIds', 'diagram'],
  ['OLEObject', 'object'],
  ['objectEmbed', 'object'],
  ['control', 'object'],
  ['videoFile', 'media'],
  ['audioFile', 'media'],
  ['webVideoPr', 'media'],
])

/** The pictures of a drawing, and the content of its text boxes. */
export function readDrawing(
  drawing: Element,
  links: Links,
  leftOut: LeftOut,
): { pictures: Node[]; boxes: Element[] } {
  const pictures: Node[] = []
  const boxes: Element[] = []
  const isObject = drawing.name === 'object'
  if (isObject) leftOut.add('object')

  function addPicture(id: string | undefined, isCropped: boolean, given: string): void {
    const src = links.get(id ?? '')?.target
    if (!src || isObject) return
    const alt = GUESSED_ALT.test(given) ? '' : given
    const problem = UNSHOWN_FORMAT.test(src) ? 'format' : isCropped ? 'cropped' : undefined
    if (problem) leftOut.add(problem)
    // Without its source it shows nothing, but may still name what a cell holds.
    pictures.push(element('img', [], problem ? { alt } : { src, alt }))
  }

  function visit(parent: Element, outerAlt: string): void {
    const about = childrenOf(parent)
      .flatMap((one) => (/^nv\w+Pr$/.test(one.name) ? childrenOf(one) : [one]))
      .find(({ name }) => name === 'docPr' || name === 'cNvPr')?.attributes
    const { style = '', alt: shapeAlt } = parent.attributes
    if (/^(1|true)$/.test(about?.hidden ?? '') || /visibility:\s*hidden/.test(style)) {
      if (find(parent, 't')) leftOut.add('hidden')
      return
    }
    const alt = [outerAlt, about?.descr, about?.title, shapeAlt].find(Boolean) ?? ''
    for (const one of childrenOf(parent)) {
      const { name, attributes } = one
      const kind = KINDS.get(name)
      if (kind) leftOut.add(kind)
      else if (name === 'txbxContent') boxes.push(one)
      else if (name === 'blip') {
        const cuts = Object.values(childrenOf(parent, 'srcRect')[0]?.attributes ?? {})
        addPicture(attributes.embed ?? attributes.link, cuts.some(isCut), alt)
      } else if (name === 'imagedata') {
        const cuts = ['left', 'top', 'right', 'bottom'].map((side) => attributes[`crop${side}`])
        addPicture(attributes.id, cuts.some(isCut), alt)
      } else if (name !== 'Fallback') visit(one, alt)
    }
  }

  visit(drawing, '')
  return { pictures, boxes }
}

/** A negative crop only adds a margin. */
const isCut = (amount: string | undefined): boolean => parseFloat(amount ?? '') > 0
