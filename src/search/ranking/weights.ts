// Written by `npm run fit`. docs/search-quality.md says from what.
import type { Weights } from './score.js'

export const WEIGHTS: Record<'meaning' | 'words', Weights> = {
  meaning: {
    excerpt: {
      meaning: 4.89,
      passageMeaning: 5.67,
      likeWords: 7.81,
      topic: 4.86,
      generality: -4.51,
      coverage: 2.6,
      expectedKind: 1.91,
      preamble: -1.17,
    },
    minScore: 6.91,
    confident: { weights: { best: 0.32, topicFound: 1.43, usualQuestion: -4.49 }, threshold: 1.3 },
    onSubject: { weights: { best: 0.32, topicKnown: 8.74 }, threshold: 5.35 },
  },
  words: {
    excerpt: { coverage: 8.27, standing: 2.14, expectedKind: 3.13, preamble: -0.95 },
    minScore: 0.91,
    confident: { weights: { covered: 3.26 }, threshold: 1.26 },
    onSubject: { weights: { covered: 5.5 }, threshold: 2.38 },
  },
}
