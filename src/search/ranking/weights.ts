// Written by `npm run fit`. docs/search-quality.md says from what.
import type { Weights } from './score.js'

export const WEIGHTS: Record<'meaning' | 'words', Weights> = {
  meaning: {
    excerpt: {
      meaning: 4.76,
      passageMeaning: 5.36,
      likeWords: 7.86,
      topic: 4.91,
      generality: -4.74,
      coverage: 2.71,
      expectedKind: 1.86,
      preamble: -1.13,
    },
    minScore: 0,
    confident: { weights: { best: 0.34, topicFound: 1.55, usualQuestion: -6.32 }, threshold: 0.99 },
    onSubject: { weights: { best: 0.3, topicKnown: 11.85 }, threshold: 5.74 },
  },
  words: {
    excerpt: { coverage: 8.18, standing: 2.17, expectedKind: 3.13, preamble: -0.95 },
    minScore: 0,
    confident: { weights: { covered: 3.73 }, threshold: 1.45 },
    onSubject: { weights: { covered: 5.46 }, threshold: 2.37 },
  },
}
