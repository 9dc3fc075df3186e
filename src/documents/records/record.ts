import { toNfc } from '../../core/text/characters.js'
import { type Block, type RecordData, UnreadableFile } from '../document.js'
import { DOCUMENT_ID } from '../ids.js'
import { type FrontMatter, toFrontMatter } from '../readers/front-matter.js'
import { tidy } from '../readers/html.js'
import { readMarkdown } from '../readers/markdown.js'
import { assertClosedEnough, SHARING_FIELDS } from '../sharing.js'
import { fieldsOf, linkOf, RECORD_KINDS, type RecordKind } from './kinds.js'

export interface RecordEntry {
  record: RecordData
  name: string
  front: FrontMatter
  blocks: Block[]
}

/** Columns that say where and for whom a record is published, as front matter does for a file. */
export const PUBLISHING_FIELDS = [
  'id',
  'url',
  'visibility',
  'draft',
  'published',
  ...SHARING_FIELDS,
]
const MAX_VALUE_LENGTH = 10_000

/** Checks one record. */
export function toRecordEntry(
  kind: RecordKind,
  values: Map<string, string>,
  others: [string, unknown][] = [],
): RecordEntry {
  const fields: Record<string, string> = {}
  for (const [name, { required }] of fieldsOf(kind)) {
    const given = toNfc(values.get(name) ?? '')
      .replace(/[\0\p{Cs}]/gu, '')
      .trim()
    const value = name === 'answer' ? given : tidy(given)
    if (required && !/[\p{L}\p{N}]/u.test(value)) throw new UnreadableFile(`it has no ${name}`)
    if (value.length > MAX_VALUE_LENGTH)
      throw new UnreadableFile(`its ${name} has more than ${MAX_VALUE_LENGTH} characters`)
    if (!value) continue
    fields[name] = value
  }

  const [name = ''] = Object.values(fields)
  const publishing = PUBLISHING_FIELDS.map(
    (field) => [field, values.get(field)?.trim()] as const,
  ).filter(([, value]) => value)
  const title = kind === 'faq' ? name : `${RECORD_KINDS[kind].singular}: ${name}`
  const front = { ...toFrontMatter(new Map(publishing), others), title }
  // Here, so that the doubt costs this record and not its file.
  assertClosedEnough({ doubt: front.doubt }, front.visibility ?? 'public')
  const linkName = linkOf(kind)?.name
  const link = linkName && values.get(linkName)?.trim().normalize('NFC')
  if (link && !DOCUMENT_ID.test(link))
    throw new UnreadableFile(`its ${linkName} is not the id of a document`)
  return {
    record: { kind, fields, ...(link && { link }) },
    name,
    front,
    blocks: blocksOf({ kind, fields }),
  }
}

/** What a record was made from: its fields, and its link under that one's name. */
export function valuesOf(record?: RecordData): Record<string, string> {
  const name = record && linkOf(record.kind)?.name
  return { ...record?.fields, ...(name && record.link && { [name]: record.link }) }
}

/** An answer that is already stored must open, even if its markup is refused today. */
function answerBlocks(answer: string): Block[] {
  try {
    return readMarkdown(answer).blocks
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error
    return [{ kind: 'paragraph', text: 'This answer cannot be shown.' }]
  }
}

/** The text by which a record is found and quoted: an FAQ's answer, or a line for each field. */
export function blocksOf({ kind, fields }: RecordData): Block[] {
  if (kind === 'faq')
    return [
      { kind: 'heading', level: 1, text: fields.question ?? '' },
      ...answerBlocks(fields.answer ?? ''),
    ]
  // Quoted without a status, a control would pass for one that is in place.
  const said: RecordData['fields'] =
    kind === 'control' ? { status: 'Not stated', ...fields } : fields
  const lines = fieldsOf(kind).flatMap(([name, { label }]) =>
    said[name] ? `${label}: ${said[name]}` : [],
  )
  return [{ kind: 'row', text: lines.join('\n'), columns: [], isHeader: false }]
}

/** What the owner can make of a column in an import, each with its label. */
export function importableFields(kind: RecordKind): Record<string, string> {
  const link = linkOf(kind)
  return {
    ...Object.fromEntries(fieldsOf(kind).map(([name, { label }]) => [name, label])),
    ...(link && { [link.name]: `${link.label} (a document’s id)` }),
    visibility: 'Visibility',
    id: 'The record’s id',
    url: 'Where citations lead',
  }
}
