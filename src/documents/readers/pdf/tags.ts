import type { TaggedCell, TextItem } from './items.js'

/** An element of a tagged PDF's structure, or a part of a page that belongs to one. */
interface Tag {
  role?: string
  id?: string
  children?: Tag[]
}

// In type sizes.
const BESIDE = 0.6

/** Reading the structure takes time, and helps only where tagged words stand side by side. */
export function mayHaveCells(items: TextItem[]): boolean {
  return items.some(({ part, transform, height }, at) => {
    const before = items[at - 1]
    if (
      part === undefined ||
      !before ||
      before.part === part ||
      /^\(?\w{0,3}[\d.)]+$|^\W$/.test(before.str.slice(0, 12))
    )
      return false
    const gap = (transform[4] ?? 0) - (before.transform[4] ?? 0) - before.width
    return gap > BESIDE * height
  })
}

/** The cell of each numbered part of a page. A table within a cell is that cell's text. */
export function taggedCells(root: Tag | null): Map<number, TaggedCell> {
  const cells = new Map<number, TaggedCell>()
  function visit(tag: Tag, cell?: TaggedCell): void {
    const part = /_mc(\d+)$/.exec(tag.id ?? '')?.[1]
    if (cell && part) cells.set(Number(part), cell)
    const isRow = tag.role === 'TR' && (tag.children?.length ?? 0) > 1
    for (const child of tag.children ?? []) visit(child, cell ?? (isRow ? { row: tag } : undefined))
  }
  if (root) visit(root)
  return cells
}
