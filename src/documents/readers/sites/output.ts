import { UnreadableFile } from '../../document.js'

const MAX_DEPTH = 200

/** A component, shortcode or admonition that has been opened. */
export interface Container {
  name: string
  isBlock?: boolean
  hides?: boolean
  /** It has no closing mark, and ends with the lines that are indented below it. */
  endsByIndent?: boolean
  onClose?: () => void
  isTab?: boolean
  /** Of a set of tabs: the labels, in order, each with the value that names it. */
  tabs?: { value?: string; label?: string }[]
  /** Of a condition: whether one of its branches has been shown. Undefined if that is not known. */
  isSettled?: boolean
}

interface Open extends Container {
  /** The indentation of its opening line in the source, and in the output. */
  indent: number
  margin: number
  /** How much to take from the lines inside it, which the first of them decides. */
  excess?: number
}

/** Builds plain Markdown. What a container indents is moved back, so that lists and tables read. */
export class Output {
  /** Whether nothing has been written on this line yet. */
  isFresh = true
  private readonly parts: string[] = []
  private readonly open: Open[] = []
  private hiding = 0
  private space = ''
  private indent = 0
  private margin = 0
  private followsTag = false

  get isHidden(): boolean {
    return this.hiding > 0
  }

  /** Grows whenever something is written. */
  get size(): number {
    return this.parts.length
  }

  /** Takes text of the source, with its lines' indentation. */
  copy(text: string): void {
    if (this.isHidden) return
    for (const [index, line] of text.split('\n').entries()) {
      if (index > 0) {
        // In code, even a blank line's spaces are kept.
        this.parts.push(this.isFresh && this.open.length === 0 ? `${this.space}\n` : '\n')
        this.isFresh = true
        this.followsTag = false
        this.space = ''
      }
      const start = this.isFresh ? line.search(/[^ \t]|$/) : 0
      this.space += line.slice(0, start)
      this.write(line.slice(start))
    }
  }

  write(text: string): void {
    if (this.isHidden || !text) return
    if (this.isFresh) {
      this.measure()
      this.parts.push(this.margin === this.indent ? this.space : ' '.repeat(this.margin))
      // In <td>- 5</td>, no list starts.
      if (this.followsTag && /^[-+*>#\d]/.test(text)) this.parts.push('<span></span>')
    }
    this.parts.push(text)
    this.isFresh = false
  }

  /** Ends the paragraph, and writes `text` as a block of its own. */
  block(text = ''): void {
    if (this.isHidden) return
    if (this.isFresh) this.measure()
    this.parts.push(text ? `\n\n${' '.repeat(this.margin)}${text}\n\n` : '\n\n')
    this.space = ' '.repeat(this.indent)
    this.isFresh = this.followsTag = true
  }

  /** A tab's title heads its text, since that may hold only for one plan or region. */
  tabHeading(title: string): string {
    return `<h${this.tabLevel}>${title}</h${this.tabLevel}>`
  }

  private get tabLevel(): number {
    return this.open.some(({ isTab }) => isTab) ? 6 : 5
  }

  private get tabEnd(): string {
    return `<hr data-ends-section="${this.tabLevel}">`
  }

  /** Forgets the indentation of a line that had only markup. */
  dropLine(): void {
    this.space = ''
  }

  enter(container: Container): void {
    if (this.open.length >= MAX_DEPTH)
      throw new UnreadableFile(`its markup is nested more than ${MAX_DEPTH} deep`)
    if (this.isFresh && !this.isHidden) this.measure()
    const excess = container.isBlock ? undefined : (this.open.at(-1)?.excess ?? 0)
    this.open.push({ ...container, indent: this.indent, margin: this.margin, excess })
    if (container.hides) this.hiding++
  }

  /** Also closes what was left open inside it, unless that hides its content. */
  leave(name: string): void {
    const index = this.open.findLastIndex((one) => one.name === name)
    if (index < 0) return
    const [closed, ...inner] = this.open.splice(index)
    this.open.push(...inner.filter(({ hides }) => hides))
    if (closed?.hides) this.hiding--
    closed?.onClose?.()
    if (closed?.isTab) this.block(this.tabEnd)
  }

  innermost(matches: (container: Container) => boolean): Container | undefined {
    return this.open.findLast(matches)
  }

  toString(): string {
    return this.parts.join('')
  }

  private measure(): void {
    // Deeper than this, indentation means nothing, and each block would repeat it.
    this.indent = Math.min(this.space.slice(0, 200).replaceAll('\t', '    ').length, 200)
    let inner = this.open.at(-1)
    while (inner?.endsByIndent && this.indent <= inner.indent && !this.followsTag) {
      this.open.pop()
      this.parts.push(inner.isTab ? `\n${' '.repeat(inner.margin)}${this.tabEnd}\n\n` : '\n')
      inner = this.open.at(-1)
    }
    if (inner && !this.followsTag) inner.excess ??= Math.max(this.indent - inner.margin, 0)
    const margin = inner?.excess === undefined ? inner?.margin : this.indent - inner.excess
    this.margin = Math.max(margin ?? this.indent, Math.min(inner?.margin ?? 0, this.indent))
  }
}
