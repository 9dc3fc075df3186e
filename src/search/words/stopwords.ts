// Words that shape a question or a sentence, and say nothing of its subject.

const ENGLISH = `a about all also am an and any anybody anyone anything are arent as at be been being but by can
  cannot cant could describe did do does doesnt doing dont during each else ever exactly explain for from get gets
  go going got had happen happens has have having he her here him his how i if im in into is isnt it its ive just
  kind kinds know let like may me might mine much must my no not of on or our ours please really shall she should so
  some somebody someone something sort such tell than that the their them then there these they this those to
  us was we were what whats when where whether which while who whom whose why will with wont would you
  your youre yours`

// Without accents. Those that are also English words or abbreviations are left out.
const OTHERS = [
  'aus bei das dem der ein eine es fur haben ich ihr ihre im ist mein meine meinen oder sie sind und von wann welche wer werden wie wir wird wo zu',
  'avez ce combien dans de du elles et ils la le les mes mon nous ou quand que quel quelle quelles quels qui sont un une vos votre vous',
  'como cual cuales cuando cuanto del donde el en las los mis por quien se su sus una',
  'che dei di dove il miei onde qual quais quando meus sao',
  'een het hoe mijn waar wat welke worden wordt zijn',
  'в ваши вы где и как какие когда кто ли мои на с сколько у что',
]

export const STOPWORDS = new Set([ENGLISH, ...OTHERS].join(' ').split(/\s+/))

export const CHINESE_FUNCTION_WORDS =
  /[你我它他][们們]?|哪[里裡些个個]?|什[么麼]|如何|是否|多久|多少|[的了吗嗎呢在是和您]/u

/** Everyday words that a policy may happen not to use. That does not make them the point of a question. */
export const LIGHT_WORDS = `take make want need put keep kept give handle offer provide support allow able possible
  sure thing stuff way part place work use come find mean say ask still even actually always currently
  good well other one many more out up over after before without through around company app option ability
  special specific specifically easily simply directly frequently usually typically feel`
