import { box, isPrompt } from '../html/controls.js'
import { childOf, childrenOf, type Element, find } from '../html/elements.js'
import { isOn, isTrue, valueIn } from './styles.js'

/** A field that is open. Its instruction comes first, and then the result that Word last showed. */
export interface Field {
  instruction: string
  form?: Element
  hasResult: boolean
  /** Whether this field, or one around it, keeps text from showing here. */
  hides: boolean
  href?: string
}

/** What a form field shows in the place of a result: a box, or the chosen entry of a list. */
export function valueOfForm(form: Element | undefined): string | undefined {
  const check = childOf(form, 'checkBox')
  if (check) return ` ${box(isOn([check], childOf(check, 'checked') ? 'checked' : 'default'))} `
  const list = childOf(form, 'ddList')
  if (!list) return undefined
  const at = Number(valueIn(list, 'result') ?? valueIn(list, 'default') ?? 0)
  const chosen = childrenOf(list, 'listEntry')[at]?.attributes.val ?? ''
  return isPrompt(chosen) ? '' : chosen
}

export function hrefOfField(instruction: string): string | undefined {
  if (!/^\s*HYPERLINK\b/i.test(instruction)) return undefined
  const address = /^\s*HYPERLINK\s+(?:"([^"]*)"|([^\s\\]\S*))/i.exec(instruction)
  return hrefOf(address?.[1] ?? address?.[2], /\\l\s+"([^"]*)"/.exec(instruction)?.[1])
}

export function hrefOf(address = '', bookmark?: string): string {
  return bookmark ? `${address}#${bookmark}` : address
}

/** The state of a content control that is a check box, whichever characters it draws. */
export function boxOfControl(properties: Element | undefined): string | undefined {
  const check = childOf(properties, 'checkbox')
  return check && ` ${box(isOn([check], 'checked'))} `
}

/** The entry of a drop-down that has no text of its own. */
export function choiceOf(properties: Element | undefined): string | undefined {
  const list = childOf(properties, 'dropDownList') ?? childOf(properties, 'comboBox')
  const value = list?.attributes.lastValue
  const entry = find(list, ({ attributes }) => value !== undefined && attributes.value === value)
  return entry?.attributes.displayText
}

export function isUnfilled(properties: Element | undefined): boolean {
  const flag = childOf(properties, 'showingPlcHdr')
  return flag !== undefined && isTrue(flag.attributes.val)
}
