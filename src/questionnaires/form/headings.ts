import { meaningOf, valuesIn } from './verdicts.js'

/** What the supplier puts in a column: any answer, only yes or no, or words that go with those. */
export type Role = 'answer' | 'verdict' | 'detail'

const words = (list: string): RegExp => new RegExp(`(?<!\\p{L})(?:${list})(?!\\p{L})`, 'iu')

const ANSWERS =
  'answers?|responses?|reply|(?:vendor|supplier) input|antwort(?:en)?|réponses?|respuestas?|rispost[ae]|antwoord|respostas?|svar|ответ|回答'
const ANSWER = words(ANSWERS)
const DETAIL = words(
  'comments?|commentary|notes?|details?|explanations?|explain|describe|descriptions?|elaborat\\w+|justifications?|rationale|remarks?|narrative|clarifications?|(?:additional|further|more|supporting|other) (?:info(?:rmation)?|context)|how|kommentare?|bemerkung(?:en)?|anmerkung(?:en)?|erläuterung(?:en)?|begründung|beschreibung|commentaires?|précisions|comentarios|observaciones|toelichting',
)
const VERDICT =
  /^(?:(?:vendor|supplier|do you|are you|is (?:it|this|the)(?: control| requirement)?|control|requirement) )?(?:verdict|compliant|comply|compliance(?: status)?|implemented|in place|met|erfüllt)\W*$/i
const REVIEWER = words(
  'review(?:ers?)?|analysts?|assessors?|auditors?|evaluat(?:ors?|ion)|(?:internal|office|official) use|internal|buyers?|csc|mappings?|scor(?:es?|ing)|do not (?:fill|complete|edit|use)|prüfer\\w*|bewertung',
)
const NOT_THE_SUPPLIERS = words(
  'guidance|how to|instructions?|hints?|help|examples?|samples?|expected|preferred|desired|ideal|possible|acceptable|previous|prior|last year|compliant response|weight(?:ing)?|rating|risk|points|maturity|owner(?:ship)?|responsibilit(?:y|ies)|customer|client|type|format|options|date|due|time|id|by|incident|(?:control|question|requirement) (?:description|details?|notes?)',
)
// These take a Yes too, and ask something else than the row's question.
const OTHER_YES = words(
  'evidence|attach\\w*|enclosed|applicable|applies|scope|mandatory|required|critical|confidential|nda|follow.?up|approved|accepted|verified',
)
const SUPPLIER = words(
  'vendors?|suppliers?|providers?|csp|your|bidders?|respondents?|third.party|implementation|additional',
)
const ONLY_ANSWER = new RegExp(
  `^(?:(?:vendor|supplier|provider|service|solution|csp|caiq|your|our|bidder|company|consensus|assessment|ihre)(?:['’]s)? )*(?:${ANSWERS})(?: ?\\([^)]*\\))?[ :*]*$`,
  'iu',
)
const TELLS_TO_EXPLAIN = /^(?:please )?(?:describe|explain|how (?:do|does|is|are))\b/i
const ADDRESS =
  /\b(?:(?:to be )?(?:completed|filled(?: in| out)?|provided) by (?:the )?(?:vendor|supplier|provider)|for (?:the )?(?:customer|client))\b/i
const MAX_LENGTH = 160

const tidy = (heading: string): string =>
  heading
    .slice(0, MAX_LENGTH)
    .replace(/[\s_]+/g, ' ')
    .trim()
/** Without what explains the heading, as in "Comments (for example, a link)". */
const stem = (heading: string): string =>
  tidy(heading.trim().split(/\n(?=[(\p{Lu}]\p{Ll}* \S+ \S+ )/u, 1)[0] ?? '')
    .replace(/\([^)]*\)?/g, '')
    .trim()

export function isReviewers(heading: string): boolean {
  return REVIEWER.test(tidy(heading))
}

/** Whether a drop-down of Yes and No under this heading may be the row's answer. */
export function mayTakeVerdict(heading: string): boolean {
  const text = stem(heading).replace(/not applicable/i, '')
  return !isReviewers(heading) && !NOT_THE_SUPPLIERS.test(text) && !OTHER_YES.test(text)
}

export function roleOf(heading: string): Role | undefined {
  const text = stem(heading).replace(ADDRESS, '')
  if (TELLS_TO_EXPLAIN.test(text) && text.length <= MAX_LENGTH / 2) return 'detail'
  if (text.length > MAX_LENGTH / 2 || isReviewers(heading) || NOT_THE_SUPPLIERS.test(text))
    return undefined
  if (DETAIL.test(text)) return /^our\b/i.test(text) && !ANSWER.test(text) ? undefined : 'detail'
  if (valuesIn(tidy(heading)).length > 0 || VERDICT.test(text))
    return mayTakeVerdict(heading) ? 'verdict' : undefined
  return ANSWER.test(text) && !/\?|^(?:answer|response) required/i.test(text) ? 'answer' : undefined
}

/** Whether a column is only for another verdict, as "If no, explain" is for Yes. */
export function isForOtherVerdict(heading: string, verdict: string): boolean {
  const [, condition] = /\bif (.{0,40})/i.exec(tidy(heading)) ?? []
  const named = condition?.match(/\b(?:yes|no|n\/a)\b/gi) ?? []
  return named.length > 0 && !named.some((one) => meaningOf(one) === meaningOf(verdict))
}

/** Buyers explain their questions under such headings too. */
export function mayBeBuyers(heading: string): boolean {
  return (
    /\b(notes?|description|details?)\b/i.test(heading) &&
    !SUPPLIER.test(heading) &&
    !ANSWER.test(heading)
  )
}

/** The columns headed Yes, No and the like, which stand side by side. */
export function tickColumns(row: Map<number, string>): Map<number, string> {
  let run: [number, string][] = []
  const isWhole = (): boolean =>
    ['yes', 'no'].every((one) => run.some(([, text]) => meaningOf(text) === one))
  for (const [column, text] of row) {
    const meaning = meaningOf(text)
    // In Word, a column may span several of the grid's.
    const follows =
      column - (run.at(-1)?.[0] ?? column) <= 3 &&
      !run.some(([, other]) => meaningOf(other) === meaning)
    if (!meaning || !follows) {
      if (isWhole()) break
      run = []
    }
    if (meaning) run.push([column, text.trim()])
  }
  return new Map(isWhole() ? run : [])
}

/** Strictly, only a heading counts that no answer or topic could be taken for. */
export function headsAnswers(
  row: Map<number, string>,
  how: 'strictly' | 'loosely' = 'strictly',
): boolean {
  const known = KNOWN[how]
  const found =
    known.get(row) ??
    (how === 'strictly'
      ? [...row].some(
          ([column, text]) =>
            column > 0 && text.length < MAX_LENGTH && ONLY_ANSWER.test(tidy(text)),
        )
      : tickColumns(row).size > 0 ||
        [...row.values()].some((text) => {
          const role = roleOf(text)
          return role && !/\.\s*$/.test(text) && !(role === 'detail' && mayBeBuyers(text))
        }))
  known.set(row, found)
  return found
}

// Each column asks about its header, and a row may have thousands.
const KNOWN = {
  strictly: new WeakMap<Map<number, string>, boolean>(),
  loosely: new WeakMap<Map<number, string>, boolean>(),
}
