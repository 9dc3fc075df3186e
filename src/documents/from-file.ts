import { posix } from 'node:path'
import { type StoredDocument, UnreadableFile, VISIBILITIES, type Visibility } from './document.js'
import { layOut } from './passages.js'
import type { FileContent } from './readers/read-file.js'

export interface FileFacts {
  /** Below the folder, with forward slashes. */
  path: string
  /** The same, with links followed. */
  realPath: string
  updatedAt: Date
}

/** Settles a file's id, title, URL and visibility. */
export function documentFromFile(
  { path, realPath, updatedAt }: FileFacts,
  { front, blocks }: FileContent,
  origin: string,
): StoredDocument {
  if (front.isDraft) throw new UnreadableFile('it is marked as a draft')
  if (blocks.length === 0) throw new UnreadableFile('it has no text')

  const { dir, name } = posix.parse(path.normalize('NFC'))
  const stem = dir && name.toLowerCase() === 'index' ? dir : posix.join(dir, name)
  const id = front.id ?? toId(stem)
  if (!/^[\p{L}\p{N}][\p{L}\p{M}\p{N}_.-]{0,199}$/u.test(id)) {
    throw new UnreadableFile('its id must be 1 to 200 letters, digits, dots, - or _')
  }

  const [first] = blocks
  const heading = first?.kind === 'heading' && first.level <= 2 ? first.text : undefined
  const title = front.title ?? heading ?? titleFromName(posix.basename(stem))
  const url = new URL(front.url ?? `/documents/${id}`, origin).href
  const visibility = strictest([front.visibility, levelOfFolder(path), levelOfFolder(realPath)])
  return layOut({ id, title, url, visibility, updatedAt }, blocks)
}

function toId(stem: string): string {
  return stem
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '')
}

function titleFromName(name: string): string {
  return name.replace(/[-_]+/g, ' ').replace(/^\p{Ll}/u, (letter) => letter.toUpperCase())
}

function levelOfFolder(path: string): Visibility | undefined {
  // Kubernetes keeps the real files of a mounted volume in a folder such as "..2026_01_31".
  const [top] = path
    .split('/')
    .slice(0, -1)
    .filter((folder) => !folder.startsWith('..'))
  return VISIBILITIES.find((level) => level === top?.trim().toLowerCase())
}

function strictest(levels: (Visibility | undefined)[]): Visibility {
  return VISIBILITIES.findLast((level) => levels.includes(level)) ?? 'public'
}
