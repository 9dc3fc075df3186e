import { resolveConfig } from '../core/config/resolve.js'
import { messageOf } from '../core/errors.js'
import type { StoredDocument } from '../documents/document.js'
import type { FileOutcome } from '../documents/folder/read-entry.js'
import { type FileReport, reportOn, settleIds } from '../documents/folder/report.js'
import { createScanner, scanFully } from '../documents/folder/scan.js'
import { requireFolder } from '../documents/folder/source.js'
import { IS_DRAFT } from '../documents/from-file.js'
import type { Placeholders } from '../documents/placeholders.js'
import { createFileParser } from '../documents/readers/parser.js'
import { loadOptions } from './load-options.js'
import { printable, progressLine } from './terminal.js'

// What lies beside documents: pictures, styles, code, and files such as LICENSE.
const NO_DOCUMENT = /\.(png|jpe?g|gif|svg|webp|ico|css|js|json|toml)$|(^|\/)[A-Z]+$/

export interface FolderCheck {
  outcomes: FileOutcome[]
  files: FileReport[]
}

/** Reads a folder as the server would, without a database. */
export async function readFolder(
  folder: string,
  placeholders: Placeholders = {},
  onRead?: (outcome: FileOutcome) => void,
): Promise<FolderCheck> {
  const parser = createFileParser()
  try {
    const { outcomes } = await scanFully(
      createScanner(folder, { origin: 'http://localhost', parser, placeholders, onRead }),
    )
    return {
      outcomes,
      files: reportOn(outcomes, settleIds(outcomes.flatMap(({ documents }) => documents))),
    }
  } finally {
    await parser.close()
  }
}

/** Prints what each file became. False if a document was skipped that was meant to be published. */
export async function check(folder: string): Promise<boolean> {
  let count = 0
  const progress = progressLine()
  const { outcomes, files } = await readFolder(
    await requireFolder(folder, 'The argument'),
    await configuredPlaceholders(),
    ({ path }) => {
      progress.show(`Read ${++count}: ${printable(path).slice(-60)}`)
    },
  )
  progress.end()

  for (const [index, { path, problem, warnings }] of files.entries()) {
    console.log(
      printable(
        problem
          ? `skipped  ${path}: ${problem}`
          : `ok       ${path} → ${describe(outcomes[index])}`,
      ),
    )
    for (const warning of warnings) console.log(printable(`         but ${warning}`))
  }
  const skipped = files.filter(({ problem }) => problem).length
  console.log(
    `\n${files.length - skipped} of ${files.length} files are published, and ${skipped} skipped.`,
  )
  return files.every(
    ({ path, problem }) => !problem || problem === IS_DRAFT || NO_DOCUMENT.test(path),
  )
}

/** A folder can be checked before the rest of the settings are right. */
async function configuredPlaceholders(): Promise<Placeholders> {
  try {
    return resolveConfig({ placeholders: (await loadOptions()).placeholders }).placeholders
  } catch (error) {
    console.error(`No placeholder is filled: ${messageOf(error)}`)
    return {}
  }
}

function describe(outcome: FileOutcome | undefined): string {
  const { documents = [] } = outcome ?? {}
  const [first] = documents
  if (first?.downloadOnly)
    return `${first.id} ("${first.title}", ${sharingOf(first)}, download only)`
  if (first && !first.record)
    return `${first.id} ("${first.title}", ${sharingOf(first)}, ${first.passages.length} passage${first.passages.length === 1 ? '' : 's'})`
  const kinds = documents.map(({ record, visibility }) => `${visibility} ${record?.kind ?? ''}`)
  const counts = [...new Set(kinds)].map(
    (kind) => `${kinds.filter((one) => one === kind).length} × ${kind}`,
  )
  return counts.join(', ') || 'only drafts'
}

function sharingOf({
  visibility,
  groups,
  listed,
  sendToModel,
  downloadable,
}: StoredDocument): string {
  const notes = [
    groups.length > 0 && `for ${groups.join(' and ')}`,
    listed && 'listed',
    !sendToModel && 'kept from models',
    !downloadable && 'no download',
  ]
  return [visibility, ...notes.filter(Boolean)].join(', ')
}
