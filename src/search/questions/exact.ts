// "3.", "Q4:", "(b)", "A.1.2" and bullets. "27001:" and "SOC-2:" name the subject, and stay.
const NUMBER = String.raw`(?:q(?:uestion)?\s?|[a-z]\.|#)?\d{1,3}(?:\.\d{1,3})*[a-z]?`
const OPENER = String.raw`(?:do|does|did|is|are|has|have|can|will|how|what|which|who|where|when|describe|please)\b`
const NUMBERING = new RegExp(
  String.raw`^[\s*•▪☐–-]*(?:\(?(?:${NUMBER}|question|[a-z]|[ivx]{2,4})[.:)]+\s+|${NUMBER}[\s.:)–-]+(?=${OPENER}))?`,
  'iu',
)
const TOKEN =
  /(?<![\p{L}\p{N}])-(?=\d)|\d+(?:[.,]\d+)+|\p{N}+|[\p{L}\p{M}]+|[\p{Sm}\p{Sc}\p{So}%#&]/gu

export function withoutNumbering(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(NUMBERING, '')
}

/** Unlike the index's words, these keep accents, decimals and signs: "< 1.5%" is not "> 1 5". */
export function tokensOf(text: string): string[] {
  return (
    text
      .toLowerCase()
      .replaceAll('!=', '≠')
      .replace(/(?<=\p{L})['’`](?=\p{L})|[®©|]/gu, '')
      .match(TOKEN) ?? []
  )
}

/** The same for a question however it is capitalised, punctuated or numbered. */
export function exactKey(text: string): string {
  return tokensOf(withoutNumbering(text)).join(' ')
}
