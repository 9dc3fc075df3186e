// Hugo's shortcodes, the tags of Liquid, GitBook and Markdoc, and placeholders.
import { escape, omit, type Page, type Rule, skip, writeText } from './page.js'
import { endOf } from './source.js'
import { firstText, isClosed, openTag, type Tag } from './tags.js'
import { asText, asTruth, lookUp } from './values.js'

const ARGUMENT = /(?:([\w-]{1,40})\s?=\s?)?(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|`([^`]*)`|([^\s"]+))/g
const MAX_TAG_LENGTH = 5000
const CONDITION = /^(if|ifversion|unless|case|for|tablerow)$/
const SILENT = /^(assign|set|liquid|break|continue|increment|decrement|cycle|load|extends|end\w*)$/

export const readPlaceholder: Rule = (page, start) => {
  const match = page.source.at(/\{\{\{?-?([^{}\n]{1,200}?)-?\}\}\}?/y, start)
  if (!match) return undefined
  const name = match[1]?.trim() ?? ''
  const path = /^["']([^"']*)["']\s*\|\s*(relative_url|absolute_url|url|relURL)$/.exec(name)?.[1]
  writeText(page, path ?? asText(lookUp(name, page)) ?? match[0])
  return endOf(match)
}

export const readShortcode: Rule = (page, start) => {
  const found = readTag(page, start, /\{\{[<%]\s*(\/?)\s*([\w./-]*\w)/y, /[>%]\}\}/g)
  if (!found) return undefined
  const { tag, end, closes } = found
  const argument = tag.positional[0] ?? firstText(tag, ['path', 'name']) ?? ''
  if (closes) page.output.leave(tag.name)
  else if (/^(rel)?ref$/.test(tag.name)) writeText(page, argument)
  else if (tag.name === 'param')
    writeText(page, asText(lookUp(`page.${argument}`, page)) ?? `{{ ${argument} }}`)
  else if (/^(highlight|mermaid)$/.test(tag.name))
    return readCode(page, end, /\{\{[<%] ?\/ ?(highlight|mermaid) ?[>%]\}\}/g)
  else openTag(page, { ...tag, hasContent: tag.hasContent || tag.name === 'comment' })
  return end
}

export const readTemplateTag: Rule = (page, start) => {
  const { source, output } = page
  const found = readTag(page, start, /\{%-?\s*(\/|end(?=\w))?([$#.]?[\w.-]*\w|#)/y, /-?%\}/g)
  if (!found) return undefined
  const { tag, end, closes, rest } = found
  const { name } = tag
  if (closes) output.leave(name === 'ifversion' ? 'if' : name)
  else if (name === 'data') writeText(page, source.text.slice(start, end))
  else if (name.startsWith('$'))
    writeText(page, asText(lookUp(name, page)) ?? `{{ ${name.slice(1)} }}`)
  else if (name === 'link' && !tag.hasContent) writeText(page, rest)
  else if (name === 'post_url') writeText(page, rest)
  else if (name === 'highlight') return readCode(page, end, /\{%-? ?endhighlight ?-?%\}/g)
  else if (name === 'raw') return readRaw(page, end)
  else if (/^(else|elsif|elif)$/.test(name)) enterBranch(page, name === 'else' ? rest : undefined)
  else if (CONDITION.test(name)) enterCondition(page, name, rest)
  else if (name === 'capture' || name === 'macro') output.enter({ name, hides: true })
  else if (/^#./.test(name)) output.write(`{${name}}`)
  else if (/^(assign|set)$/.test(name)) {
    const [, constant, text, number] = /^(\w+) ?= ?(?:["']([^"']*)["']|([\d.]+))$/.exec(rest) ?? []
    if (constant && !output.isHidden) page.constants.set(constant, text ?? number)
  } else if (!/^[#.]/.test(name) && !SILENT.test(name) && !rest.startsWith('=')) {
    openTag(page, tag)
    return end
  }
  return closes && !CONDITION.test(name) ? end : skip(page, end)
}

function readTag(
  page: Page,
  start: number,
  opening: RegExp,
  closing: RegExp,
): { tag: Tag; end: number; closes: boolean; rest: string } | undefined {
  const { source } = page
  const head = source.at(opening, start)
  const tail = head && source.next(closing, endOf(head))
  if (!head || !tail || tail.index - start > MAX_TAG_LENGTH) return undefined
  const [, slash, name = ''] = head
  const inside = source.text.slice(endOf(head), tail.index).trim()
  // One that lacks its end must not swallow the start of a comment.
  if (/\{%|\{\{</.test(inside)) return undefined
  const rest = inside.replace(/(?<![^\s"'])\/$/, '').trim()
  const end = endOf(tail)
  const tag: Tag = {
    name,
    attributes: new Map(),
    positional: [],
    hasContent: rest === inside && isClosed(page, name),
    endsLine: source.at(/[ \t]*(\n|$)/y, end) !== null,
  }
  for (const [, key, double, single, raw, bare] of rest.matchAll(ARGUMENT)) {
    const value = double?.replace(/\\(["\\])/g, '$1') ?? single ?? raw ?? bare ?? ''
    if (key) tag.attributes.set(key.toLowerCase(), value)
    else tag.positional.push(value)
  }
  return { tag, end, closes: Boolean(slash), rest }
}

function enterCondition(page: Page, name: string, condition: string): void {
  const given = /^(if|unless)$/.test(name)
    ? asTruth(lookUp(condition, page) ?? condition)
    : undefined
  const truth = given === undefined ? undefined : given === (name === 'if')
  if (truth === undefined) omit(page, 'condition')
  page.output.enter({ name: name === 'ifversion' ? 'if' : name, hides: !truth, isSettled: truth })
}

/** Only a plain "else" is known to apply, and only after a condition that is known to be false. */
function enterBranch(page: Page, condition: string | undefined): void {
  const current = page.output.innermost(({ name }) => CONDITION.test(name))
  if (current?.isSettled === undefined) return
  const { name, isSettled } = current
  page.output.leave(name)
  if (isSettled) page.output.enter({ name, hides: true, isSettled })
  else enterCondition(page, name, condition === '' ? String(name === 'if') : '')
}

function readCode({ source, output }: Page, start: number, closing: RegExp): number {
  const tail = source.next(closing, start)
  if (!tail) return start
  output.block(`<pre>${escape(source.text.slice(start, tail.index))}</pre>`)
  return endOf(tail)
}

function readRaw({ source, output }: Page, start: number): number {
  const tail = source.next(/\{%-? ?endraw ?-?%\}/g, start)
  if (!tail) return start
  output.copy(source.text.slice(start, tail.index))
  return endOf(tail)
}
