import { CELL_SEPARATOR } from '../../../documents/document.js'
import type { AnswerPart, AnswerRequest } from '../../answerer.js'
import { readQuestion } from './answer-kinds.js'
import type { Excerpt } from './excerpts.js'
import { selectExcerpts } from './selection.js'

const PASSAGES_TO_READ = 20

/** Answers with the documents' own sentences. Needs no model, and so can make nothing up. */
export function* answerWithQuotes({ question, retrieve }: AnswerRequest): Generator<AnswerPart> {
  const { subject, kind } = readQuestion(question)
  const excerpts = selectExcerpts(retrieve(subject, PASSAGES_TO_READ), kind)
  if (excerpts.length === 0) {
    const text = 'I found nothing in the documents to quote on that. Try asking in other words.'
    yield { type: 'text', text }
    yield { type: 'refuse' }
    return
  }

  yield { type: 'text', text: 'These quotes from the documents best match your question:' }
  for (const excerpt of excerpts) {
    const { passage, quote, isCut } = excerpt
    yield {
      type: 'text',
      text: `\n\n${sourceOf(excerpt)}: “${quote}”${isCut ? ' (the list goes on)' : ''} `,
    }
    yield { type: 'cite', passage, quote }
  }
}

/** A bare table row means little, so its columns are named too. */
function sourceOf({ passage: { document, headings }, columns }: Excerpt): string {
  const section = headings.at(-1)?.replace(/[:.]$/, '') ?? document.title
  const sameAsTitle = section.toLowerCase() === document.title.toLowerCase()
  const place = sameAsTitle ? document.title : `${document.title} › ${section}`
  return columns.length > 0 ? `${place} (${columns.join(CELL_SEPARATOR)})` : place
}
