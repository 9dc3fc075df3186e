import { LRUCache } from 'lru-cache'
import { type TextRange, splitSentences } from '../../core/text/sentences.js'
import type { Passage } from '../../documents/document.js'
import { textBetween } from '../../documents/passages.js'
import { linksIn } from './links.js'

/** What a model is shown of a passage, whatever the question. */
export interface PreparedPassage {
  title: string
  sentences: string[]
  /** Where they lie in the document's text. */
  spans: TextRange[]
  /** Those that an answer may repeat. */
  links: string[]
}

// Shared, since every open stream would otherwise hold its own copy of the same few passages.
const known = new LRUCache<Passage, PreparedPassage>({ max: 2000 })

export function preparePassage(passage: Passage): PreparedPassage {
  const prepared = known.get(passage) ?? read(passage)
  known.set(passage, prepared)
  return prepared
}

function read({ document, headings, blocks, text, url }: Passage): PreparedPassage {
  const spans = blocks.flatMap(({ kind, text: own, start: offset }) =>
    (kind === 'row' ? [{ start: 0, end: own.length }] : splitSentences(own)).map(
      ({ start, end }) => ({
        start: offset + start,
        end: offset + end,
      }),
    ),
  )
  return {
    title: [...new Set([document.title, ...headings])].filter(Boolean).join(' › '),
    sentences: spans.map(({ start, end }) => textBetween(document.blocks, start, end)),
    spans,
    links: linksIn([text, url, document.url, document.title].join(' ')),
  }
}
