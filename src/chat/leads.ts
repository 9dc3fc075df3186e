import type { Caller } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { answerOf, isEntry } from '../documents/answers/entry.js'
import { auditViews } from '../documents/controller.js'
import type { Passage, Visibility } from '../documents/document.js'
import { layoutOf, type QuoteLayout, tableAsText } from '../documents/quote-layout.js'
import type { ReadableDocuments } from '../documents/readable.js'
import { answerWithQuotes } from './providers/quotes.js'

export interface Lead extends QuoteLayout {
  documentId: string
  title: string
  visibility: Visibility
  quote: string
  /** False for one that is only near the question. */
  answers: boolean
}

/** What someone who writes an answer starts from. */
export interface Leads {
  /** The entry of the library that is given for the question now. */
  entryId: string | null
  quotes: Lead[]
  /** The quotes that answer it, as plain text. */
  text: string
}

/** Asks no language model, so that opening a form costs no tokens. */
export async function findLeads(
  core: Core,
  caller: Caller,
  readable: ReadableDocuments,
  question: string,
): Promise<Leads> {
  const { same, contrary } = await readable.entriesFor(question)
  const cited: { passage: Passage; text: string }[] = []
  const near: typeof cited = []
  for await (const part of answerWithQuotes({
    question,
    history: [],
    readable,
    entries: { near: [], contrary: same ? [same, ...contrary] : contrary },
    retrieved: () => undefined,
    usage: { tokensIn: 0, tokensOut: 0 },
    signal: core.closing,
  })) {
    if (part.type === 'cite') cited.push({ passage: part.passage, text: part.quote })
    if (part.type === 'related') near.push(...part.quotes)
  }
  const shown = [...cited, ...near].filter(({ passage }) => passage.document !== same)
  const documents = new Set(shown.map(({ passage }) => passage.document))
  await auditViews(core, caller, [...documents], 'read')

  const paragraphs = shown
    .filter((one) => cited.includes(one))
    .map(({ passage, text }) => {
      const { table } = layoutOf(passage, text)
      if (isEntry(passage.document)) return answerOf(passage.document)
      return table ? tableAsText(table) : text
    })
  return {
    entryId: same?.id ?? null,
    text: [...new Set(paragraphs)].join('\n\n'),
    quotes: shown.map((one) => {
      const { id: documentId, title, visibility } = one.passage.document
      const layout = layoutOf(one.passage, one.text)
      return {
        documentId,
        title,
        visibility,
        quote: one.text,
        ...layout,
        answers: cited.includes(one),
      }
    }),
  }
}
