import type { Answerer, AnswerPart, AnswerParts } from './answerer.js'

const NOTE = 'This draws on sample documents, which describe an invented company.'

/** Says so in the text itself, since that is all that a client or a spreadsheet may show. */
export function withSampleNote(answerer: Answerer): Answerer {
  async function* noted(parts: AnswerParts): AsyncGenerator<AnswerPart> {
    let showsSample = false
    for await (const part of parts) {
      const quoted = part.type === 'cite' ? [part] : part.type === 'related' ? part.quotes : []
      showsSample ||= quoted.some(({ passage }) => passage.document.isSample)
      yield part
    }
    if (showsSample) yield { type: 'text', text: `\n\n${NOTE}` }
  }
  return async (request) => noted(await answerer(request))
}
