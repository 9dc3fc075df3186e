import { type Sharing, UnreadableFile, type Visibility } from './document.js'
import { parseFlag, squeeze } from './fields.js'
import { toId } from './ids.js'

export const DEFAULT_SHARING: Sharing = {
  groups: [],
  listed: false,
  sendToModel: true,
  downloadable: true,
}
const SWITCHES = ['listed', 'sendToModel', 'downloadable'] as const
export const SHARING_FIELDS = ['groups', ...SWITCHES].map((name) => name.toLowerCase())
const MAX_GROUPS = 20

/** Fails closed: a switch that cannot be read may have been meant as a no. */
export function readSharing(fields: Map<string, unknown>): Partial<Sharing> {
  const sharing: Partial<Sharing> = {}
  for (const [given, value] of fields) {
    if (squeeze(given) === 'groups') sharing.groups = readGroups(value)
    const name = SWITCHES.find((known) => known.toLowerCase() === squeeze(given))
    if (!name) continue
    const flag = typeof value === 'string' ? parseFlag(value.trim()) : undefined
    if (flag === undefined) throw new UnreadableFile(`its ${name} is neither true nor false`)
    sharing[name] = flag
  }
  return sharing
}

/** Takes a list, or names with commas between them. They are written as ids are. */
export function readGroups(value: unknown): string[] {
  const names: unknown[] = typeof value === 'string' ? value.split(',') : [value].flat()
  const groups = names.map((name) => (typeof name === 'string' ? toId(name) : ''))
  if (groups.includes('') || groups.length > MAX_GROUPS)
    throw new UnreadableFile(
      `its groups must be at most ${MAX_GROUPS} names, each with a letter or digit`,
    )
  return [...new Set(groups)].sort()
}

/** Whoever names a group means to keep others out, and so does whoever raises a doubt. */
export function assertClosedEnough(
  { groups = [], doubt }: { groups?: string[]; doubt?: string },
  visibility: Visibility,
): void {
  if (visibility === 'restricted' || visibility === 'staff') return
  if (doubt) throw new UnreadableFile(doubt)
  if (groups.length > 0)
    throw new UnreadableFile('it has groups, but its visibility is not restricted')
}
