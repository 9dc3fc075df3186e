import { AnteroomError } from '../core/errors.js'

const MAX_VALUES = 50_000

/**
 * Parsing and validating take time for each value, and a megabyte has room for half a million. So
 * they are counted first, by the commas and opening brackets outside strings.
 */
export function assertFewValues(json: string): void {
  let values = 0
  let inString = false
  for (let at = 0; at < json.length; at++) {
    const character = json[at]
    if (character === '"') inString = !inString
    else if (inString) at += character === '\\' ? 1 : 0
    else if ((character === ',' || character === '[' || character === '{') && ++values > MAX_VALUES)
      throw new AnteroomError('invalid_input', `A JSON body can have at most ${MAX_VALUES} values.`)
  }
}
