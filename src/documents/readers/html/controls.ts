import {
  childOf,
  childrenOf,
  classesOf,
  type Element,
  findAll,
  hasClass,
  setOf,
  textOf,
} from './elements.js'
import { isHidden } from './sight.js'
import { tidy } from './styles.js'

const TEXT_INPUTS = setOf('text email url tel number date datetime-local month week time')
const PROMPT =
  /^[-–—_[(<\s]*((please )?(choose|select)( (an? \w+|one))?|click (or tap )?(here )?to enter [\w ]{1,20})?[-–—_\])>.…:\s]*$/i
const TICK_ICON =
  /^(fa|bi|icon|glyphicon|octicon|lucide|mdi)-(circle-)?(check|checkmark|tick|ok)(-circle|-lg)?(-fill)?$/
const CROSS_ICON =
  /^(fa|bi|icon|glyphicon|octicon|lucide|mdi)-(circle-)?(times|xmark|x|cross|close|remove)(-circle|-lg)?(-fill)?$/

export const box = (isChecked: boolean): string => (isChecked ? '☒' : '☐')

/** Whether a field's text only asks for a value, as "Choose an item." does. */
export const isPrompt = (text: string): boolean => text.length < 60 && PROMPT.test(text)

/** The state of a check box, or the value of a field. Undefined for any other element. */
export function valueOf(one: Element): string | undefined {
  const { name, attributes } = one
  if (name === 'input') {
    const type = attributes.type?.toLowerCase() ?? 'text'
    if (type === 'checkbox' || type === 'radio') return ` ${box('checked' in attributes)} `
    return TEXT_INPUTS.has(type) ? ` ${attributes.value ?? ''} ` : ''
  }
  if (name !== 'select') return undefined
  // A browser shows the first option of a list that was never touched, but nobody chose it.
  const chosen = findAll(one, 'option')
    .filter((option) => 'selected' in option.attributes && option.attributes.value !== '')
    .map((option) => tidy(textOf(option)))
  return ` ${chosen.filter((text) => !isPrompt(text)).join(', ')} `
}

/** The box that a page's styles draw at the start of an element. */
export function drawnBoxOf(one: Element, parent: Element): string | undefined {
  const { role, 'aria-checked': aria, 'data-checked': data } = one.attributes
  if (aria && (role === 'checkbox' || role === 'radio' || role === 'switch'))
    return box(aria === 'true')
  // Notion
  if (hasClass(one, 'checkbox-on')) return box(true)
  if (hasClass(one, 'checkbox-off')) return box(false)
  if (one.name !== 'li') return undefined
  // Confluence
  if ('data-inline-task-id' in one.attributes || hasClass(parent, 'inline-task-list'))
    return box(hasClass(one, 'checked'))
  return data && !childOf(one, 'label') ? box(data === 'true') : undefined
}

/** Markdown's way to write a box. */
export function withTaskBox(opening: string): string {
  return opening.replace(/^\s*\[([ xX])\](?=\s|$)/, (_all, mark: string) => box(mark !== ' '))
}

/** What the icons in a cell without text stand for. */
export function labelsIn(parent: Element): string[] {
  return childrenOf(parent).flatMap((one) => {
    if (isHidden(one) || /^(table|del|s|strike|template|noscript|input)$/.test(one.name)) return []
    const { alt, 'aria-label': aria, title, class: classes = '' } = one.attributes
    const drawn = one.name === 'svg' ? textOf(childOf(one, 'title')) : ''
    const label = [alt, aria, title, drawn]
      .map((text) => tidy(text ?? ''))
      .find((text) => text && !/\.(png|jpe?g|gif|svg|webp)$/i.test(text))
    if (label) return [label]
    if (classes && classesOf(one).some((name) => TICK_ICON.test(name))) return ['✓']
    if (classes && classesOf(one).some((name) => CROSS_ICON.test(name))) return ['✗']
    return labelsIn(one)
  })
}
