import { stemmer } from 'stemmer'

// Words that shape a question or a sentence, and say nothing of its subject.
const STOPWORDS = new Set(
  `a about all also am an and any anyone anything are arent as at be been being but by can cannot
  cant could did do does doesnt doing dont during each else ever for from get gets got had happen happens has have having he her
  here him his how i if im in into is isnt it its ive just kind know let like may me might mine much must
  my no not of on or our ours please really shall she should so some someone something such tell than that the their them
  then there these they this those to us was we were what whats when where whether which while who whom
  whose why will with wont would you your youre yours`.split(/\s+/),
)

const WORD = /[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu
const MAX_WORD_LENGTH = 40

/** Lower-case words without accents or apostrophes. */
export function wordsOf(text: string): string[] {
  const folded = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]|(?<=\p{L})['’](?=\p{L})/gu, '')
  return (folded.match(WORD) ?? []).filter((word) => word.length <= MAX_WORD_LENGTH)
}

/** What is indexed and searched for: the Porter stems of the words that carry meaning. */
export function termsOf(text: string): string[] {
  return wordsOf(text)
    .filter((word) => !STOPWORDS.has(word))
    .map(stemmer)
}
