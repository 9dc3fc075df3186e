import { type Page, type PageRequest, readPage } from '../../core/database/paging.js'
import { AnteroomError } from '../../core/errors.js'
import type { ApprovedAnswer } from '../../documents/answers/library.js'

export interface AnswerFilter {
  needsReview?: boolean | null
  /** Each of its words must stand in the question, a wording, the answer or the topic. */
  text?: string | null
}

const MAX_TEXT_LENGTH = 1000

const fold = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()

export function answerFilter({
  needsReview,
  text,
}: AnswerFilter): (one: ApprovedAnswer) => boolean {
  if ((text?.length ?? 0) > MAX_TEXT_LENGTH)
    throw new AnteroomError('invalid_input', 'The text to find can have at most 1,000 characters.')
  const words = [...new Set(fold(text ?? '').match(/[\p{L}\p{N}]+/gu) ?? text?.match(/\S+/g))]
  return ({ question, wordings, answer, topic, reviewReasons }) => {
    if (needsReview != null && needsReview !== reviewReasons.length > 0) return false
    if (words.length === 0) return true
    const all = fold([question, ...wordings, answer, topic ?? ''].join('\n'))
    return words.every((word) => all.includes(word))
  }
}

/** The cursor is looked for among all, since its own item may have left the filter. */
export function pageOf<T extends { id: string }>(
  all: T[],
  request: PageRequest,
  keep: (one: T) => boolean,
): Promise<Page<T>> {
  return readPage(request, /./, (take, after) => {
    const from = all.findIndex(({ id }) => id === after) + 1
    if (after !== undefined && from === 0)
      throw new AnteroomError(
        'invalid_input',
        'The list has changed since the page before. Start again from its first page.',
      )
    const found: T[] = []
    for (const one of all.slice(from)) if (keep(one) && found.push(one) === take) break
    return Promise.resolve(found)
  })
}
