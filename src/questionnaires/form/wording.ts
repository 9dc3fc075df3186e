const QUESTION_WORD =
  /\b(questions?|fragen?|preguntas?|domand[ae]|vraag|vragen|perguntas?)\b|вопрос|質問|问题|問題|질문/i
const NOT_THE_TEXT =
  /#|\b(id|no|nr|num|number|ref|type|category|group|section|weight|count|total)\b|番号|编号/i
const OPENS_A_QUESTION =
  /^([\dA-Z]{1,4}[.)][\d.]* +)?(do|does|did|is|are|was|were|has|have|can|will|would|what|which|who|where|when|how|why|describe|explain|list|provide|please|confirm|specify)\b/i
const REQUIREMENT_WORD = /\b(requirements?|controls?|statements?|criteri(a|on))\b/i
const ASIDE_WORD =
  /\b(guidance|instructions?|hints?|help|examples?|notes?|comments?|evidence|mappings?)\b/i
const GUIDE_NAME =
  /\b(intro(duction)?|instructions?|guid(e|ance|elines?)|read ?me|cover|welcome|help|how to|faq|examples?|glossary|definitions|legend|mappings?|crosswalk|change ?log|scoring|analyst|reviewers?|anleitung|hinweise)\b/i
const MAX_HEADING_WORDS = 5

const wordCount = (text: string): number => text.trim().split(/\s+/, 20).length

/** Whether a cell reads like the heading of the column with the questions' text. */
export function namesQuestions(cell: string): boolean {
  const text = cell.replaceAll('_', ' ')
  return isLabel(text) && QUESTION_WORD.test(text) && !NOT_THE_TEXT.test(text)
}

/** Some forms list statements to confirm, and ask nothing. */
export function namesRequirements(cell: string): boolean {
  return (
    isLabel(cell) && REQUIREMENT_WORD.test(cell) && !NOT_THE_TEXT.test(cell) && !namesAnAside(cell)
  )
}

/** Advice on answering reads much like a question. */
export function namesAnAside(heading: string): boolean {
  return ASIDE_WORD.test(heading)
}

/** Whether a sheet's name says that it explains the form, or is for whoever judges the answers. */
export function namesAGuide(sheetName: string): boolean {
  return GUIDE_NAME.test(sheetName.replaceAll('_', ' '))
}

export function readsAsQuestion(cell: string): boolean {
  return (
    /[?？]/.test(cell.replace(/https?:\S+/g, '')) ||
    (OPENS_A_QUESTION.test(cell.trim()) && wordCount(cell) > 2)
  )
}

/** A few words that are no sentence, such as a heading. */
export function isLabel(cell: string): boolean {
  return (
    cell.length <= 60 &&
    wordCount(cell) <= MAX_HEADING_WORDS &&
    !readsAsQuestion(cell) &&
    !/[.。]\s*$/.test(cell)
  )
}
