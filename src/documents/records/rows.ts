import { problemOf, UnreadableFile, type Visibility } from '../document.js'
import { parseFlag, squeeze } from '../fields.js'
import { foldersOf, levelOf } from '../folder/audience.js'
import { DOCUMENT_ID } from '../ids.js'
import { RESTRICTING_FIELDS } from '../restrictions.js'
import { assertClosedEnough } from '../sharing.js'
import { dateWarnings } from './dates.js'
import { chooseColumns, matchHeading } from './headings.js'
import { linkOf, type RecordKind } from './kinds.js'
import { doubtAbout, isRestriction, soundsOutdated } from './labels.js'
import { type RecordEntry, toRecordEntry } from './record.js'

type Cells = [name: string, value: unknown][]

/** One record as it was typed, with where to find it. */
export interface Row {
  kind: RecordKind
  place: string
  cells: Cells
  /** Cells that are never published, but may still restrict it. */
  hidden?: Cells
  problem?: string
  /** Why the words around it may mean it to be closed. */
  doubt?: string
}

export interface RecordList {
  records: RecordEntry[]
  warnings: string[]
}

/** Such a list is often an internal one, and lay in folders before it was read. */
export const UNADDRESSED_CONTROL =
  'a control in the folder is published only if it has a visibility, such as public; add that, or import the list in the console'

const MAX_WARNINGS = 20
const SORTS_ROWS = /^(group|category|section|area|type|status|state|notes?|comments?|)$/

/** A bad record is reported and left out, and the others are served. */
export function toRecords(rows: Row[], path: string, notes: string[]): RecordList {
  const records: RecordEntry[] = []
  const problems: string[] = []
  const ignored = new Set<string>()
  const closedFolder = foldersOf(path)
    .map(levelOf)
    .find((level) => level === 'restricted' || level === 'staff')

  for (const row of rows) {
    try {
      const entry = toEntry(row, ignored, closedFolder)
      if (row.kind === 'control' && !entry.front.visibility)
        throw new UnreadableFile(UNADDRESSED_CONTROL)
      records.push(entry)
    } catch (error) {
      problems.push(`${row.place} was left out, since ${problemOf(error)}`)
    }
  }
  if (records.length === 0) throw new UnreadableFile(problems[0] ?? notes[0] ?? 'it has no records')
  const doubts = records.flatMap(({ record }) => dateWarnings(record))
  const groups = [problems, doubts, notes, [...ignored]]
  // Many of one sort must not crowd out the others.
  const each =
    groups.flat().length > MAX_WARNINGS
      ? MAX_WARNINGS / groups.filter(({ length }) => length > 0).length
      : Infinity
  const warnings = groups.flatMap((group) =>
    group.length > each
      ? [
          ...group.slice(0, each - 1),
          `there are ${group.length - Math.floor(each - 1)} more warnings of that sort`,
        ]
      : group,
  )
  return { records, warnings }
}

/** Checks one row. `closedAs` is a level that it has whatever it says. What is left out joins `ignored`. */
export function toEntry(row: Row, ignored: Set<string>, closedAs?: Visibility): RecordEntry {
  if (row.problem) throw new UnreadableFile(row.problem)
  assertCurrent(row)
  const { values, others } = sortCells(row, ignored)
  // People write "On request" or a web address there, which must not cost the record.
  const link = linkOf(row.kind)?.name ?? ''
  const linked = values.get(link)?.trim()
  if (linked && !DOCUMENT_ID.test(linked)) {
    ignored.add(`the ${link} of ${row.place} is not the id of a document, and was left out`)
    others.push([link, linked])
    values.delete(link)
  }
  const entry = toRecordEntry(row.kind, values, others)
  const doubt = row.doubt ?? doubtInCells(row)
  assertClosedEnough({ doubt }, closedAs ?? entry.front.visibility ?? 'public')
  entry.front.doubt ??= doubt
  return entry
}

/** `others` is what is not obeyed: unused columns, and a line that was indented into a used one's text. */
function sortCells(
  { kind, cells, hidden = [] }: Row,
  ignored: Set<string>,
): { values: Map<string, string>; others: Cells } {
  const chosen = chooseColumns(
    kind,
    cells.map(([column]) => column),
  )
  const values = new Map<string, string>()
  const others = [...hidden]
  cells.forEach(([column, value], at) => {
    const field = matchHeading(kind, column)?.field
    const best = field === undefined ? undefined : chosen.get(field)?.at
    const parts = [value].flat()
    const isText = parts.every((part) => typeof part === 'string')
    if (!field || best !== at || (field === linkOf(kind)?.name && !isText)) {
      if (field && RESTRICTING_FIELDS.includes(field))
        throw new UnreadableFile(`it sets ${field} twice`)
      others.push([column, value])
      if (parts.some(Boolean))
        ignored.add(
          field && best !== undefined && best !== at
            ? `"${column}" was left out, since "${cells[best]?.[0] ?? ''}" gives the ${field}`
            : `"${column}" is not a known field, and was left out`,
        )
      return
    }
    if (!isText) throw new UnreadableFile(`its ${column} is not text`)
    values.set(field, parts.join(', '))
    const lastLines = typeof value === 'string' ? value.trim().split('\n').slice(1) : []
    others.push(['text', lastLines.filter((line) => /^[\w-]+: *\w+$/.test(line.trim()))])
  })
  return { values, others }
}

/** A certification or a control shows its status. Any other record would be listed without it, as if it held. */
function assertCurrent({ kind, cells, hidden = [] }: Row): void {
  const headings = cells.map(([column]) => column)
  const statusAt = chooseColumns(kind, headings).get('status')?.at
  const unshown = [...cells.filter((_cell, at) => at !== statusAt), ...hidden]
  for (const [column, value] of kind === 'certification' ? [] : unshown) {
    if (typeof value !== 'string') continue
    const name = squeeze(column)
    const isOver = /(status|state|stage|lifecycle)$/.test(name)
      ? soundsOutdated(value) || /^(expired|closed|replaced)\b/i.test(value)
      : /^(is)?(active|current|inuse)$/.test(name) && parseFlag(value.trim()) === false
    if (isOver) throw new UnreadableFile(`its ${column} is "${value.slice(0, 40)}"`)
  }
}

/** A column can do the work of group rows, as "Section: Internal" does. */
function doubtInCells({ kind, cells, hidden = [] }: Row): string | undefined {
  for (const [column, value] of [...cells, ...hidden]) {
    const [name, field] = [squeeze(column), matchHeading(kind, column)?.field]
    const sorts = field
      ? field === 'status' || field === 'group' || (/^roles?$/.test(name) && kind !== 'contact')
      : SORTS_ROWS.test(name)
    // With a visibility beside it, such a column is about something else.
    if (
      sorts &&
      typeof value === 'string' &&
      isRestriction(value) &&
      !cells.some(([other, level]) => squeeze(other) === 'visibility' && level)
    )
      return doubtAbout(`its ${column || 'cell'} is`, value)
  }
  return undefined
}
