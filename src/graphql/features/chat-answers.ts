import type { OutputRef } from '@pothos/core'
import type {
  ChatAnswer,
  ChatEvent,
  ChatOutcome,
  Citation,
  RelatedQuote,
  Usage,
} from '../../chat/types.js'
import type { QuotedTable } from '../../documents/quote-layout.js'
import type { Builder } from '../builder.js'

type EventOf<Type> = Extract<ChatEvent, { type: Type }>

/** What an answer is made of, whole or as a stream. */
export function addAnswerTypes(builder: Builder): {
  Answer: OutputRef<ChatAnswer>
  Event: OutputRef<ChatEvent>
} {
  // It has no id, or a normalising cache would merge two quotes from one document.
  const CitationType = builder.objectRef<Citation>('Citation').implement({
    description: 'A quote that an answer rests on.',
    fields: (t) => ({
      number: t.exposeInt('number', { description: 'The n of the "[n]" marker in the answer.' }),
    }),
  })

  const Related = builder.objectRef<RelatedQuote>('RelatedQuote').implement({
    description: 'A quote that is near the question, and is not its answer.',
  })
  const Table = builder.objectRef<QuotedTable>('QuotedTable').implement({
    description: 'A quote that has rows of a table, taken apart so that it can be shown as one.',
    fields: (t) => ({
      before: t.exposeString('before', { description: 'What it has before its first row.' }),
      columns: t.exposeStringList('columns', {
        description: "The table's headings, if it has any.",
      }),
      rows: t.field({
        type: t.listRef(t.listRef('String')),
        description: 'The cells of each row.',
        resolve: ({ rows }) => rows,
      }),
      after: t.exposeString('after', { description: 'What it has after its last row.' }),
    }),
  })
  for (const type of [CitationType, Related] as (typeof Related)[]) {
    builder.objectFields(type, (t) => ({
      documentId: t.exposeID('documentId', { description: 'The document that is quoted.' }),
      title: t.exposeString('title', { description: "That document's title." }),
      url: t.exposeString('url', {
        description: "That document's URL, with the section's anchor.",
      }),
      quote: t.exposeString('quote', {
        description: "Stands word for word in that document's `text`.",
      }),
      approved: t.boolean({
        description: 'True for an entry of the answer library. Its title is then its question.',
        resolve: ({ approved }) => approved ?? false,
      }),
      page: t.exposeInt('page', {
        nullable: true,
        description: 'In a PDF, the page on which the quote starts, counted from 1.',
      }),
      table: t.expose('table', {
        type: Table,
        nullable: true,
        description: 'Show this in place of `quote` when it is there.',
      }),
    }))
  }

  const UsageType = builder.objectRef<Usage>('Usage').implement({
    description: 'The model tokens that an answer cost. Zero with the `quotes` provider.',
    fields: (t) => ({
      tokensIn: t.exposeInt('tokensIn', { description: 'Sent to the model.' }),
      tokensOut: t.exposeInt('tokensOut', { description: 'Written by the model.' }),
    }),
  })

  const Answer = builder.objectRef<ChatAnswer>('ChatAnswer').implement({
    description: 'A whole answer.',
    fields: (t) => ({
      answer: t.exposeString('answer', {
        description: 'Plain text, with a "[n]" marker for each citation.',
      }),
    }),
  })
  const Done = builder.objectRef<ChatOutcome>('DoneEvent').implement({
    description: 'Always the last event, also after an error.',
  })
  for (const type of [Answer, Done] as (typeof Done)[]) {
    builder.objectFields(type, (t) => ({
      citations: t.expose('citations', {
        type: [CitationType],
        description: 'All of them, in order.',
      }),
      related: t.expose('related', {
        type: [Related],
        description:
          'Quotes that may help, above all on a refusal. At most five, less the citations.',
      }),
      refused: t.exposeBoolean('refused', {
        description: 'True when no answer was found in the documents.',
      }),
      approved: t.exposeBoolean('approved', {
        description: 'True for an approved answer, which is given word for word.',
      }),
      usage: t.expose('usage', { type: UsageType, description: 'What the answer cost.' }),
      contactUrl: t.exposeString('contactUrl', {
        nullable: true,
        description: 'On a refusal, where to reach a person, if that is configured.',
      }),
      feedbackToken: t.exposeString('feedbackToken', {
        nullable: true,
        description: 'For `rateAnswer`. Null if the answer broke off, or questions are not kept.',
      }),
    }))
  }

  const eventTypes = {
    token: builder.objectRef<EventOf<'token'>>('TokenEvent').implement({
      description: 'The next piece of the answer.',
      fields: (t) => ({ text: t.exposeString('text', { description: 'Append it as it is.' }) }),
    }),
    tool_call: builder.objectRef<EventOf<'tool_call'>>('ToolCallEvent').implement({
      description: 'A model is looking something up. The `quotes` provider sends none.',
      fields: (t) => ({
        name: t.exposeString('name', { description: 'The tool.' }),
        summary: t.exposeString('summary', {
          description: 'What it is doing, for a visitor to read.',
        }),
      }),
    }),
    citation: builder.objectRef<EventOf<'citation'>>('CitationEvent').implement({
      description: 'Follows the first appearance of a marker.',
      fields: (t) => ({
        citation: t.expose('citation', {
          type: CitationType,
          description: 'What the marker stands for.',
        }),
      }),
    }),
    error: builder.objectRef<EventOf<'error'>>('ErrorEvent').implement({
      description: 'The answer broke off.',
      fields: (t) => ({
        code: t.exposeString('code', { description: 'One of the stable error codes.' }),
        message: t.exposeString('message', { description: 'Safe to show to a visitor.' }),
      }),
    }),
    done: Done,
  }

  const Event = builder.unionType('ChatEvent', {
    description: 'One step of a streamed answer.',
    types: Object.values(eventTypes),
    resolveType: (event) => eventTypes[(event as ChatEvent).type],
  })
  return { Answer, Event: Event as OutputRef<ChatEvent> }
}
