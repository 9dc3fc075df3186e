import { meaningOf, valuesIn } from './verdicts.js'

/** What a cell for an answer holds. */
export interface Content {
  /** What a person has put there. Empty for a prompt. */
  typed: string
  /** The labels of its check boxes. */
  boxes?: string[]
  /** What a prompt such as "Yes / No" offers. */
  offered?: string[]
  /** Whether it has words of the form that an answer goes below, as "If so, which:". */
  isLabelled?: boolean
}

const BOX = /[☐□☒☑]/g
const MAX_PROMPT_LENGTH = 120
const PROMPT =
  /^(?:click (?:or tap )?(?:here )?to .*|(?:please )?(?:select|choose|pick)(?: (?:one|an? (?:item|option|answer|value|response)|from (?:the )?(?:list|drop.?down)))?|(?:please )?(?:enter|insert|type|add|write|provide) (?:your |an? |the )?(?:answers?|responses?|text|comments?|details?)(?: here)?|(?:your )?(?:answer|response|text|comments?) here|bitte (?:aus)?wählen|wählen sie ein element aus|klicken .* einzugeben)$/i
const IN_BRACKETS =
  /^[[<](?:please|enter|insert|type|select|choose|describe|provide|add|your|vendor|supplier|answer|response|comment)[^\]>]*[\]>]$/i

function isPrompt(text: string): boolean {
  if (/^[\s_.…]*$/.test(text)) return true
  if (text.length > MAX_PROMPT_LENGTH) return false
  return IN_BRACKETS.test(text) || PROMPT.test(text.replace(/^[-–[<( ]+|[-–\]>).…: ]+$/g, ''))
}

const isLabel = (text: string): boolean =>
  text.length <= MAX_PROMPT_LENGTH &&
  /^(?:if|please|comments?|details?|explain|describe|answer|response|notes?)\b[^:\n]*:[\s_.…]*$/i.test(
    text,
  )

export function contentOf(cell: string): Content {
  const text = cell.trim()
  const marks = text.match(BOX)
  if (marks) return withBoxes(text, marks)
  if (isPrompt(text)) return { typed: '' }
  if (isLabel(text)) return { typed: '', isLabelled: true }
  const offered = valuesIn(text)
  const rest = offered.reduce((left, value) => left.replace(value, ''), text)
  return offered.length > 0 && /^(?:[\s/|,()[\]]|or)+$/.test(rest)
    ? { typed: '', offered }
    : { typed: text }
}

function withBoxes(text: string, marks: string[]): Content {
  const pieces = text.split(BOX).map((piece) => piece.trim())
  const labelsLead = meaningOf(pieces[0] ?? '') !== undefined
  const [last = '', ...below] = labelsLead
    ? ['', pieces.at(-1) ?? '']
    : (pieces.at(-1) ?? '').split('\n')
  const boxes = (labelsLead ? pieces.slice(0, -1) : [...pieces.slice(1, -1), last]).map((label) =>
    label.replace(/^[/|,]|[/|,]$/g, '').trim(),
  )
  const ticked = boxes
    .filter((_, at) => '☒☑'.includes(marks[at] ?? '☐'))
    .map((label) => label || '☒')
  const rest = [labelsLead ? '' : (pieces[0] ?? ''), below.join('\n').trim()].filter(
    (one) => !isPrompt(one) && !isLabel(one),
  )
  return { typed: [ticked.join(', '), ...rest].filter(Boolean).join('\n'), boxes }
}

export function withTick(text: string, box: number | undefined): string {
  let at = 0
  return text.replace(BOX, (mark) => (at++ === box ? '☒' : mark))
}
