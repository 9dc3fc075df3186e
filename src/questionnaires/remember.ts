import { answerOf, askedOf } from '../documents/answers/entry.js'
import { type AnswerInput, LIMITS } from '../documents/answers/input.js'
import { narrowest, sourcesOf } from '../documents/answers/sources.js'
import { strictest, type Visibility } from '../documents/document.js'
import type { ReadableDocuments } from '../documents/readable.js'
import { exactKey } from '../search/questions/exact.js'
import { type Drafted, flagsOf } from './drafter.js'
import { toCell } from './replies.js'

export interface Sharing {
  visibility?: Visibility | null
  openBeyondSources?: boolean | null
}

export interface Scope {
  readable: ReadableDocuments
  includeGated: boolean
}

/** Who is given an answer that is saved to the library. */
export function audienceFor(
  { drawnOn, cited, entryId }: Drafted,
  { readable, includeGated }: Scope,
  { visibility: chosen, openBeyondSources }: Sharing = {},
): { visibility: Visibility; groups: string[] } {
  const held = narrowest(drawnOn.flatMap((then) => [then, readable.find(then.id) ?? then]))
  // Nothing says where such an answer is from, and its writer had gated documents before them.
  const isUnfounded = includeGated && cited.length === 0 && entryId === undefined
  const wanted = chosen ?? (isUnfounded ? 'staff' : 'public')
  const visibility = chosen && openBeyondSources ? chosen : strictest([wanted, held.visibility])
  return { visibility, groups: visibility === 'restricted' ? held.groups : [] }
}

/** What approving a row writes to the library. Null if the library has it already. */
export function entryFor(
  question: string,
  answer: Drafted,
  scope: Scope,
  { isTaken = false, ...sharing }: Sharing & { isTaken?: boolean } = {},
): AnswerInput | null {
  const { readable } = scope
  const { text = '', verdict = null } = answer.reply.own ?? {}
  const entry = answer.entryId === undefined ? null : readable.find(answer.entryId)
  const audience = audienceFor(answer, scope, sharing)
  const fresh = {
    question,
    answer: text,
    verdict,
    sources: answer.cited.slice(0, LIMITS.sources),
    openBeyondSources: sharing.openBeyondSources,
    keepFromModels: answer.drawnOn.some(({ sendToModel }) => !sendToModel),
    ...audience,
  }
  if (!entry) return fresh

  const { wordings } = askedOf(entry)
  const isWorded = wordings.some((one) => exactKey(one) === exactKey(question))
  const isAsGiven =
    answer.origin === 'library' && (sharing.visibility ?? entry.visibility) === entry.visibility
  // An entry that has been changed since the run is newer than this row.
  const isCurrent = toCell(answerOf(entry)) === text
  const isDue = isCurrent && flagsOf(entry, readable).length > 0
  if (isAsGiven && !isDue && (isWorded || !isTaken)) return null

  const approval = entry.record?.approval
  const mayChange =
    approval?.openBeyondSources === false &&
    audience.visibility === entry.visibility &&
    audience.groups.join() === entry.groups.join() &&
    sourcesOf(entry).every(({ documentId }) => readable.find(documentId))
  if (mayChange && isAsGiven && wordings.length <= LIMITS.wordings)
    return { id: entry.id, wordings: [...approval.wordings, question] }
  // A correction to one of its very wordings corrects the entry. Any other question gets its own.
  if (mayChange && isWorded) return { id: entry.id, answer: text, verdict, sources: fresh.sources }
  return fresh
}
