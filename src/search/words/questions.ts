import type { Searchable } from '../passage.js'
import { wordsOf } from './terms.js'

/** The part of a passage that answers a question which the document itself asks. */
export interface WrittenAnswer<P> {
  passage: P
  start: number
  end: number
}

const QUESTION_LINE = /^.{4,300}[?？]$/gm

/** The same for a question however it is capitalised, punctuated or numbered. */
export function questionKey(question: string): string {
  return wordsOf(question.replace(/^\s*(q\d*|question|\d+(\.\d+)*)[.:)]\s+/i, '')).join(' ')
}

/** A passage's own question, and each line of it that is a question with text below. */
export function writtenAnswersOf<P extends Searchable>(
  passage: P,
  text: string,
): [key: string, WrittenAnswer<P>][] {
  const lines = /[?？]\n/.test(text) ? [...text.matchAll(QUESTION_LINE)] : []
  const spans = [
    {
      question: passage.question ?? '',
      from: 0,
      to: lines.find(({ index }) => index > 0)?.index ?? text.length,
    },
    ...lines.map(({ 0: question, index }, at) => ({
      question,
      from: index + question.length,
      to: lines[at + 1]?.index ?? text.length,
    })),
  ]
  return spans.flatMap(({ question, from, to }): ReturnType<typeof writtenAnswersOf<P>> => {
    const key = question && questionKey(question)
    const answer = text.slice(from, to)
    if (!key || !answer.trim()) return []
    return [
      [
        key,
        { passage, start: to - answer.trimStart().length, end: from + answer.trimEnd().length },
      ],
    ]
  })
}
