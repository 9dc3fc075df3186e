import type { AnswerInput } from '../../documents/answers/input.js'
import type { ApprovedAnswer } from '../../documents/answers/library.js'
import { type Audience, type Verdict, VERDICTS, VISIBILITIES } from '../../documents/document.js'
import { toId } from '../../documents/ids.js'
import type { Sheet } from '../../documents/sheets/sheet.js'
import { toCsv, unguarded } from './csv.js'

/** A row of a file that is to be imported. What is optional comes only from an export. */
export interface FileRow {
  /** For people, such as "Security, row 12". */
  place: string
  question: string
  answer: string
  verdict: Verdict | null
  wordings?: string[]
  topic?: string
  sources?: NonNullable<AnswerInput['sources']>
  /** The entry that it was exported from, and who was given that. */
  origin?: { id: string; audience: Audience }
  problem?: string
}

const HEADINGS = [
  'Question',
  'Other wordings',
  'Answer',
  'Verdict',
  'Visibility',
  'Groups',
  'Sent to models',
  'Sources',
  'Topic',
  'Approved by',
  'Approved on',
  'Needs review',
  'Entry id',
] as const
type Heading = (typeof HEADINGS)[number]

const spaced = (name: string): string => name.replaceAll('_', ' ')

export function writeExport(entries: ApprovedAnswer[]): string {
  const rows = entries.map((entry) => {
    const { audience } = entry
    const cells: Record<Heading, string> = {
      Question: entry.question,
      'Other wordings': entry.wordings.join('\n'),
      Answer: entry.answer,
      Verdict: spaced(entry.verdict ?? ''),
      Visibility: audience.visibility,
      Groups: audience.groups.join(', '),
      'Sent to models': audience.sendToModel ? 'yes' : 'no',
      Sources: entry.sources
        .map(({ documentId, quote }) => `${documentId}: ${JSON.stringify(quote)}`)
        .join('\n'),
      Topic: entry.topic ?? '',
      'Approved by': entry.approvedBy ?? '',
      'Approved on': entry.approvedAt.toISOString().slice(0, 10),
      'Needs review': entry.reviewReasons.map(spaced).join(', '),
      'Entry id': entry.id,
    }
    return HEADINGS.map((heading) => cells[heading])
  })
  return toCsv([[...HEADINGS], ...rows])
}

/** Undefined unless the sheet has an export's headings. Its columns may have been moved or thinned. */
export function readExport({ name, rows }: Sheet): FileRow[] | undefined {
  const lines = [...rows].sort(([a], [b]) => a - b)
  const headingsIn = (cells: Map<number, string>): Map<string, number> =>
    new Map([...cells].map(([at, text]) => [text.trim().toLowerCase(), at]))
  const start = lines.slice(0, 10).findIndex(([, cells]) => {
    const found = headingsIn(cells)
    const isOurs = found.has('visibility') || found.has('entry id')
    return isOurs && found.has('question') && found.has('answer')
  })
  const header = lines[start]
  if (!header) return undefined
  const columns = headingsIn(header[1])
  return lines.slice(start + 1).map(([row, cells]) => ({
    place: placeOf(name, row),
    ...readRow((heading) =>
      unguarded(cells.get(columns.get(heading.toLowerCase()) ?? -1) ?? '').trim(),
    ),
  }))
}

/** The row is counted from 0. */
export function placeOf(sheet: string, row: number): string {
  return sheet ? `${sheet}, row ${row + 1}` : `Row ${row + 1}`
}

function readRow(cell: (heading: Heading) => string): Omit<FileRow, 'place'> {
  const [id, level, said] = [cell('Entry id'), cell('Visibility'), cell('Verdict')]
  const verdict = VERDICTS.find((one) => spaced(one) === spaced(said.toLowerCase())) ?? null
  const visibility = VISIBILITIES.find((one) => one === level.toLowerCase())
  // Nobody was given an entry whose source was gone.
  const isWithheld = cell('Needs review').includes(spaced('source_gone'))
  const audience: Audience = {
    visibility: isWithheld ? 'staff' : (visibility ?? 'staff'),
    groups: cell('Groups').split(',').map(toId).filter(Boolean).sort(),
    sendToModel: /^(yes)?$/i.test(cell('Sent to models')),
  }
  const problems = [
    level && !visibility && `The visibility must be one of ${VISIBILITIES.join(', ')}.`,
    said && !verdict && 'The verdict must be yes, no, not applicable, or empty.',
  ]
  return {
    question: cell('Question'),
    wordings: cell('Other wordings').split('\n'),
    answer: cell('Answer'),
    verdict,
    topic: cell('Topic') || undefined,
    sources: cell('Sources').split('\n').flatMap(readSource),
    // A row that a person added has neither.
    origin: id || level ? { id, audience } : undefined,
    problem: problems.find((one) => typeof one === 'string' && one !== '') || undefined,
  }
}

function readSource(line: string): NonNullable<FileRow['sources']> {
  const [, documentId, quoted] = /^(\S+): (".*")$/s.exec(line.trim()) ?? []
  try {
    return documentId && quoted ? [{ documentId, quote: JSON.parse(quoted) as string }] : []
  } catch {
    return []
  }
}
