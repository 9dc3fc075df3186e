import { termsOf } from './terms.js'
import { FIELD_VOCABULARY } from './vocabulary.js'

/** A stretch of terms that a group of the vocabulary covers. */
export interface Mention {
  /** A term of its own, which no text can spell. */
  concept: string
  start: number
  length: number
}

export interface Analysis {
  terms: string[]
  mentions: Mention[]
}

export type Analyze = (text: string) => Analysis

/** Synonyms are indexed as one shared term, so that a group is as rare as all its words together. */
export function createAnalyzer(extraGroups: string[][]): Analyze {
  const byFirstTerm = new Map<string, { concept: string; phrase: string[] }[]>()
  for (const [index, group] of [...FIELD_VOCABULARY, ...extraGroups].entries()) {
    for (const entry of new Set(group.map(toPhrase))) {
      const phrase = entry.split(' ')
      const [first = ''] = phrase
      byFirstTerm.set(first, [...(byFirstTerm.get(first) ?? []), { concept: `#${index}`, phrase }])
    }
  }

  return (text) => {
    const terms = termsOf(joinParticles(text))
    const mentions: Mention[] = []
    terms.forEach((term, start) => {
      for (const { concept, phrase } of byFirstTerm.get(term) ?? []) {
        if (phrase.every((part, offset) => terms[start + offset] === part))
          mentions.push({ concept, start, length: phrase.length })
      }
    })
    return { terms, mentions }
  }
}

function toPhrase(entry: string): string {
  return termsOf(joinParticles(entry)).join(' ')
}

/** Without its stopword, "log in" would be about logs, and "sign on" about signing. */
function joinParticles(text: string): string {
  return text.replace(/\b(log|sign)[ -](in|on)\b/gi, '$1$2')
}
