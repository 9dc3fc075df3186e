import type { OutputRef } from '@pothos/core'
import type { Caller } from '../../core/caller.js'
import {
  type AnswerLibrary,
  type AnswerSource,
  type ApprovedAnswer,
  WRITE_ANSWERS,
} from '../../documents/answers/library.js'
import { answerFilter, pageOf } from '../../questionnaires/library/listing.js'
import type { Builder } from '../builder.js'
import { AFTER, type ConnectionOf, FIRST } from '../paging.js'
import { done } from '../results.js'
import { addAnswerFiles } from './answers-files.js'
import { addAnswerTopics } from './answers-topics.js'
import type { VisibilityType } from './editing.js'
import type { VerdictType } from './verdict.js'

export interface AnswerEnums {
  Visibility: VisibilityType
  Verdict: VerdictType
}

const authScopes = { permission: WRITE_ANSWERS }
const ID = { required: true, description: 'An entry of the answer library.' } as const
const ABOUT = {
  wordings: 'Other ways to ask the question.',
  groups: 'A grant for any of these opens a restricted one.',
  inFaqs: 'Whether it is shown among the FAQs too.',
  topic: 'The name of the topic that it answers.',
}

export function addAnswers(
  builder: Builder,
  connectionOf: ConnectionOf,
  enums: AnswerEnums,
): OutputRef<ApprovedAnswer> {
  const { Visibility, Verdict } = enums
  const Entry = addEntry(builder, enums)
  const Page = connectionOf('ApprovedAnswer', Entry)

  const SourceInput = builder.inputType('AnswerSourceInput', {
    description: 'A quote that an answer rests on.',
    fields: (t) => ({
      documentId: t.id({ required: true, description: 'A document that the caller may read.' }),
      quote: t.string({ required: true, description: 'Word for word, from one of its passages.' }),
    }),
  })

  const Input = builder.inputType('AnswerInput', {
    description: 'An answer to approve. With an `id`, an omitted field stays as it is.',
    fields: (t) => ({
      id: t.id({
        description:
          'Without it, the entry with the same question and readers is replaced, or else one is made.',
      }),
      question: t.string({ description: 'A new entry needs it. At most 4,000 characters.' }),
      wordings: t.stringList({ description: `${ABOUT.wordings} At most 50.` }),
      answer: t.string({
        description: 'Plain text. A new entry needs it. At most 10,000 characters.',
      }),
      verdict: t.field({ type: Verdict, description: 'What the answer comes to, if anything.' }),
      sources: t.field({ type: [SourceInput], description: 'At most 10.' }),
      visibility: t.field({
        type: Visibility,
        description: 'Default for a new one: PUBLIC. Its sources may narrow it.',
      }),
      groups: t.stringList({ description: ABOUT.groups }),
      openBeyondSources: t.boolean({
        description:
          'Gives it also to those who may not read its sources. It holds for this approval only.',
      }),
      inFaqs: t.boolean({ description: `${ABOUT.inFaqs} Default for a new one: false.` }),
      topic: t.string({ description: ABOUT.topic }),
    }),
  })

  builder.queryFields((t) => ({
    approvedAnswer: t.field({
      type: Entry,
      nullable: true,
      description: 'Null both when there is no such entry and when the caller may not read it.',
      authScopes,
      args: { id: t.arg.id(ID) },
      resolve: (_root, { id }, { services, visit }) => services.answers.find(id, visit),
    }),

    approvedAnswers: t.field({
      type: Page,
      description: 'The entries that the caller may read, the latest approved first.',
      authScopes,
      args: {
        first: t.arg.int(FIRST),
        after: t.arg.string(AFTER),
        needsReview: t.arg.boolean({ description: 'Only those that do, or those that do not.' }),
        text: t.arg.string({
          description: 'Only those with all its words in their wordings, answer or topic.',
        }),
      },
      async resolve(_root, args, { services: { answers }, visit }) {
        const page = await pageOf(await answers.list(visit), args, answerFilter(args))
        await answers.noteShown(page.nodes, visit)
        return page
      },
    }),
  }))

  builder.mutationFields((t) => ({
    approveAnswers: t.field({
      type: [Entry],
      description:
        'Saves all of the answers or none, and gives their entries in that order, without any that the caller may not read.',
      authScopes,
      args: { inputs: t.arg({ type: [Input], required: true, description: 'The answers.' }) },
      resolve: async (_root, { inputs }, { services: { answers }, visit }) =>
        entriesWith(answers, await answers.approve(inputs, visit), visit),
    }),

    deleteApprovedAnswer: t.boolean({
      description: 'Deletes an entry, unless it is in a file.',
      authScopes,
      args: { id: t.arg.id(ID) },
      resolve: (_root, { id }, { services, visit }) => done(services.answers.delete(id, visit)),
    }),
  }))

  addAnswerTopics(builder, connectionOf, Visibility)
  addAnswerFiles(builder, { ...enums, Entry })
  return Entry
}

async function entriesWith(
  answers: AnswerLibrary,
  ids: string[],
  caller: Caller,
): Promise<ApprovedAnswer[]> {
  const byId = new Map((await answers.list(caller)).map((one) => [one.id, one]))
  const entries = ids.flatMap((id) => byId.get(id) ?? [])
  await answers.noteShown([...new Set(entries)], caller)
  return entries
}

function addEntry(
  builder: Builder,
  { Visibility, Verdict }: AnswerEnums,
): OutputRef<ApprovedAnswer> {
  const State = builder.enumType('AnswerSourceState', {
    description: 'What has become of a quote since it was approved.',
    values: {
      CURRENT: { value: 'current', description: 'Its passage is the same.' },
      CHANGED: { value: 'changed', description: 'It still stands, in a passage that has changed.' },
      GONE: { value: 'gone', description: 'It is no longer in its document.' },
    } as const,
  })

  const Reason = builder.enumType('AnswerReviewReason', {
    description: 'Why an entry needs review.',
    values: {
      SOURCE_GONE: {
        value: 'source_gone',
        description: 'A quote is gone. Nobody is given the entry until it is approved again.',
      },
      SOURCE_CHANGED: { value: 'source_changed', description: 'A cited passage has changed.' },
      OLD: { value: 'old', description: 'It was approved more than a year ago.' },
    } as const,
  })

  const Source = builder.objectRef<AnswerSource>('AnswerSource').implement({
    description: 'A quote that an entry rests on.',
    fields: (t) => ({
      documentId: t.exposeID('documentId', { description: 'Its document.' }),
      title: t.exposeString('title', { description: "The document's title when it was approved." }),
      quote: t.exposeString('quote', { description: 'Word for word.' }),
      state: t.expose('state', { type: State, description: 'What has become of it.' }),
      url: t.exposeString('url', { nullable: true, description: 'Null once it is gone.' }),
      page: t.exposeInt('page', { nullable: true, description: 'In a PDF, counted from 1.' }),
    }),
  })

  return builder.objectRef<ApprovedAnswer>('ApprovedAnswer').implement({
    description: 'An entry of the answer library. Every FAQ is one.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Also its id as a document.' }),
      question: t.exposeString('question', { description: 'What it answers.' }),
      wordings: t.exposeStringList('wordings', { description: ABOUT.wordings }),
      answer: t.exposeString('answer', { description: 'As it was approved.' }),
      verdict: t.expose('verdict', {
        type: Verdict,
        nullable: true,
        description: 'What the answer comes to, if anything.',
      }),
      sources: t.expose('sources', {
        type: [Source],
        description: 'Those that the caller may read.',
      }),
      visibility: t.expose('visibility', { type: Visibility, description: 'As it was set.' }),
      groups: t.exposeStringList('groups', { description: ABOUT.groups }),
      effectiveVisibility: t.expose('effectiveVisibility', {
        type: Visibility,
        description: 'As its sources leave it.',
      }),
      openBeyondSources: t.exposeBoolean('openBeyondSources', {
        description: 'Whether its approver let it be more open than its sources were.',
      }),
      inFaqs: t.exposeBoolean('inFaqs', { description: ABOUT.inFaqs }),
      inFile: t.exposeBoolean('inFile', {
        description: 'True for an FAQ of the documents folder, which is changed there.',
      }),
      topic: t.exposeString('topic', { nullable: true, description: ABOUT.topic }),
      approvedBy: t.exposeString('approvedBy', {
        nullable: true,
        description: "An email address. Null for a file's, and once that account is gone.",
      }),
      approvedAt: t.expose('approvedAt', {
        type: 'DateTime',
        description: 'When it was last approved.',
      }),
      reviewReasons: t.expose('reviewReasons', {
        type: [Reason],
        description: 'Empty unless it needs review.',
      }),
    }),
  })
}
