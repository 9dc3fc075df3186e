import { parse } from 'node:path'
import { AnteroomError } from '../core/errors.js'
import { readLine } from '../identity/accounts/profile.js'
import type { Offered } from './content.js'
import { type Display, MAX_DESCRIPTION_LENGTH, MAX_ORDER } from './display.js'
import {
  type RecordData,
  type Sharing,
  strictest,
  UnreadableFile,
  type Visibility,
} from './document.js'
import { titleOf } from './from-file.js'
import { readId, toId } from './ids.js'
import { type FrontMatter, MAX_CATEGORY_LENGTH, toFrontMatter } from './readers/front-matter.js'
import type { FileParser } from './readers/parser.js'
import { RECORD_KINDS, type RecordKind } from './records/kinds.js'
import { toRecordEntry, valuesOf } from './records/record.js'
import { readGroups } from './sharing.js'
import { placeholdersIn, type ReadColumns, readUpload } from './uploads.js'

/** In an update, an omitted field stays as it is. */
export interface Placement {
  id?: string | null
  url?: string | null
  visibility?: Visibility | null
  published?: boolean | null
  groups?: string[] | null
  listed?: boolean | null
  sendToModel?: boolean | null
  downloadable?: boolean | null
}

export interface DocumentInput extends Placement {
  title?: string | null
  category?: string | null
  /** One line under its title. Those who may not read it see this too, if it is listed. */
  description?: string | null
  /** Within its category, the lowest first. */
  order?: number | null
  /** Shows it at the top of the front page. */
  featured?: boolean | null
  /** Markdown. Give this or `file`. */
  content?: string | null
  file?: { name: string; bytes: Uint8Array } | null
  /** Offers the file as it is, without reading it. */
  downloadOnly?: boolean | null
}

export type RecordInput = Placement & Record<string, string | string[] | boolean | null | undefined>

/** The columns that an input sets. */
export interface Draft extends Partial<Sharing>, Partial<ReadColumns>, Partial<Display>, Offered {
  id?: string
  title?: string
  url?: string | null
  category?: string | null
  visibility?: Visibility
  published?: boolean
  filename?: string
  source?: Uint8Array<ArrayBuffer>
  record?: RecordData
  folder?: string
  ownVisibility?: Visibility
  /** Not a column: its id was given, and not made from its title. */
  hasOwnId?: boolean
  /** Not a column: why the file may be meant to be closed. */
  doubt?: string
}

/**
 * Reads an input as its file would be read from the folder. Front matter cannot make it more open.
 * `surround` adds what the file's surroundings say of it.
 */
export function draftOfDocument(
  parser: FileParser,
  input: DocumentInput,
  before?: { title: string; visibility: string; groups: string[] } & Offered,
  surround = (front: FrontMatter): FrontMatter => front,
): Promise<Draft> {
  return asInvalidInput(async () => {
    const title = readLine('title', input.title, 300) ?? undefined
    const category = readLine('category', input.category, MAX_CATEGORY_LENGTH)
    const display = displayOf(input)
    if (input.content != null && input.file)
      throw new UnreadableFile('it has both content and a file')
    const file =
      input.content == null
        ? input.file
        : { name: 'document.md', bytes: Buffer.from(input.content) }
    if (!file && !before) throw new UnreadableFile('it has neither content nor a file')
    if (!file) return { ...readPlacement(input), ...display, title, category }

    const filename = readLine('name', file.name, 255) ?? ''
    const downloadOnly = input.downloadOnly ?? before?.downloadOnly ?? false
    const { content, columns } = await readUpload(parser, { ...file, name: filename, downloadOnly })
    const front = surround(content.front)
    const fromContent = titleOf({ ...content, front }, parse(filename).name)
    const restrictions = Object.entries(front.sharing ?? {}).filter(([, value]) => value === false)
    const placement = readPlacement({
      ...front,
      ...(before ? Object.fromEntries(restrictions) : front.sharing),
      published: front.isDraft ? false : undefined,
      ...definedIn(input),
      // A null leaves it to the file, which may have a restriction.
      ...Object.fromEntries(
        [...restrictions, ...(front.isDraft ? [['published', false] as const] : [])].filter(
          ([name]) => input[name as keyof Placement] == null,
        ),
      ),
    })
    return {
      ...placement,
      groups:
        groupsFor(
          front.sharing?.groups,
          input.groups == null ? undefined : placement.groups,
          before,
        ) ?? placement.groups,
      doubt: front.doubt,
      ownVisibility: strictest([front.visibility, front.doubt ? 'restricted' : undefined]),
      description: front.description,
      // A new version stays where the owner has put its document.
      ...(!before && { order: front.order, featured: front.featured }),
      ...display,
      hasOwnId: placement.id !== undefined,
      id: placement.id ?? (before ? undefined : readId(toId(title ?? fromContent))),
      title: title ?? front.title ?? before?.title ?? fromContent,
      visibility: strictest([
        front.visibility,
        input.visibility ?? (before?.visibility as Visibility | undefined),
      ]),
      category: category === undefined ? front.category : category,
      filename,
      source: new Uint8Array(file.bytes),
      downloadOnly,
      ...columns,
    }
  })
}

function displayOf({ description, order, featured }: DocumentInput): Partial<Display> {
  if (order != null && !(Number.isInteger(order) && Math.abs(order) <= MAX_ORDER))
    throw new UnreadableFile('its order must be a whole number of at most six digits')
  return definedIn({
    description: readLine('description', description, MAX_DESCRIPTION_LENGTH),
    order,
    featured: featured ?? undefined,
  })
}

/** The groups that a file names hold. Neither they nor the input's may open it to more than the other. */
function groupsFor(
  inFile: string[] | undefined,
  given: string[] | undefined,
  before?: { visibility: string; groups: string[] },
): string[] | undefined {
  if (!inFile) return undefined
  const beyondFile = given?.find((group) => !inFile.includes(group))
  if (beyondFile)
    throw new UnreadableFile(
      `its front matter does not have the group "${beyondFile}"; give the same groups in both`,
    )
  const added =
    before?.visibility === 'restricted' &&
    !given &&
    inFile.find((group) => !before.groups.includes(group))
  if (added)
    throw new UnreadableFile(
      `its front matter would open it to the group "${added}"; if that is meant, give groups too`,
    )
  return given ?? inFile
}

export function draftOfRecord(
  kind: RecordKind,
  input: RecordInput,
  before?: RecordData,
): Promise<Draft> {
  return asInvalidInput(async () => {
    const merged = Object.entries({ ...valuesOf(before), ...definedIn(input) })
    const values = merged.flatMap(([name, value]) =>
      typeof value === 'string' ? [[name, value] as const] : [],
    )
    const { record, name, front, blocks } = toRecordEntry(kind, new Map(values))
    const placement = readPlacement(input)
    return {
      ...placement,
      id: placement.id ?? toId(`${RECORD_KINDS[kind].slug}/${name}`),
      title: front.title,
      record,
      blocks,
      placeholders: await placeholdersIn(blocks),
    }
  })
}

function readPlacement({ id, url, visibility, published, groups, ...switches }: Placement): Draft {
  const checked = toFrontMatter(
    new Map(
      Object.entries(
        definedIn({
          url: readLine('url', url, 2000) ?? undefined,
          visibility: visibility ?? undefined,
        }),
      ),
    ),
  )
  return {
    id: id == null ? undefined : readId(id),
    url: url === undefined ? undefined : (checked.url ?? null),
    visibility: checked.visibility,
    published: published ?? undefined,
    groups: groups === undefined ? undefined : readGroups(groups ?? []),
    listed: switches.listed ?? undefined,
    sendToModel: switches.sendToModel ?? undefined,
    downloadable: switches.downloadable ?? undefined,
  }
}

function definedIn<T extends object>(values: T): Partial<T> {
  return Object.fromEntries(
    Object.entries(values).filter(([, value]) => value !== undefined),
  ) as Partial<T>
}

export async function asInvalidInput<T>(read: () => T | Promise<T>): Promise<T> {
  try {
    return await read()
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error
    throw new AnteroomError('invalid_input', `The document was not saved, since ${error.message}.`)
  }
}
