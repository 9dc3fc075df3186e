import { createHash } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Caller } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import { AnteroomError } from '../../core/errors.js'
import { createPause } from '../../core/runtime/slices.js'
import { type AnswerInput, readQuestion } from '../../documents/answers/input.js'
import {
  type AnswerLibrary,
  type ApprovedAnswer,
  WRITE_ANSWERS,
} from '../../documents/answers/library.js'
import { auditViews } from '../../documents/controller.js'
import { toId } from '../../documents/ids.js'
import type { ReadableBy, ReadableDocuments } from '../../documents/readable.js'
import { requirePermission } from '../../identity/authorization.js'
import type { SearchMode } from '../../search/meaning/indexer.js'
import { readTopics, type Topic, withShippedTopics } from '../../search/meaning/topic-list.js'
import { exactKey } from '../../search/questions/exact.js'
import { type Coverage, findLeads, type Leads } from './leads.js'
import { createSurveys } from './survey.js'

export interface AnswerTopic {
  id: string
  /** Its place in the list, counted from 1. */
  number: number
  name: string
  questions: string[]
  /** The entry that was made for it, or that has one of its questions. */
  entryId: string | null
}

export interface Suggestions extends Leads {
  searchMode: SearchMode
  /** Entries that ask the same, or nearly. */
  similar: { id: string; question: string }[]
}

export type Gap = AnswerTopic & { coverage: Exclude<Coverage, 'covered'> }

export interface GapReport {
  /** Among the topics that have been searched, and have no entry. */
  gaps: Gap[]
  checked: number
  total: number
  searchMode: SearchMode
}

type Sources = NonNullable<AnswerInput['sources']>

export interface TopicAnswer extends Omit<AnswerInput, 'id' | 'question' | 'wordings' | 'topic'> {
  /** The quotes that the answer was prefilled from. The gated ones stay sources unless it is opened. */
  draftedFrom?: Sources | null
}

/** For those with `answers:write`. It draws only on the documents that they may read. */
export interface AnswerTopics {
  /** Most asked first. */
  list(caller: Caller): Promise<AnswerTopic[]>
  suggestFor(topicId: string, caller: Caller): Promise<Suggestions>
  suggest(question: string, caller: Caller): Promise<Suggestions>
  /** Resolves to the entry's id. */
  approve(topicId: string, answer: TopicAnswer, caller: Caller): Promise<string>
  /** Waits a moment, or to the end, for a search of all topics that goes on by itself. */
  gaps(caller: Caller, wait?: 'briefly' | 'to_the_end'): Promise<GapReport>
}

const BRIEF_WAIT_MS = 2000

export function createAnswerTopics(
  core: Core,
  { answers, readableBy }: { answers: AnswerLibrary; readableBy: ReadableBy },
): AnswerTopics {
  const surveyOf = createSurveys(core)
  let loaded: Map<string, Topic> | undefined

  async function topicsById(): Promise<Map<string, Topic>> {
    if (loaded) return loaded
    const path = core.config.search.topics
    const byId = new Map<string, Topic>()
    for (const topic of await withShippedTopics(path ? await readTopics(path) : [])) {
      const id = toId(topic.name)
      // "C" and "C++" would have one id.
      const hash = createHash('sha256').update(topic.name).digest('hex').slice(0, 8)
      byId.set(id && !byId.has(id) ? id : `${id}-${hash}`, topic)
    }
    return (loaded ??= byId)
  }

  async function requireTopic(id: string): Promise<Topic> {
    const topic = (await topicsById()).get(id)
    if (!topic) throw new AnteroomError('not_found', 'There is no such topic.')
    return topic
  }

  function open({ viewer }: Caller): Promise<ReadableDocuments> {
    requirePermission(viewer, WRITE_ANSWERS)
    return readableBy(viewer)
  }

  async function list(caller: Caller): Promise<AnswerTopic[]> {
    const entryFor = await entryFinder(await answers.list(caller))
    return [...(await topicsById())].map(([id, topic], at) => {
      const { name, questions } = topic
      return { id, number: at + 1, name, questions, entryId: entryFor(topic) }
    })
  }

  async function shown(
    leads: Leads,
    question: string,
    readable: ReadableDocuments,
    caller: Caller,
  ): Promise<Suggestions> {
    const { same, near } = await readable.entriesFor(question)
    const similar = same ? [same, ...near] : near
    const quoted = new Map(
      leads.quotes.map(({ documentId, visibility }) => [documentId, visibility]),
    )
    const documents = [...quoted].map(([id, visibility]) => ({ id, visibility }))
    await auditViews(core, caller, [...documents, ...similar], 'search')
    return {
      ...leads,
      searchMode: readable.searchMode(),
      similar: similar.map(({ id, title }) => ({ id, question: title })),
    }
  }

  return {
    list,

    async suggestFor(topicId, caller) {
      const readable = await open(caller)
      const topic = await requireTopic(topicId)
      const leads = await surveyOf(readable).leadsFor(topic)
      return shown(leads, topic.questions[0] ?? '', readable, caller)
    },

    async suggest(text, caller) {
      const readable = await open(caller)
      const question = readQuestion(text)
      return shown(await findLeads(readable, [question], createPause()), question, readable, caller)
    },

    async approve(topicId, { draftedFrom, ...answer }, caller) {
      const readable = await open(caller)
      const { name, questions } = await requireTopic(topicId)
      const [question, ...wordings] = questions
      const held = (answer.openBeyondSources ? [] : (draftedFrom ?? [])).filter(
        ({ documentId }) => {
          const document = readable.find(documentId)
          return document?.visibility !== 'public' || !document.sendToModel
        },
      )
      const sources = new Map(
        [...(answer.sources ?? []), ...held].map((one) => [`${one.documentId} ${one.quote}`, one]),
      )
      const input = { ...answer, question, wordings, topic: name, sources: [...sources.values()] }
      const [id = ''] = await answers.approve([input], caller)
      return id
    },

    async gaps(caller, wait = 'briefly') {
      const readable = await open(caller)
      const [survey, byId] = [surveyOf(readable), await topicsById()]
      const completed = survey.complete([...byId.values()])
      await (wait === 'briefly'
        ? Promise.race([completed, sleep(BRIEF_WAIT_MS, undefined, { ref: false })])
        : completed)
      const gaps = (await list(caller)).flatMap((one): Gap[] => {
        const topic = byId.get(one.id)
        const coverage = topic && survey.known.get(topic)?.coverage
        return one.entryId || !coverage || coverage === 'covered' ? [] : [{ ...one, coverage }]
      })
      const searchMode = readable.searchMode()
      return { gaps, checked: survey.known.size, total: byId.size, searchMode }
    },
  }
}

async function entryFinder(entries: ApprovedAnswer[]): Promise<(topic: Topic) => string | null> {
  const [byTopic, byWording] = [new Map<string, string>(), new Map<string, string>()]
  const pause = createPause()
  for (const { id, topic, question, wordings } of entries.toReversed()) {
    if (topic) byTopic.set(topic.toLowerCase(), id)
    for (const one of [question, ...wordings]) byWording.set(exactKey(one), id)
    await pause()
  }
  return ({ name, questions }) =>
    byTopic.get(name.toLowerCase()) ??
    questions.map((one) => byWording.get(exactKey(one))).find(Boolean) ??
    null
}
