import { EQUIVALENTS } from './equivalents.js'
import { tokensOf, withoutNumbering } from './exact.js'

/** A word or phrase that bears on the answer. Every word does, unless it is known not to. */
export interface Term {
  /** The same for its inflections and equivalents. */
  name: string
  /** The preposition that leads to it. */
  link?: string
}

/** What a question asks, without its manner of asking. */
export interface Gist {
  /** In the order of the active voice. */
  terms: Term[]
  /** Such as "can" and "must", which hold wherever they stand. Sorted. */
  moods: string[]
}

interface Word {
  name: string
  /** Its last token, as it was typed. */
  typed: string
}

interface Phrase {
  name: string
  bases: string[]
}

const setOf = (words: string): Set<string> => new Set(words.trim().split(/\s+/))

const BE = setOf('is are am be been being was were')
const AUXILIARIES = new Set([...BE, ...setOf('do does did will would can could may must have')])
const BEFORE_A_SUBJECT = new Set([...AUXILIARIES, ...setOf('and or if when before after that how')])
const FILLERS = setOf('a an the do does your please currently that this also etc')
const LINKS = new Map(
  Object.entries({
    of: 'of',
    for: 'for',
    to: 'to',
    into: 'to',
    in: 'in',
    on: 'in',
    at: 'in',
    about: 'about',
    regarding: 'about',
  }),
)
const IRREGULAR_PARTICIPLES = setOf(
  'kept held sold sent told written paid given taken made done available',
)
// "Will you sign it?" asks what is done today. "Will you support it?" does not.
const PROMISES = setOf('sign notify provide delete')
// "Are you certified?" is "Do you have a certification?", but "Are you audited?" is not "Do you audit?"
const STATES = setOf('certify insure')
// At either end of a clause these bear on all of it. "Daily backups" are another matter.
const ADVERBS = setOf(
  'regularly annually quarterly monthly weekly daily automatically remote fully',
)
const SUBCLAUSES = setOf('who what when if before after and or')
const MEANS = setOf('process plan policy way control')

const THE_COMPANY =
  /\b(?:(?:the|your) (?:company|organi[sz]ation)|the vendor|(?<=^does )vendor|(?<=does )(?:the|your|this) (?:app|application|product|service|platform|solution)(?= (?:support|offer)\b))(?:(['’]s)\b|\b(?! (?:data|information|risk|management)\b))/gi
const MANNERS: [RegExp, string][] = [
  [
    /(?<=[?.])\s*(?:if (?:so|yes),? )?(?:please )?(?:describe|explain|elaborate|(?:provide|give) details)\W*$/i,
    '',
  ],
  [/\(?\b(?:yes ?\/ ?no|y ?\/ ?n)\b\)?\W*$/i, ''],
  [/^(?:(?:hi|hello|hey|quick question|please|kindly)\b\W*)+/i, ''],
  [
    /^(?:can|could|would) you (?:please )?(?=confirm|describe|explain|list|tell (?:me|us) (?:if|wh|how))/i,
    '',
  ],
  [
    /^(?:confirm|state|indicate|tell (?:me|us)|(?:i|we)(?:['’]d| would)? (?:like|want|need) to know) (?:that|whether|if)\b|^confirm\b/i,
    '',
  ],
  [
    /^(?:describe|explain|state|specify|indicate|list|tell (?:me|us)) (?=(?:how|what|which|who|where|when|why)\b)/i,
    '',
  ],
  [/^(?:describe|explain|state|specify|list)(?= (?:the|your)\b)/i, 'what'],
  [/\b(what|who|where|how|there)['’]?s\b/gi, '$1 is'],
  [/\b(?:cannot|can['’]?t)\b/gi, 'can not'],
  [/^(how|where) can (?=i\b|we\b)/i, '$1 do '],
  [/\bstored ((?:customer )?data)\b/gi, '$1 at rest'],
  [/ \+ /g, ' and '],
  [/\b(?:are|is) you (?:willing|prepared) to\b/gi, 'will you'],
  [/\bUS\b(?=.*[a-z])|\bUS\b(?<=[a-z].*)/g, 'usa'],
]

/** Takes off inflections only. A full stemmer makes one word of "intern", "internal" and "international". */
export function baseOf(token: string): string {
  if (token.length < 4) return token
  const single = token.replace(/(?<=..)ie[sd]$/, 'y').replace(/(?<![sui]|tp|ldap)s$/, '')
  const [, root] = /^(.*[aeiouy].*?)(?:(?<!e)ed|ing)$/.exec(single) ?? []
  if (!root) return single.length > 4 || /xe$/.test(single) ? single.replace(/e$/, '') : single
  if (/..([bgmnprt])\1$/.test(root)) return root.slice(0, -1)
  return /^.?[aeiouy][^wxy]$/.test(root) ? `${root}e` : root
}

// By first token, the longest first.
const PHRASES = new Map<string, Phrase[]>()
for (const group of EQUIVALENTS)
  for (const phrase of group) {
    const bases = tokensOf(phrase).map(baseOf)
    const first = bases[0] ?? ''
    const all = [...(PHRASES.get(first) ?? []), { name: group[0] ?? '', bases }]
    PHRASES.set(
      first,
      all.sort((a, b) => b.bases.length - a.bases.length),
    )
  }

function phraseAt(bases: string[], at: number): Phrase | undefined {
  const fitting = (start: number): Phrase[] =>
    (PHRASES.get(bases[start] ?? '') ?? []).filter((one) =>
      one.bases.every((part, offset) => bases[start + offset] === part),
    )
  // "Our data centre" is not about "our data".
  return fitting(at).find(
    ({ name, bases: { length } }) =>
      length === 1 ||
      !name.endsWith('data') ||
      (fitting(at + length - 1)[0]?.bases.length ?? 1) < 2,
  )
}

function wordsIn(text: string): Word[] {
  const tokens = tokensOf(text)
  const bases = tokens.map(baseOf)
  const words: Word[] = []
  for (let at = 0; at < tokens.length;) {
    const [token = '', base = ''] = [tokens[at], bases[at]]
    const phrase = phraseAt(bases, at)
    const isGrammar = AUXILIARIES.has(token) || FILLERS.has(token) || LINKS.has(token)
    const name = phrase?.name ?? (isGrammar ? token : base)
    at += phrase?.bases.length ?? 1
    // "Single sign-on (SSO)" says it once.
    if (phrase && name === words.at(-1)?.name && text.toLowerCase().includes(`(${token}`)) continue
    words.push({ name, typed: tokens[at - 1] ?? '' })
  }
  return words
}

/** The name that a word or phrase has in a gist. */
export function nameOf(phrase: string): string {
  return wordsIn(phrase)[0]?.name ?? ''
}

export const KINDS = new Set([
  ...setOf('what how who when why'),
  ...['where', 'how often', 'how quickly', 'how long', 'how many'].map(nameOf),
])

const isParticiple = ({ typed }: Word): boolean =>
  /..[^e]ed$|^used$/.test(typed) || IRREGULAR_PARTICIPLES.has(typed)

export function gistOf(text: string): Gist {
  const plain = MANNERS.reduce(
    (rest, [manner, plainly]) => rest.replace(manner, plainly).trim(),
    withoutNumbering(text)
      .replace(/\s+/g, ' ')
      .replace(THE_COMPANY, (_all, owns) => (owns ? 'your' : 'you')),
  )
  const clauses = plain.split(/[?;]|[.!] |,? (?=and (?:is|are|do|does|can|how|what|who)\b)/i)
  const gists = clauses.map((clause) => readClause(wordsIn(clause)))
  // In a question of several parts, it matters which of them has the "must".
  const parts = gists.filter(({ terms, moods }) => terms.length + moods.length > 0)
  return {
    terms: parts.flatMap(({ terms }) => terms),
    moods: parts.flatMap(({ moods }, at) => moods.map((mood) => mood + "'".repeat(at))).sort(),
  }
}

function readClause(words: Word[]): Gist {
  const terms: Term[] = []
  const moods = new Set<string>()
  const has = (name: string): boolean => words.some((word) => word.name === name)
  // Where the clause begins after its question word.
  let front = 0
  let link: string | undefined
  let voice: 'active' | 'passive' | 'turned' = 'active'
  let isOfCompany = false
  let isDoneTo = false as boolean
  let agentAt: number | undefined

  /** A passive verb goes where the active one would be. */
  function place(term: Term, word: Word): void {
    const isVerb = voice === 'passive' && isParticiple(word) && !term.link
    isDoneTo ||= isVerb
    if (isVerb && isOfCompany && !STATES.has(term.name)) moods.add('undergone')
    if (isVerb && !isOfCompany && terms.length > front) {
      terms.splice(front, 0, term)
      voice = 'turned'
    } else terms.push(term)
    link = undefined
  }

  for (const [at, word] of words.entries()) {
    const { name, typed } = word
    const [before = '', next] = [words[at - 1]?.name, words[at + 1]]
    const isOpening = terms.length === front
    const isPerfect = at === front && /^ha(s|ve)$/.test(typed) && name === 'have'
    if (isPerfect || /^(did|was|were|had)$/.test(typed)) moods.add('past')

    if (BE.has(name)) {
      const isMain =
        isOpening || (!isOfCompany && !terms.slice(front).some((one) => SUBCLAUSES.has(one.name)))
      if (voice === 'active' && isMain) voice = 'passive'
    } else if (FILLERS.has(name) || name === 'did' || isPerfect) continue
    else if (
      name === 'to' &&
      moods.has('must') &&
      terms.length <= front + 2 &&
      words.some(isDemand)
    )
      continue
    else if (LINKS.has(name)) link = name === 'to' && MEANS.has(before) ? 'for' : LINKS.get(name)
    else if (name === 'by' && voice !== 'active' && isParticiple(words[at - 1] ?? word))
      agentAt = terms.length
    else if (name === 'you') {
      const isSubject = !before || BEFORE_A_SUBJECT.has(before) || KINDS.has(before)
      if (isSubject) isOfCompany ||= isOpening
      else if (agentAt !== terms.length) place({ name, link }, word)
    } else if (name === 'will' || name === 'would') {
      if (!words.slice(at + 1, at + 3).some((one) => PROMISES.has(one.name))) moods.add('will')
    } else if (name === 'can' || name === 'could') {
      if (next?.name !== 'you' || words[at + 2]?.name !== 'provide') moods.add('can')
    } else if (name === 'must' && (isOpening || !/^(require|mandate)s?$/.test(typed))) {
      // What the company is bound to do is not what it demands.
      moods.add(
        isOfCompany && isOpening && (voice !== 'active' || !isDemand(word)) ? 'bound' : name,
      )
    } else if (name === 'ever' && moods.has('past')) continue
    else if (typed === 'there' && (BE.has(before) || BE.has(next?.name ?? ''))) continue
    else if (name === 'any' && ['have', 'there', 'use'].includes(before)) continue
    else if (name === 'have' || name === 'perform' || name === 'use') {
      const hasOwnSubject = !isOpening && !isOfCompany && voice === 'active' && !moods.has('must')
      if ((hasOwnSubject || needsItsVerb(words)) && typed !== 'place') place({ name, link }, word)
    } else if (
      ADVERBS.has(name) &&
      !has('and') &&
      !has('or') &&
      (!next || (isOpening && isOfCompany) || (voice === 'passive' && isParticiple(next)))
    )
      moods.add(name)
    else {
      place({ name, link }, word)
      if (isOpening && (KINDS.has(name) || name === 'and')) front++
    }
  }
  const [first, second] = words
  // "Who is notified?" and "Who do you notify?" do not ask who notifies.
  if (/^(who|what)$/.test(first?.name ?? '') && (isDoneTo || isOfCompany)) moods.add('object')
  // Nor does "How secure is it?" ask how it is secured.
  if (
    first?.name === 'how' &&
    second &&
    terms[1] &&
    !AUXILIARIES.has(second.name) &&
    second.name !== 'you'
  )
    moods.add('degree')
  // Whoever it is done by is the one who does it.
  if (agentAt !== undefined) {
    const end = terms.findIndex((term, at) => at > agentAt && term.link)
    terms.splice(front, 0, ...terms.splice(agentAt, (end < 0 ? terms.length : end) - agentAt))
  }
  return { terms, moods: [...moods] }
}

/** It is all one whether the company has, runs or uses a firewall, but not with data, or with a right. */
function needsItsVerb(words: Word[]): boolean {
  const isOfMeans = words.some(({ name }) => MEANS.has(name))
  return words.some(
    ({ name }) =>
      /^(can|who)$/.test(name) ||
      (!isOfMeans && /\b(data|phi|access|customer|content)\b/.test(name)),
  )
}

function isDemand({ typed }: Word): boolean {
  return /^(require|mandat|oblig)/.test(typed)
}
