import type { Block } from '../document.js'
import { tidy } from './html.js'

const BULLET = /^[-*•–] /
const NUMBERED = /^\d+(\.\d+)*[.)]? /
const UNDERLINE = /^([=\-_*])\1{2,}$/
// A line at least this long that does not end its sentence was wrapped by an editor.
const WRAPPED_LENGTH = 50

export function readPlainText(source: string): Block[] {
  const lines = source.split('\n').map(tidy)
  const blocks: Block[] = []

  lines.forEach((line, index) => {
    if (!line || UNDERLINE.test(line)) return
    const [before = '', after = ''] = [lines[index - 1], lines[index + 1]]
    const level = before ? 0 : headingLevel(line, after)
    const last = blocks.at(-1)

    if (level > 0) blocks.push({ kind: 'heading', level, text: line.replace(/^#+ /, '') })
    else if (BULLET.test(line)) blocks.push({ kind: 'item', text: line.slice(2) })
    else if (last && last.kind !== 'heading' && continues(before, line)) last.text += ` ${line}`
    else blocks.push({ kind: 'paragraph', text: line })
  })
  return blocks
}

function continues(before: string, line: string): boolean {
  if (!before || /^\d+[.)] /.test(line)) return false
  return /^\p{Ll}/u.test(line) || (before.length >= WRAPPED_LENGTH && !/[.!?:]$/.test(before))
}

/** Text files have no markup, so this goes by how people type headings. Zero is no heading. */
function headingLevel(line: string, after: string): number {
  if (UNDERLINE.test(after)) return after.startsWith('=') ? 1 : 2
  const hashes = /^(#{1,6}) /.exec(line)?.[1]
  if (hashes) return hashes.length
  if (line.length > 60 || /[.,;!]$|: /.test(line) || BULLET.test(line)) return 0
  const inCapitals = /\p{Lu}{3}/u.test(line) && !/\p{Ll}/u.test(line)
  return inCapitals || (NUMBERED.test(line) && !after) ? 2 : 0
}
