export interface ExpectedAnswer {
  /** The words that ask for it. They are no part of the question's subject. */
  asks: RegExp
  /** What a quote that gives it looks like. */
  gives: RegExp
  /** What the heading of a section that gives it looks like. */
  heading?: RegExp
}

const KINDS: ExpectedAnswer[] = [
  {
    asks: /\bwhere\b/i,
    gives: new RegExp(`\\b(${placeNames().join('|')})(?!\\w)`),
    heading: /\b(where|locat|residency|region)/i,
  },
  {
    asks: /\b(when|how (long|often|soon|quickly|fast|frequently))\b/i,
    gives: /\b(minute|hour|day|dai|week|month|quarter|year|annual)(s|ly)?\b/i,
    heading: /\b(when|how long|period|schedule|duration|timeline)/i,
  },
  { asks: /\bhow (many|much)\b/i, gives: /\d/ },
  // A plural asks for a list.
  { asks: /\b(who|which|what) are\b|\bwhich(?= \w+s\b)|^list\b/i, gives: /:\n/ },
]

/** What kind of answer a question wants: a place, a time, a number or a list. */
export function expectedAnswerTo(question: string): ExpectedAnswer | undefined {
  return KINDS.find(({ asks }) => asks.test(question))
}

/** What questions are about, without the words that say what kind of answer they want. */
export function subjectsOf(questions: string): string {
  return KINDS.reduce((text, { asks }) => text.replace(new RegExp(asks, 'gi'), ' '), questions)
}

function placeNames(): string[] {
  const regions = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' })
  const letters = Array.from({ length: 26 }, (_, index) => String.fromCharCode(65 + index))
  const countries = letters.flatMap((first) =>
    letters.flatMap((second) => regions.of(first + second) ?? []),
  )
  const plain = countries.filter((name) => /^[\p{L} ]+$/u.test(name))
  return [
    ...plain,
    'U\\.S\\.',
    'USA?',
    'UK',
    'EU',
    'EEA',
    'Europe',
    'Asia',
    'America',
    '[Rr]egions?',
  ]
}
