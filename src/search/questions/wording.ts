import { type Analyze, termSetOf } from '../words/analyzer.js'
import { LIGHT_WORDS, STOPWORDS } from '../words/stopwords.js'
import { isUnspaced, termsOf } from '../words/terms.js'
import { bagOf } from './compare.js'
import { exactKey } from './exact.js'
import { baseOf, type Gist, gistOf, KINDS, nameOf } from './gist.js'

/** A word that says what a question is about, with the terms that search takes for it. */
export interface Subject {
  name: string
  weight: number
  keys: string[]
}

/** One wording of a question, read for comparing. */
export interface Wording {
  key: string
  gist: Gist
  /** Undefined unless it is English, whose grammar alone is known here. */
  bag?: string
  subjects: Subject[]
  keys: string[]
}

const MAX_LENGTH = 2000
const MAX_SUBJECTS_KEPT = 20_000
const ENGLISH =
  /^do\b|\b(the|are|you|your|our|does|what|whats|how|which|where|when|who|have|has|must|there|can|with|is|be|at|of|for|do we|confirm)\b/i
// Half of all questions have these, so they say little of which one is meant.
const COMMON = new Set(
  `${LIGHT_WORDS} data security customer system process policy service product user perform have must only regularly`
    .split(/\s+/)
    .map(nameOf),
)
const COMMON_WEIGHT = 0.3
const EMPTY = new Set([...[...STOPWORDS].map(baseOf), ...KINDS])

export function createWordingReader(analyze: Analyze): (text: string) => Wording {
  const known = new Map<string, Subject>()
  function subjectOf(name: string): Subject {
    if (known.size >= MAX_SUBJECTS_KEPT) known.clear()
    const subject = known.get(name) ?? {
      name,
      weight: COMMON.has(name) ? COMMON_WEIGHT : 1,
      keys: [
        name,
        ...[...termSetOf(name, analyze)].filter((key) => /^#/.test(key) || !name.includes(' ')),
      ],
    }
    known.set(name, subject)
    return subject
  }

  return (text) => {
    const start = text.slice(0, MAX_LENGTH)
    const gist = gistOf(start)
    const names = gist.terms.flatMap(({ name }) => (isUnspaced(name) ? termsOf(name) : name))
    const subjects = [...new Set(names)].filter((name) => !EMPTY.has(name)).map(subjectOf)
    const isEnglish = ENGLISH.test(start)
    return {
      key: exactKey(text),
      gist,
      bag: isEnglish && subjects.length > 0 && start === text ? bagOf(gist) : undefined,
      subjects,
      keys: [...new Set([...subjects.flatMap(({ keys }) => keys), ...termSetOf(start, analyze)])],
    }
  }
}

export const isIn = ({ keys }: Subject, all: string[]): boolean =>
  keys.some((key) => all.includes(key))

/** From 0 to 1: how much of a wording's subjects is among the keys. */
export function coverage({ subjects }: Wording, keys: string[]): number {
  let [found, total] = [0, 0]
  for (const subject of subjects) {
    total += subject.weight
    if (isIn(subject, keys)) found += subject.weight
  }
  // Common words alone cannot make it whole.
  return found / Math.max(1, total)
}

/** From 0 to 1: how far two wordings have their subjects in common. */
export function overlap(a: Wording, b: Wording): number {
  return Math.sqrt(coverage(a, b.keys) * coverage(b, a.keys))
}
