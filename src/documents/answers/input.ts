import { AnteroomError } from '../../core/errors.js'
import { toNfc } from '../../core/text/characters.js'
import { type Verdict, VERDICTS, VISIBILITIES, type Visibility } from '../document.js'

/** With an `id`, an omitted field stays as it is. */
export interface AnswerInput {
  /** Without it, the entry with the same question and visibility is replaced, or else one is made. */
  id?: string | null
  question?: string | null
  wordings?: string[] | null
  /** Plain text. */
  answer?: string | null
  verdict?: Verdict | null
  /** Each quote must stand in a document that the approver may read. */
  sources?: { documentId: string; quote: string }[] | null
  /** Default: public. The sources may narrow it. */
  visibility?: Visibility | null
  groups?: string[] | null
  /** It holds for this approval only. */
  openBeyondSources?: boolean | null
  /** Whether it is shown among the FAQs too. Default: false. */
  inFaqs?: boolean | null
  topic?: string | null
  /** For an import of what no model could be sent. */
  keepFromModels?: boolean
}

export const LIMITS = { question: 4000, answer: 10_000, wordings: 50, sources: 10, entries: 5000 }

function invalid(message: string): AnteroomError {
  return new AnteroomError('invalid_input', message)
}

function readText(name: string, text: string, max: number): string {
  const clean = toNfc(text.replace(/\r\n?/g, '\n').replace(/[^\P{Cc}\n\t]|\p{Cs}/gu, '')).trim()
  if (!/[\p{L}\p{N}]/u.test(clean)) throw invalid(`The ${name} is empty.`)
  if (clean.length > max)
    throw invalid(`The ${name} can have at most ${max.toLocaleString('en')} characters.`)
  return clean
}

export function readQuestion(text: string): string {
  return readText('question', text.replace(/\s+/g, ' '), LIMITS.question)
}

/** Checks what can be checked without the database. The result has only what was given. */
export function readAnswerInput(input: AnswerInput): AnswerInput {
  const { question, answer, wordings, verdict, sources, visibility, topic } = input
  const worded = wordings?.filter((wording) => wording.trim())
  if ((worded?.length ?? 0) > LIMITS.wordings)
    throw invalid(`An entry can have at most ${LIMITS.wordings} other wordings.`)
  if ((sources?.length ?? 0) > LIMITS.sources)
    throw invalid(`An entry can have at most ${LIMITS.sources} sources.`)
  if (verdict && !VERDICTS.includes(verdict))
    throw invalid(`The verdict must be one of ${VERDICTS.join(', ')}.`)
  if (visibility && !VISIBILITIES.includes(visibility))
    throw invalid(`The visibility must be one of ${VISIBILITIES.join(', ')}.`)
  return {
    ...input,
    question: question == null ? undefined : readQuestion(question),
    wordings: worded?.map(readQuestion),
    answer:
      answer == null
        ? undefined
        : readText('answer', answer, LIMITS.answer).replace(/\n\s*\n/g, '\n\n'),
    topic: topic ? readText('topic', topic, 500) : topic,
  }
}
