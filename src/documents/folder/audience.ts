import { type Sharing, strictest, VISIBILITIES, type Visibility } from '../document.js'
import { toId } from '../ids.js'
import type { FrontMatter } from '../readers/front-matter.js'
import { doubtAboutFolder } from '../restrictions.js'
import { assertClosedEnough, DEFAULT_SHARING } from '../sharing.js'

/** A path by which a file is reached, with what the file beside it there says. */
export interface Location {
  path: string
  front?: FrontMatter
}

export type Restrictions = Sharing & { visibility: Visibility }

/** A link has several locations, its own first, and is no more open than any of them. */
export function restrictionsOf(locations: Location[], inFile: FrontMatter): Restrictions {
  const all = locations.map(({ path, front = inFile }) => {
    const visibility = strictest([front.visibility, ...foldersOf(path).map(levelOf)])
    const doubts =
      front.visibility || visibility !== 'public' ? [] : foldersOf(path).map(doubtAboutFolder)
    const doubt = front.doubt ?? doubts.find(Boolean)
    return { ...DEFAULT_SHARING, groups: groupOf(path), ...front.sharing, visibility, doubt }
  })
  const visibility = strictest(all.map((one) => one.visibility))
  for (const one of all) assertClosedEnough(one, visibility)

  const [first, ...others] = all
    .filter((one) => one.visibility === 'restricted')
    .map(({ groups }) => groups)
  return {
    visibility,
    // Fewer groups open it to fewer, and none only to a grant for everything.
    groups:
      visibility === 'restricted'
        ? (first ?? []).filter((group) => others.every((list) => list.includes(group)))
        : [],
    listed: all.every((one) => one.listed || one.visibility !== visibility),
    sendToModel: all.every(({ sendToModel }) => sendToModel),
    downloadable: all.every(({ downloadable }) => downloadable),
  }
}

export function foldersOf(path: string): string[] {
  // Kubernetes keeps the real files of a mounted volume in a folder such as "..2026_01_31".
  return path
    .split('/')
    .slice(0, -1)
    .filter((folder) => !folder.startsWith('..'))
}

export function levelOf(folder: string): Visibility | undefined {
  return VISIBILITIES.find((level) => level === folder.trim().toLowerCase())
}

/** restricted/audits/report.pdf is in the group "audits". */
export function groupOf(path: string): string[] {
  const folders = foldersOf(path)
  const at = folders.findIndex((folder) => levelOf(folder) === 'restricted')
  const below = at < 0 ? '' : toId(folders[at + 1] ?? '')
  return below ? [below] : []
}
