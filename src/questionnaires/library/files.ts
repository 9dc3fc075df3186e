import { createHash } from 'node:crypto'
import type { Caller } from '../../core/caller.js'
import { AnteroomError } from '../../core/errors.js'
import { createPause } from '../../core/runtime/slices.js'
import { LIMITS } from '../../documents/answers/input.js'
import type { AnswerLibrary } from '../../documents/answers/library.js'
import type { NamedFile } from '../../documents/controller.js'
import { type Audience, UnreadableFile, type Visibility } from '../../documents/document.js'
import type { ReadableBy } from '../../documents/readable.js'
import { assertClosedEnough, readGroups } from '../../documents/sharing.js'
import { readAnswered } from '../form/answered.js'
import { assertSize, type FormOptions } from '../form/form.js'
import { openWorkbook } from '../formats/open.js'
import { type FileRow, placeOf, readExport, writeExport } from './export-format.js'
import { createPlanner, type ImportRow } from './import-plan.js'

export interface ImportOptions extends FormOptions {
  /** Default: staff. A row of an export is never more open than it was. */
  visibility?: Visibility | null
  groups?: string[] | null
}

export interface ImportPreview {
  rows: ImportRow[]
  findings: string[]
  /** The same for as long as the same rows would be added, and the same entries replaced. */
  fingerprint: string
}

export interface ImportChoice extends ImportOptions {
  /** The numbers of the rows to leave out. */
  skip?: number[] | null
  /** With a preview's, nothing is saved unless the import would still do what that showed. */
  fingerprint?: string | null
}

/** The answer library to and from files, for those with `answers:write`. */
export interface AnswerFiles {
  /** Saves nothing. Whoever shows the rows' entries calls the library's `noteShown`. */
  preview(file: NamedFile, options: ImportOptions, caller: Caller): Promise<ImportPreview>
  import(
    file: NamedFile,
    choice: ImportChoice,
    caller: Caller,
  ): Promise<{ added: number; replaced: number }>
  /** As CSV. */
  export(caller: Caller): Promise<string>
}

export function createAnswerFiles({
  answers,
  readableBy,
}: {
  answers: AnswerLibrary
  readableBy: ReadableBy
}): AnswerFiles {
  const preview: AnswerFiles['preview'] = async (file, options, caller) => {
    const library = await answers.list(caller)
    const readable = await readableBy(caller.viewer)
    const plan = createPlanner(library, readable, chosenAudience(options))
    const read = await readRows(file, options)
    const [rows, pause, hash] = [[] as ImportRow[], createPause(), createHash('sha256')]
    for (const given of read.rows) {
      const row = plan(given, rows.length + 1)
      rows.push(row)
      const replaced = row.outcome === 'replaces' ? row.entry : null
      hash.update(JSON.stringify([row.outcome, replaced?.id, replaced?.approvedAt]))
      await pause()
    }
    return { rows, findings: read.findings, fingerprint: hash.digest('base64url') }
  }

  return {
    preview,

    async import(file, choice, caller) {
      const { rows, fingerprint } = await preview(file, choice, caller)
      if (choice.fingerprint != null && choice.fingerprint !== fingerprint)
        throw new AnteroomError(
          'invalid_input',
          'Nothing was imported, since other entries would be added or replaced than the preview showed. Check the new preview, and confirm again.',
        )
      const skipped = new Set(choice.skip)
      const taken = rows.filter(({ number, input }) => input && !skipped.has(number))
      await answers.approve(
        taken.flatMap(({ input }) => input ?? []),
        caller,
      )
      const replaced = taken.filter(({ outcome }) => outcome === 'replaces').length
      return { added: taken.length - replaced, replaced }
    },

    async export(caller) {
      const library = await answers.list(caller)
      await answers.noteShown(library, caller)
      return writeExport(library)
    },
  }
}

function chosenAudience({ visibility: given, groups: names }: ImportOptions): Audience {
  const visibility = given ?? 'staff'
  try {
    const groups = readGroups(names ?? [])
    assertClosedEnough({ groups }, visibility)
    return { visibility, groups, sendToModel: true }
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error
    throw new AnteroomError('invalid_input', `The import is refused, since ${error.message}.`)
  }
}

async function readRows(
  file: NamedFile,
  options: FormOptions,
): Promise<{ rows: FileRow[]; findings: string[] }> {
  assertSize(file.bytes.length)
  const { sheets } = await openWorkbook(file, options.encoding)
  const exported = sheets.flatMap((sheet) => readExport(sheet) ?? [])
  if (exported.length > LIMITS.entries)
    throw new AnteroomError('payload_too_large', 'An export can have at most 5,000 rows.')
  if (exported.length > 0) {
    const finding = 'This is an export of a library. No row is made more open than it was.'
    return { rows: exported, findings: [finding] }
  }

  const { rows, findings } = await readAnswered(file, options)
  if (rows.length === 0)
    throw new AnteroomError('invalid_input', 'No question in this file has an answer beside it.')
  const placed = rows.map((one) => {
    const [sheet, row] = JSON.parse(one.place) as [string, number]
    return { ...one, place: placeOf(sheet, row) }
  })
  return { rows: placed, findings }
}
