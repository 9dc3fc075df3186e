import { LRUCache } from 'lru-cache'
import type { Passage } from '../../../documents/document.js'
import type { Ranking } from '../../../search/words/rank.js'
import { type Excerpt, excerptsOf } from './excerpts.js'

/** A passage's excerpts and terms, whatever the question. */
interface Reading {
  inTitle: Set<string>
  inPassage: Set<string>
  excerpts: { excerpt: Excerpt; terms: Set<string>; inLabel: Set<string> }[]
}

// Questions keep meeting the same few passages, and reading them is most of the work of an answer.
const readings = new LRUCache<Passage, Reading>({ max: 500 })

export function readPassage(passage: Passage, readTerms: Ranking<Passage>['readTerms']): Reading {
  const heading = passage.headings.at(-1) ?? ''
  const reading = readings.get(passage) ?? {
    inTitle: readTerms([passage.document.title, ...passage.headings].join(' ')),
    inPassage: readTerms(passage.text),
    excerpts: excerptsOf(passage).map((excerpt) => ({
      excerpt,
      terms: readTerms(excerpt.core),
      inLabel: readTerms(`${excerpt.label} ${heading}`),
    })),
  }
  readings.set(passage, reading)
  return reading
}
