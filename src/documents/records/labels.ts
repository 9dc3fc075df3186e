// What the words around a list say: its titles, group rows, footnotes and sheet names.
import { doubtAboutFolder, restrictionsIn } from '../restrictions.js'

const MAX_LABEL_WORDS = 8
const SET_PHRASES =
  /private (limited|ltd|cloud|keys?)|restricted transfers?|confidential computing|internal audits?|secret management/gi
const FORBIDS =
  /\b(not (for |to be |yet )?(public|publish|shar|distribut|external)|(do not|don.t) (publish|share|distribute|disclose)|non-?public|unpublished|hidden|(staff|employees?|members?|admins?|internal( use)?) only)/i

/** Whether a label would close a folder of that name, or has a word that would. */
export function soundsRestricted(label: string): boolean {
  const text = label.slice(0, 500).replaceAll('_', ' ').replace(SET_PHRASES, 'x')
  const words = text.match(/\p{L}+/gu) ?? []
  // In a sentence, "confidential" is as likely to be a promise.
  const telling = words.length > MAX_LABEL_WORDS ? words.slice(0, 2) : words
  return (
    FORBIDS.test(text) ||
    restrictionsIn(text).length > 0 ||
    isRestriction(text) ||
    telling.some((word) => !/^(staff|members?)$/i.test(word) && isRestriction(word))
  )
}

/** Whether a text is a restriction and nothing else. */
export function isRestriction(text: string): boolean {
  return text.length < 40 && doubtAboutFolder(text) !== undefined
}

export function doubtAbout(what: string, label: string): string | undefined {
  return soundsRestricted(label)
    ? `${what} "${label.slice(0, 60)}", but only visibility says who may read it`
    : undefined
}

/** What was once so, or is not yet, must not be listed as if it were. */
export function soundsOutdated(label: string): boolean {
  return /^\W*(former(ly)?|previous(ly)?|past|removed|retired|terminated|ended|cancell?ed|discontinued|decommissioned|off-?boarded|inactive|no longer|not (in use|used|active|yet)|archived?|old|deprecated|proposed|prospective|candidates?|under (evaluation|consideration)|evaluat(ing|ion)|rejected|change ?log|history)\b|\((old|former|removed|archived?)\)/i.test(
    label,
  )
}

export function soundsLikeNote(text: string): boolean {
  return (
    /^([*†‡¹²³©#]|\(\d\)|\[\d\]|\d\) |(notes?|source|version|n\.?b\.?|total)\b ?[:.\d]|(last )?(updated|reviewed|revised|modified)\b|(as of|effective|please) )/i.test(
      text,
    ) || text.split(/\s+/).length > (text.endsWith('.') ? 5 : MAX_LABEL_WORDS)
  )
}

const GROUP_WORDS = new Set(
  `infrastructure support hosting cloud core platform product products service services sub subprocessor
  subprocessors processors vendors providers suppliers affiliates subsidiaries group third party parties other
  others optional additional general customer analytics monitoring payment payments billing communication
  communications marketing sales security privacy legal compliance operations business corporate tools ai and
  specific certifications attestations reports audits standards frameworks contacts current active planned
  public external europe eu eea us usa americas asia apac emea global email storage engineering`.split(
    /\s+/,
  ),
)

export function soundsLikeGroup(text: string): boolean {
  const words = text.toLowerCase().match(/\p{L}+/gu) ?? []
  return text.endsWith(':') || (words.length > 0 && words.every((word) => GROUP_WORDS.has(word)))
}

/** A firm's legal form, or a standard's number. */
export function soundsLikeName(text: string): boolean {
  return /\b(inc|ltd|llc|gmbh|ag|ab|bv|b\.v|sas?|s\.a|plc|corp|limited|pty|oy)\.?$|\p{L} ?\d/iu.test(
    text,
  )
}
