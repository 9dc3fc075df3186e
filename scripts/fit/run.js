// Fits src/search/ranking/weights.ts to labelled questions: npm run fit -- <data folder>
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { format, resolveConfig } from 'prettier'
import { folderArgument, holdsEvidence } from '../../bench/support/questions.js'
import { citedFrom, relatedTo } from '../../dist/chat/quotes.js'
import { DEFAULT_SEARCH_MODEL } from '../../dist/core/config/options.js'
import {
  answerSignsOf,
  RULES,
  scoreCandidates,
  verdictOf,
  weigh,
} from '../../dist/search/ranking/score.js'
import { examplesFor } from './examples.js'
import { fitRanking, fitYesOrNo } from './regression.js'

const MODES = {
  meaning: {
    model: DEFAULT_SEARCH_MODEL,
    excerpt: [
      'meaning',
      'passageMeaning',
      'likeWords',
      'topic',
      'generality',
      'coverage',
      'expectedKind',
      'preamble',
    ],
    answer: ['best', 'topicFound', 'usualQuestion'],
    subject: ['best', 'topicKnown'],
  },
  words: {
    model: 'off',
    excerpt: ['coverage', 'standing', 'expectedKind', 'preamble'],
    answer: ['covered'],
    subject: ['covered'],
  },
}
// The thresholds: the share of questions with no answer to refuse, and of those off the subject to give nothing.
const REFUSED = 0.87
const OFF_SUBJECT_REFUSED = 0.95

// The share of evidence that may score too little to be shown.
const EVIDENCE_LOST = 0.04

const quantile = (values, share) =>
  Number(values.toSorted((a, b) => a - b)[Math.floor(share * values.length)].toFixed(2))
const textsOf = (quotes) => quotes.map(({ text }) => text)
const isOff = ({ group }) => group === 'off-subject'

function fitAll(mode, examples) {
  const lists = examples
    .filter(({ candidates }) => candidates.some(({ isRight }) => isRight))
    .map(({ candidates }) =>
      candidates
        .filter(({ signs }) => mode.excerpt.every((name) => name in signs))
        .map(({ signs, isRight }) => ({ signs, isRight, offset: weigh(signs, RULES) })),
    )
    .filter(({ length }) => length > 0)
  const excerpt = fitRanking(mode.excerpt, lists)
  const bestRight = lists.map((items) =>
    Math.max(
      ...items
        .filter(({ isRight }) => isRight)
        .map(({ signs, offset }) => weigh(signs, excerpt) + offset),
    ),
  )
  const minScore = quantile(bestRight, EVIDENCE_LOST)
  const scored = examples.map((example) => {
    const matches = scoreCandidates(example.candidates, { excerpt, minScore })
    const isRight = example.evidence && holdsEvidence(textsOf(citedFrom(matches)), example)
    return { ...example, isRight, signs: answerSignsOf(matches, example.topicKnown) }
  })

  function test(names, all, isYes, refused, share) {
    const weights = fitYesOrNo(
      names,
      all.map((one) => ({ signs: one.signs, isYes: isYes(one) })),
    )
    return {
      weights,
      threshold: quantile(
        refused.map(({ signs }) => weigh(signs, weights)),
        share,
      ),
    }
  }
  const buyers = scored.filter((one) => one.evidence && !isOff(one))
  return {
    excerpt,
    minScore,
    confident: test(
      mode.answer,
      buyers,
      ({ isRight }) => isRight,
      buyers.filter(({ evidence }) => evidence.length === 0),
      REFUSED,
    ),
    onSubject: test(
      mode.subject,
      scored,
      (one) => !isOff(one),
      scored.filter(isOff),
      OFF_SUBJECT_REFUSED,
    ),
  }
}

function outcomeOf(example, weights) {
  const matches = scoreCandidates(example.candidates, weights)
  const verdict = verdictOf(matches, example.topicKnown, weights)
  const cited = verdict === 'confident' ? citedFrom(matches) : []
  const shown = verdict === 'off_subject' ? [] : [...cited, ...relatedTo(matches, cited)]
  const [isRight, isShown] = [cited, shown].map((quotes) => holdsEvidence(textsOf(quotes), example))
  return { ...example, verdict, isRight, isShown }
}

function summarize(outcomes) {
  const share = (of, holds) =>
    of.length > 0 ? Number((of.filter(holds).length / of.length).toFixed(2)) : null
  const answerable = outcomes.filter(({ evidence }) => evidence.length > 0)
  return {
    'evidence shown': share(answerable, ({ isShown }) => isShown),
    right: share(answerable, ({ isRight }) => isRight),
    wrong: share(answerable, ({ verdict, isRight }) => verdict === 'confident' && !isRight),
    refused: share(
      outcomes.filter(({ evidence }) => evidence.length === 0),
      ({ verdict }) => verdict !== 'confident',
    ),
    'given nothing': share(outcomes, ({ verdict }) => verdict === 'off_subject'),
  }
}

const data = folderArgument(process.argv[2])
const fitted = {}
for (const [name, mode] of Object.entries(MODES)) {
  const examples = await examplesFor(data, mode.model)
  const outcomes = [...new Set(examples.map(({ corpus }) => corpus))].flatMap((left) => {
    const weights = fitAll(
      mode,
      examples.filter(({ corpus }) => corpus !== left),
    )
    return examples
      .filter(({ corpus, evidence }) => corpus === left && evidence)
      .map((one) => outcomeOf(one, weights))
  })
  console.log(`By ${name}, each corpus with weights that were fitted without it:`)
  const groups = [...new Set(outcomes.map(({ group }) => group))]
  console.table(
    Object.fromEntries(
      groups.map((group) => [group, summarize(outcomes.filter((one) => one.group === group))]),
    ),
  )
  fitted[name] = fitAll(mode, examples)
}

const path = join(import.meta.dirname, '../../src/search/ranking/weights.ts')
const source = `// Written by \`npm run fit\`. docs/search-quality.md says from what.
import type { Weights } from './score.js'

export const WEIGHTS: Record<'meaning' | 'words', Weights> = ${JSON.stringify(fitted)}`
writeFileSync(path, await format(source, { ...(await resolveConfig(path)), filepath: path }))
