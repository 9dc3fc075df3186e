import { childrenOf, classesOf, type Element, element, findAll, textOf } from './elements.js'

// The classes by which the common CSS frameworks hide an element, and those that show it again.
const HIDING_CLASSES = ['.hidden', '.d-none', '.is-hidden']
const SHOWN_WHEN_WIDE = /^((sm|md|lg|xl):(block|flex|grid|inline|table)|d-(sm|md|lg|xl)-(?!none))/
const EFFECTS: [pattern: RegExp, declaration: string][] = [
  [/display\s*:\s*none/i, 'display:none'],
  [/visibility\s*:\s*hidden/i, 'visibility:hidden'],
  [/text-decoration(-line)?\s*:[^;:]*line-through/i, 'text-decoration:line-through'],
  [/(?<![\w-])font-weight\s*:\s*(bold|[6-9]00)/i, 'font-weight:bold'],
  [/(?<![\w-])font-style\s*:\s*italic/i, 'font-style:italic'],
]
const FILL = /background(-color)?\s*:[^;:]{1,40}/i

/** Writes what the page's plain rules, such as those for ".draft", do to each element into it. */
export function applyStyles(root: Element): void {
  const rules = rulesOf(findAll(root, 'style').map(textOf).join('\n'))

  function apply(one: Element): void {
    for (const child of childrenOf(one)) apply(child)
    const { name, attributes } = one
    if (!attributes.class && !attributes.id && !attributes.style) return
    const classes = classesOf(one)
    const selectors = [`#${attributes.id ?? ''}`, ...classes.map((word) => `.${word}`)]
    let style = attributes.style ?? ''
    for (const selector of selectors)
      for (const rule of [rules.get(selector), rules.get(name + selector)])
        for (const declaration of rule?.values() ?? []) style += `;${declaration}`
    const isShown = classes.some((word) => SHOWN_WHEN_WIDE.test(word))
    if (!isShown && selectors.some((word) => HIDING_CLASSES.includes(word)))
      style += ';display:none'
    if (!style) return
    attributes.style = style
    if (!/^(span|font|p|td)$/.test(name)) return
    const [isBold, isItalic] = EFFECTS.slice(-2).map(([pattern]) => pattern.test(style))
    if (isBold) one.children = [element('b', one.children)]
    if (isItalic) one.children = [element('i', one.children)]
  }
  apply(root)
}

/** Only rules that hold on every screen, for a class or an id with or without a tag. */
function rulesOf(css: string): Map<string, Map<RegExp, string>> {
  const rules = new Map<string, Map<RegExp, string>>()
  const unconditional = css
    .replace(/\/\*[^]*?(\*\/|$)/g, '')
    .replace(/<!--|-->/g, '')
    .replace(/@media[^{@]*\{([^{}]*\{[^{}]*\})*[^{}]*\}/g, '')
  for (const rule of unconditional.split('}')) {
    const [selectors = '', body = ''] = rule.split('{', 2)
    const effects = EFFECTS.filter(([pattern]) => pattern.test(body))
    const fill = FILL.exec(body)?.[0]
    if (fill) effects.push([FILL, fill])
    if (effects.length === 0) continue
    for (const written of selectors.slice(selectors.lastIndexOf(';') + 1).split(',')) {
      const selector = written.trim()
      if (/^[a-z\d]*[.#][\w-]+$/.test(selector))
        rules.set(selector, new Map([...(rules.get(selector) ?? []), ...effects]))
    }
  }
  // Notion strikes out the tasks that are done, which stay true.
  rules.delete('.to-do-children-checked')
  return rules
}
