import { UnreadableFile } from '../../document.js'

// What may be read in vain or filled in, in characters.
const MAX_WORK = { base: 2_000_000, perCharacter: 20 }

/** A page's source, with ways to look ahead that keep the whole reading linear. */
export class Source {
  private readonly found = new Map<string, { from: number; match: RegExpExecArray | null }>()
  private workLeft: number

  constructor(readonly text: string) {
    this.workLeft = MAX_WORK.base + MAX_WORK.perCharacter * text.length
  }

  /** Takes a sticky pattern. */
  at(pattern: RegExp, position: number): RegExpExecArray | null {
    pattern.lastIndex = position
    return pattern.exec(this.text)
  }

  /** The next match of a global pattern. Many openings may look for one end, so it is remembered. */
  next(pattern: RegExp, from: number): RegExpExecArray | null {
    const last = this.found.get(pattern.source)
    if (last && last.from <= from && (!last.match || last.match.index >= from)) return last.match
    const match = this.at(pattern, from)
    this.found.set(pattern.source, { from, match })
    return match
  }

  spend(characters: number): void {
    if ((this.workLeft -= characters) < 0)
      throw new UnreadableFile('it has too much markup that never ends, or repeats too much')
  }
}

export function endOf(match: RegExpExecArray): number {
  return match.index + match[0].length
}
