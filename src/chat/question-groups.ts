import type { Db } from '../core/database/open.js'
import { questionKey } from '../search/words/questions.js'

export const QUESTION_FILTERS = ['all', 'unanswered', 'answered', 'not_helpful'] as const
export type QuestionFilter = (typeof QUESTION_FILTERS)[number]

/** What a report reads, so that it takes as long with any size of log. */
export const REPORT_LIMITS = { questions: 20_000, wordings: 500 }

export interface Counts {
  asked: number
  answered: number
  unanswered: number
  helpful: number
  notHelpful: number
}

/** Logged questions that ask alike. */
export interface AskedAlike extends Counts {
  /** The wording that most visitors used. */
  question: string
  /** A logged question with that wording. */
  questionId: string
  otherWordings: string[]
  visitors: number
  lastAskedAt: Date
}

export type GroupTexts = (texts: string[]) => Promise<number[][]>

interface Wording extends Counts {
  id: string
  text: string
  visitors: string[]
  lastAskedAt: Date
}

/** Those that most visitors asked come first, so that repeating a question adds no weight. */
export async function groupLoggedQuestions(
  db: Db,
  groupTexts: GroupTexts,
  filter: QuestionFilter,
): Promise<AskedAlike[]> {
  const spellings = new Map<string, Wording[]>()
  for (const one of await readWordings(db, filter)) {
    const key = wordingKey(one.text)
    spellings.set(key, [...(spellings.get(key) ?? []), one])
  }
  const wordings = [...spellings.values()].map(merge).sort(mostAskedFirst)
  const groups = await groupTexts(wordings.map(({ text }) => text))
  return groups
    .map((indexes) => {
      const members = indexes.flatMap((at) => wordings[at] ?? []).sort(mostAskedFirst)
      return { ...merge(members), otherWordings: members.slice(1).map(({ text }) => text) }
    })
    .sort(mostAskedFirst)
    .map(({ id, text, visitors, ...rest }) => ({
      ...rest,
      question: text,
      questionId: id,
      visitors: visitors.length,
    }))
}

/** Capitals and punctuation make no new wording. */
export function wordingKey(text: string): string {
  return questionKey(text) || text
}

function readWordings(db: Db, filter: QuestionFilter): Promise<Wording[]> {
  return db.$queryRaw<Wording[]>`
    SELECT max(id)::text AS id, text, max("createdAt") AS "lastAskedAt",
      array_agg(DISTINCT "visitorHash") AS visitors,
      count(*)::int AS asked,
      count(*) FILTER (WHERE answered)::int AS answered,
      count(*) FILTER (WHERE refused)::int AS unanswered,
      count(*) FILTER (WHERE helpful)::int AS helpful,
      count(*) FILTER (WHERE NOT helpful)::int AS "notHelpful"
    FROM (
      SELECT id, text COLLATE "C" AS text, "visitorHash" COLLATE "C" AS "visitorHash", "createdAt",
        refused, helpful, NOT refused AND "errorCode" IS NULL AS answered
      FROM questions ORDER BY id DESC LIMIT ${REPORT_LIMITS.questions}
    ) latest
    WHERE CASE ${filter}::text
      WHEN 'unanswered' THEN refused
      WHEN 'answered' THEN answered
      WHEN 'not_helpful' THEN NOT helpful
      ELSE true END
    GROUP BY text
    ORDER BY count(DISTINCT "visitorHash") DESC, max(id) DESC
    LIMIT ${REPORT_LIMITS.wordings}`
}

/** Under the first one's words. */
function merge(wordings: Wording[]): Wording {
  const sum = (name: keyof Counts): number => wordings.reduce((all, one) => all + one[name], 0)
  return {
    ...(wordings[0] as Wording),
    visitors: [...new Set(wordings.flatMap(({ visitors }) => visitors))],
    lastAskedAt: new Date(Math.max(...wordings.map(({ lastAskedAt }) => lastAskedAt.getTime()))),
    asked: sum('asked'),
    answered: sum('answered'),
    unanswered: sum('unanswered'),
    helpful: sum('helpful'),
    notHelpful: sum('notHelpful'),
  }
}

function mostAskedFirst(a: Wording, b: Wording): number {
  return b.visitors.length - a.visitors.length || b.asked - a.asked || Number(b.id) - Number(a.id)
}
