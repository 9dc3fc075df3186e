import type { Caller } from '../../core/caller.js'
import { randomToken } from '../../core/crypto/crypto.js'
import type { Prisma } from '../../core/database/generated/client.js'
import { AnteroomError } from '../../core/errors.js'
import { exactKey } from '../../search/questions/exact.js'
import {
  type Approval,
  type ApprovedSource,
  type StoredDocument,
  UnreadableFile,
} from '../document.js'
import { toId } from '../ids.js'
import type { ReadableDocuments } from '../readable.js'
import { assertClosedEnough, readGroups } from '../sharing.js'
import type { Entry } from './entry.js'
import { type AnswerInput, LIMITS, readAnswerInput } from './input.js'
import { audienceInForce, narrowest, sourcesOf, toApprovedSource } from './sources.js'

export interface Approver {
  caller: Caller
  readable: ReadableDocuments
  /** The entries in the database that they may change. */
  entries: Entry[]
}

export type EntryRow = Prisma.DocumentCreateManyInput

/** Returns a function that makes the row for one approval. */
export function createRowMaker({
  caller,
  readable,
  entries,
}: Approver): (input: AnswerInput) => EntryRow {
  const find = (id: string): StoredDocument | null => readable.find(id)
  const byId = new Map(entries.map(({ stored }) => [stored.id, stored]))
  // A correction replaces the answer that the same readers had, and not one that others have.
  const placeOf = (
    question: string,
    { visibility, groups }: Pick<StoredDocument, 'visibility' | 'groups'>,
  ): string => [exactKey(question), visibility, ...groups].join('\n')
  const idAt = new Map(entries.map(({ served }) => [placeOf(served.title, served), served.id]))

  function sourcesFor({ sources }: AnswerInput, before?: StoredDocument): ApprovedSource[] {
    const given = sources ?? (before ? sourcesOf(before) : [])
    const found = given.flatMap(({ documentId, quote }) => {
      const document = find(documentId)
      const source = quote.trim() && document && toApprovedSource(document, quote)
      // An entry that is cited hands on what it rests on.
      if (source)
        return document.id === before?.id ? sourcesOf(document) : [source, ...sourcesOf(document)]
      throw new AnteroomError(
        'invalid_input',
        `The quote “${sources ? quote.slice(0, 60) : '…'}” is not in a document that you may read. Take that source off, or choose another.`,
      )
    })
    return [...new Map(found.map((one) => [`${one.documentId} ${one.quote}`, one])).values()]
  }

  return (given) => {
    const input = readAnswerInput(given)
    const named = input.id == null ? undefined : byId.get(input.id)
    if (input.id != null && !named)
      throw new AnteroomError(
        'not_found',
        'The library has no such entry. One that is in a file is changed there.',
      )
    const question = input.question ?? named?.record?.fields.question
    const answer = input.answer ?? named?.record?.fields.answer
    if (!question || !answer)
      throw new AnteroomError('invalid_input', 'A new entry needs a question and an answer.')

    const visibility = input.visibility ?? named?.visibility ?? 'public'
    const groups = readEntryGroups(
      input.groups ?? (visibility === 'restricted' ? named?.groups : []) ?? [],
      visibility,
    )
    const sendToModel = !input.keepFromModels && (named?.sendToModel ?? true)
    const own = { visibility, groups, sendToModel }
    const openBeyondSources = input.openBeyondSources === true
    const sources = sourcesFor(input, named)
    // A source that is taken off has still been drawn on, so the entry does not open by that alone.
    const dropsSource = sourcesOf(named ?? {}).some(
      (old) => !sources.some(({ documentId }) => documentId === old.documentId),
    )
    const staysClosed = dropsSource && !openBeyondSources && visibility === named?.visibility
    const served = staysClosed && entries.find(({ stored }) => stored === named)?.served
    const audience = served ? narrowest([own, served]) : own

    const place = placeOf(question, audienceInForce(audience, sources, openBeyondSources, find))
    const id = named?.id ?? idAt.get(place) ?? toId(`answer-${randomToken(9)}-a`)
    idAt.set(place, id)
    const before = byId.get(id)
    const earlier = before?.record?.approval
    const wordings = named
      ? (input.wordings ?? earlier?.wordings ?? [])
      : [...(earlier?.wordings ?? []), ...(input.wordings ?? [])]
    const now = new Date()
    const approval: Approval = {
      userId: caller.viewer.user?.id ?? null,
      at: now.toISOString(),
      wordings: [...new Set(wordings)].filter((one) => one !== question).slice(0, LIMITS.wordings),
      verdict:
        input.verdict === undefined && named ? (earlier?.verdict ?? null) : (input.verdict ?? null),
      sources,
      topic: input.topic ?? earlier?.topic ?? null,
      openBeyondSources,
      isPlainText: named ? earlier?.isPlainText === true : true,
    }
    return {
      id,
      title: question,
      ...audience,
      sendToModel: audience.sendToModel && (before?.sendToModel ?? true),
      published: true,
      libraryOnly: !(input.inFaqs ?? (before ? !before.libraryOnly : false)),
      record: {
        kind: 'faq',
        fields: { question, answer },
        approval,
      } as unknown as Prisma.InputJsonValue,
      blocks: [],
      revision: randomToken(12),
      createdAt: now,
      updatedAt: now,
    }
  }
}

function readEntryGroups(names: string[], visibility: StoredDocument['visibility']): string[] {
  try {
    const groups = readGroups(names)
    assertClosedEnough({ groups }, visibility)
    return visibility === 'restricted' ? groups : []
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error
    throw new AnteroomError('invalid_input', `The entry was not saved, since ${error.message}.`)
  }
}
