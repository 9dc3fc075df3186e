import { isDeepStrictEqual } from 'node:util'
import { fieldsOf, RECORD_KINDS } from '../documents/records/kinds.js'
import { cleanLine } from './text.js'
import { MAX_BODY_LENGTH } from './update.js'

export const WATCHED_KINDS = ['subprocessor', 'certification'] as const
export type WatchedKind = (typeof WATCHED_KINDS)[number]

type Fields = Record<string, string>

/** What has become of one record. Null where it was not there. */
export interface Change {
  id: string
  kind: WatchedKind
  before: Fields | null
  after: Fields | null
}

const MAX_VALUE_LENGTH = 300
const MAX_NAME_LENGTH = 120

/** Without those that come to nothing, such as a record that only has a new id. */
export function netChanges(changes: Change[]): Change[] {
  const left = new Set(changes.filter(({ before, after }) => !isDeepStrictEqual(before, after)))
  for (const gone of [...left].filter(({ after }) => !after)) {
    const twin = [...left].find(
      ({ kind, before, after }) =>
        kind === gone.kind && !before && isDeepStrictEqual(after, gone.before),
    )
    if (twin) for (const one of [gone, twin]) left.delete(one)
  }
  return [...left]
}

export function describeChanges(changes: Change[]): { title: string; body: string } {
  const kinds = WATCHED_KINDS.filter((kind) => changes.some((one) => one.kind === kind))
  const lines = kinds.flatMap((kind) => [
    '',
    `Our ${kind}s have changed:`,
    ...changes.filter((one) => one.kind === kind).map((one) => `- ${lineOf(one)}`),
  ])
  let length = 0
  const shown = lines.filter((line) => (length += line.length + 1) < MAX_BODY_LENGTH - 100)
  const rest = lines.slice(shown.length).filter((line) => line.startsWith('- ')).length
  const [only] = changes
  return {
    title:
      only && changes.length === 1
        ? `${RECORD_KINDS[only.kind].singular} ${verbOf(only).toLowerCase()}: ${nameOf(only)}`
        : `Changes to our ${kinds.map((kind) => `${kind}s`).join(' and ')}`,
    body: [...shown, rest > 0 ? `- And ${rest} more.` : ''].join('\n').trim(),
  }
}

function verbOf({ before, after }: Change): string {
  if (!before) return 'Added'
  return after ? 'Changed' : 'Removed'
}

function nameOf({ before, after }: Change): string {
  return shortened((after ?? before)?.name ?? '', MAX_NAME_LENGTH)
}

function lineOf(change: Change): string {
  const { kind, before, after } = change
  const details = fieldsOf(kind).flatMap(([name, { label }]) => {
    const [was, is] = [before?.[name], after?.[name]].map((value) => shortened(value ?? ''))
    if (!after || before?.[name] === after[name]) return []
    if (!before) return name === 'name' ? [] : `${label}: ${is}`
    if (name === 'name') return `Formerly ${was}`
    if (!is) return `${label}: no longer stated (was ${was})`
    return was ? `${label}: ${is} (was ${was})` : `${label}: ${is}`
  })
  return [`${verbOf(change)}: ${nameOf(change)}`, ...details]
    .map((part) => (/[.…!?]$/.test(part) ? part : `${part}.`))
    .join(' ')
}

function shortened(value: string, most = MAX_VALUE_LENGTH): string {
  const characters = Array.from(cleanLine(value))
  return characters.slice(0, most).join('') + (characters.length > most ? '…' : '')
}
