// Written by `npm run fit`. docs/search-quality.md says from what.
import type { Weights } from './score.js'

export const WEIGHTS: Record<'meaning' | 'words', Weights> = {
  meaning: {
    excerpt: {
      meaning: 5.21,
      passageMeaning: 5.59,
      likeWords: 7.7,
      topic: 4.59,
      generality: -4.67,
      coverage: 2.57,
      expectedKind: 1.89,
      preamble: -1.19,
    },
    minScore: 6.97,
    confident: { weights: { best: 0.35, topicFound: 1.29, usualQuestion: -4.68 }, threshold: 1.53 },
    onSubject: { weights: { best: 0.33, topicKnown: 8.68 }, threshold: 5.36 },
  },
  words: {
    excerpt: { coverage: 8.27, standing: 2.14, expectedKind: 3.13, preamble: -0.95 },
    minScore: 0.91,
    confident: { weights: { covered: 3.29 }, threshold: 1.28 },
    onSubject: { weights: { covered: 5.5 }, threshold: 2.38 },
  },
}
