import type { TextRange } from '../../core/text/sentences.js'
import type { Passage } from '../../documents/document.js'
import { textBetween } from '../../documents/passages.js'
import { termsOf } from '../../search/words/terms.js'
import { preparePassage } from './prepared-passage.js'
import type { Source } from './provider.js'

export interface Reference {
  label: string
  /** Without these, the sentence that best matches the claim is taken. */
  from?: number
  to?: number
}

/** The passages that the model has been shown in one answer, under the labels that it cites them by. */
export interface Sources {
  show(passage: Passage): Source
  /** Null for a label or a sentence that the model made up. */
  resolve(reference: Reference, claim: string): { passage: Passage; quote: string } | null
}

export function createSources(onShown: (passage: Passage) => void): Sources {
  const shown: { passage: Passage; spans: TextRange[]; source: Source }[] = []

  return {
    show(passage) {
      const known = shown.find((one) => one.passage === passage)
      if (known) return known.source
      const { spans } = preparePassage(passage)
      const source = toSource(passage, `S${shown.length + 1}`)
      shown.push({ passage, spans, source })
      onShown(passage)
      return source
    },

    resolve({ label, from: given, to }, claim) {
      const found = shown.find(({ source }) => source.label === label)
      if (!found) return null
      const from = given ?? bestSentence(found.source.sentences, claim)
      const [first, last] = [found.spans[from - 1], found.spans[(to ?? from) - 1]]
      if (!first || !last || first.start > last.start) return null
      return {
        passage: found.passage,
        quote: textBetween(found.passage.document.blocks, first.start, last.end),
      }
    },
  }
}

export function toSource(passage: Passage, label: string): Source {
  const { title, sentences } = preparePassage(passage)
  return { label, documentId: passage.document.id, title, sentences }
}

function bestSentence(sentences: string[], claim: string): number {
  const claimed = new Set(termsOf(claim))
  const overlaps = sentences.map(
    (sentence) => [...new Set(termsOf(sentence))].filter((term) => claimed.has(term)).length,
  )
  return overlaps.indexOf(Math.max(...overlaps)) + 1
}
