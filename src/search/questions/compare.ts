import { type Gist, KINDS, nameOf, type Term } from './gist.js'

const namesOf = (list: string): string[] => list.split(',').map(nameOf)

const NEGATIONS = new Set(
  namesOf('not,no,never,without,prohibit,exclude,exempt,except,refuse,disable,unless'),
)
// Words that narrow a question, so that the answer to the plain one may not hold.
const LIMITS = new Set(
  namesOf(
    'only,some,at least,at most,annually,quarterly,monthly,weekly,daily,outside,regardless,ourselves,contractor,subprocessor,supplier',
  ),
)
// One of a line in the place of another makes another question. The model finds these much alike.
const RIVALS = `at rest,in transit
  employee,contractor,customer,supplier,subprocessor,regulator
  before,after,during
  internal,external
  inbound,outbound
  import,export
  upload,download
  onsite,offsite
  major,minor
  minimum,maximum
  increase,decrease
  manual,automatic
  grant,revoke
  keep,delete
  encrypt,decrypt
  join,leave
  joiner,leaver
  onboard,offboard
  physical,logical
  production,development
  public,private
  can,must
  eu,usa,uk`
  .split('\n')
  .map(namesOf)

/** The same for gists that have the same terms, in any order. */
export function bagOf({ terms, moods }: Gist): string {
  return [...terms.map(({ name }) => name).sort(), '', ...moods].join('|')
}

/**
 * For gists of one bag: whether each term has the same role in both. They must come in the same order,
 * except that "a policy for retention" is "a retention policy".
 */
export function haveSameRoles(a: Gist, b: Gist): boolean {
  for (let at = 0; at < a.terms.length;) {
    const [one, other] = [a.terms[at], b.terms[at]]
    if (one?.name === other?.name) {
      if (one?.link !== other?.link) return false
      at++
      continue
    }
    const [restOfA, restOfB] = [a.terms.slice(at), b.terms.slice(at)]
    const length = compoundIn(restOfA, restOfB) || compoundIn(restOfB, restOfA)
    if (length === 0) return false
    at += length
  }
  return true
}

/** How many terms "A of B" has at the start of one list, if the other starts with "B A". */
function compoundIn(spelled: Term[], compound: Term[]): number {
  const split = spelled.findIndex(({ link }, at) => at > 0 && link)
  if (!['of', 'for'].includes(spelled[split]?.link ?? '')) return 0
  for (let end = split + 1; end <= spelled.length; end++) {
    const turned = [...spelled.slice(split, end), ...spelled.slice(0, split)]
    const fits = ({ name }: Term, at: number): boolean =>
      compound[at]?.name === name && compound[at].link === (at === 0 ? spelled[0]?.link : undefined)
    if (spelled[end - 1]?.link && end > split + 1) break
    if (turned.every(fits)) return end
  }
  return 0
}

/** Whether there is a plain sign that the answer to `known` is not one to `asked`. */
export function conflicts(asked: Gist, known: Gist): boolean {
  if (bagOf(asked) === bagOf(known)) return hasSwap(asked, known)
  const [ours, theirs] = [asked, known].map(({ terms, moods }) => [
    ...terms.map(({ name }) => name),
    ...moods,
  ]) as [string[], string[]]
  const added = ours.filter((name) => !theirs.includes(name))
  const dropped = theirs.filter((name) => !ours.includes(name))
  const isNegated = (names: string[]): boolean => names.some((name) => NEGATIONS.has(name))
  const isSpecific = (name: string): boolean => KINDS.has(name) && !/^(what|how)$/.test(name)
  return (
    // In quite other words, "disabled" may well be how the other says "lose".
    (isNegated(ours) !== isNegated(theirs) && dropped.length <= theirs.length / 2) ||
    (isSpecific(ours[0] ?? '') && !theirs.includes(ours[0] ?? '') && !theirs.includes('what')) ||
    added.some(
      (name) =>
        LIMITS.has(name) ||
        /^[\d<>≤≥]/.test(name) ||
        dropped.some((other) => areOpposed(name, other)),
    )
  )
}

/** Whether two terms have changed places around a third. */
function hasSwap(a: Gist, b: Gist): boolean {
  const names = b.terms.map(({ name }) => name)
  const places = a.terms.map(({ name }) => {
    const place = names.indexOf(name)
    names[place] = ''
    return place
  })
  return places.some(
    (place, at) =>
      places.slice(0, at).some((one) => one > place) && places.slice(at).some((one) => one < place),
  )
}

function areOpposed(a: string, b: string): boolean {
  return (
    ['un', 'non', 'dis', 'de', 'in'].some((prefix) => a === prefix + b || b === prefix + a) ||
    RIVALS.some((line) => line.includes(a) && line.includes(b))
  )
}
