import { type Budget, withoutLastQuarter } from '../chat/budget.js'
import type { Chat } from '../chat/chat.js'
import { callsModel } from '../chat/providers/select.js'
import type { Caller, Viewer } from '../core/caller.js'
import type { Config } from '../core/config/options.js'
import type { Core } from '../core/core.js'
import { AnteroomError } from '../core/errors.js'
import { createPause } from '../core/runtime/slices.js'
import { reviewReasonsOf } from '../documents/answers/library.js'
import { sourcesOf } from '../documents/answers/sources.js'
import type { StoredDocument } from '../documents/document.js'
import type { ReadableBy, ReadableDocuments } from '../documents/readable.js'
import { blank, type Reply, replyOf, replyToFailure } from './replies.js'
import { type Cited, type Source, toSource } from './sources.js'

export type Origin = 'library' | 'model' | 'quote' | 'person'

export interface Drafted {
  reply: Reply
  origin: Origin | null
  cited: Cited[]
  drawnOn: Source[]
  entryId?: string
}

/** Answers the questions of forms, for runs and for the command alike. */
export interface Drafter {
  /** `limit` narrows the budget further. Throws what would fail the next question too. */
  draft(
    caller: Caller,
    question: string,
    options?: { signal?: AbortSignal; limit?: (budget: Budget) => Budget },
  ): Promise<Drafted>
  /** Those of the questions that the library does not answer. */
  notInLibrary(viewer: Viewer, questions: string[]): Promise<string[]>
  /** The tokens that these would probably take. It calls no model. */
  estimate(viewer: Viewer, questions: string[]): Promise<number>
}

const SAMPLED_QUESTIONS = 8
const LIKELY_ANSWER_TOKENS = 120

/** What the chat's provider is given of these documents. */
export function forDrafts(config: Config, readable: ReadableDocuments): ReadableDocuments {
  return callsModel(config.ai.provider) ? readable.forModel() : readable
}

/** A source that the reader is not given counts as unchanged. An entry whose source is gone is not served. */
export function flagsOf(
  entry: StoredDocument,
  readable: ReadableDocuments,
): ReturnType<typeof reviewReasonsOf> {
  const hasHidden = sourcesOf(entry).some(({ documentId }) => !readable.find(documentId))
  return reviewReasonsOf(entry, (id) => readable.find(id) ?? undefined).filter(
    (reason) => !(hasHidden && reason === 'source_gone'),
  )
}

export function createDrafter(
  { config }: Core,
  { chat, budget, readableBy }: { chat: Chat; budget: Budget; readableBy: ReadableBy },
): Drafter {
  const shared = withoutLastQuarter(budget)
  const without = (reply: Reply): Drafted => ({ reply, origin: null, cited: [], drawnOn: [] })

  async function notInLibrary(viewer: Viewer, questions: string[]): Promise<string[]> {
    const readable = forDrafts(config, await readableBy(viewer))
    const [others, pause] = [[] as string[], createPause()]
    for (const question of questions) {
      if (!(await readable.entriesFor(question)).same) others.push(question)
      await pause()
    }
    return others
  }

  /** Has the real prompt made, and refuses it its tokens. */
  async function likelyCost(viewer: Viewer, question: string): Promise<number> {
    let tokens = 0
    const refusing: Budget = {
      reserve({ tokensIn, likelyIn = tokensIn, tokensOut }) {
        tokens = likelyIn + Math.min(tokensOut, LIKELY_ANSWER_TOKENS)
        return Promise.reject(new AnteroomError('ai_budget_exhausted', 'This is an estimate.'))
      },
    }
    await chat
      .draft({ viewer, ip: null }, question, { budget: refusing })
      .catch((error: unknown) => {
        if (!(error instanceof AnteroomError)) throw error
      })
    return tokens
  }

  return {
    notInLibrary,

    async draft(caller, question, { signal, limit } = {}) {
      let draft
      try {
        draft = await chat.draft(caller, question, { signal, budget: limit?.(shared) ?? shared })
      } catch (error) {
        return without(replyToFailure(error))
      }
      const { answer, retrieved, entry } = draft
      if (answer.refused) return without(blank('Yes'))
      const origin = entry ? 'library' : answer.kind === 'quotes' ? 'quote' : 'model'
      const citedIds = answer.citations.map(({ documentId }) => documentId)
      return {
        origin,
        entryId: entry?.id,
        reply: replyOf(draft, entry ? flagsOf(entry, await readableBy(caller.viewer)) : []),
        cited: answer.citations
          .filter(({ documentId }) => documentId !== entry?.id)
          .map(({ documentId, quote }) => ({ documentId, quote })),
        // A model may put in its own words what it was shown and does not cite.
        drawnOn: retrieved
          .filter(
            ({ id, visibility }) =>
              citedIds.includes(id) || (origin === 'model' && visibility !== 'public'),
          )
          .map(toSource),
      }
    },

    async estimate(viewer, questions) {
      if (!callsModel(config.ai.provider)) return 0
      const asked = await notInLibrary(viewer, questions)
      const step = Math.ceil(asked.length / SAMPLED_QUESTIONS)
      const sample = asked.filter((_question, at) => at % step === 0)
      let sum = 0
      for (const question of sample) sum += await likelyCost(viewer, question)
      return sum && Math.ceil((sum / sample.length) * asked.length)
    },
  }
}
