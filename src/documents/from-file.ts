import { posix } from 'node:path'
import {
  type Original,
  type StoredDocument,
  strictest,
  UnreadableFile,
  VISIBILITIES,
  type Visibility,
} from './document.js'
import { readId, toId } from './ids.js'
import { layOut } from './passages.js'
import type { FileContent, ProseContent } from './readers/read-file.js'
import { RECORD_KINDS } from './records/kinds.js'
import type { RecordEntry } from './records/record.js'
import { assertGroupsAreRestricted, DEFAULT_SHARING } from './sharing.js'

export const IS_DRAFT = 'it is marked as a draft'

export interface FileInfo {
  /** Below the folder, with forward slashes. */
  path: string
  /** The same, with links followed. */
  realPath: string
  updatedAt: Date
  read: Original['read']
}

const OPENS_ANY_DOCUMENT =
  /^[\d. ]*(introduction|overview|purpose( and scope)?|scope|summary|(table of )?contents)$/i

/** Settles the id, title, URL and visibility of each document in a file. */
export function documentsFromFile(
  file: FileInfo,
  content: FileContent,
  origin: string,
): StoredDocument[] {
  const { dir, name, base } = posix.parse(file.path.normalize('NFC'))
  const stem = dir && name.toLowerCase() === 'index' ? dir : posix.join(dir, name)
  const folderLevels = [levelOfFolder(file.path), levelOfFolder(file.realPath)]

  function toStored(
    { front, blocks, record }: ProseContent & Partial<RecordEntry>,
    defaultId: string,
    title: string,
  ): StoredDocument {
    const id = readId(front.id ?? defaultId)
    const url = new URL(front.url ?? `/documents/${id}`, origin).href
    const visibility = strictest([front.visibility, ...folderLevels])
    const sharing = { ...DEFAULT_SHARING, groups: groupOfFolder(file), ...front.sharing }
    assertGroupsAreRestricted(sharing.groups, visibility)
    const original = record ? undefined : { name: base, read: file.read }
    const category = front.category ?? categoryOfFolder(stem)
    return layOut(
      {
        id,
        title,
        url,
        category,
        visibility,
        record,
        original,
        ...sharing,
        updatedAt: file.updatedAt,
      },
      blocks,
    )
  }

  if ('records' in content) {
    const uses = new Map<string, number>()
    // The open ones are numbered first, so that no id shows that a hidden namesake exists.
    const openness = ({ front }: RecordEntry): number =>
      VISIBILITIES.indexOf(front.visibility ?? 'public')
    const published = content.records
      .filter(({ front }) => !front.isDraft)
      .sort((a, b) => openness(a) - openness(b))
    return published.map((entry) => {
      const id = toId(`${dir}/${RECORD_KINDS[entry.record.kind].slug}/${entry.name}`)
      const use = (uses.get(id) ?? 0) + 1
      uses.set(id, use)
      return toStored(entry, use > 1 ? `${id}-${use}` : id, entry.front.title ?? entry.name)
    })
  }

  if (content.front.isDraft) throw new UnreadableFile(IS_DRAFT)
  return [toStored(content, toId(stem), titleOf(content, posix.basename(stem)))]
}

export function titleOf({ front, blocks: [first] }: ProseContent, fileName: string): string {
  if (!first) throw new UnreadableFile('it has no text')
  const heading =
    first.kind === 'heading' && first.level <= 2 && !OPENS_ANY_DOCUMENT.test(first.text)
      ? first.text
      : undefined
  return front.title ?? heading ?? toWords(fileName)
}

function toWords(fileName: string): string {
  return fileName.replace(/[-_]+/g, ' ').replace(/^\p{Ll}/u, (letter) => letter.toUpperCase())
}

/** legal/terms.md and restricted/legal/dpa.md are both under "Legal". */
function categoryOfFolder(path: string): string | undefined {
  const folder = path.split('/').slice(0, -1)[levelOfFolder(path) ? 1 : 0]
  return folder && toWords(folder)
}

/** restricted/audits/report.pdf is in the group "audits". */
function groupOfFolder({ path }: FileInfo): string[] {
  const [, below = ''] = path.split('/').slice(0, -1)
  return levelOfFolder(path) === 'restricted' && toId(below) ? [toId(below)] : []
}

function levelOfFolder(path: string): Visibility | undefined {
  // Kubernetes keeps the real files of a mounted volume in a folder such as "..2026_01_31".
  const [top] = path
    .split('/')
    .slice(0, -1)
    .filter((folder) => !folder.startsWith('..'))
  return VISIBILITIES.find((level) => level === top?.trim().toLowerCase())
}
