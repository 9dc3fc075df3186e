import { AnteroomError } from '../../core/errors.js'
import { characterCount } from '../../core/text/characters.js'

export interface Profile {
  name?: string | null
  avatarUrl?: string | null
  phone?: string | null
}

/** Checks the optional fields. An omitted one stays omitted, and a blank one becomes null. */
export function readProfile(input: Profile): Profile {
  const name = readLine('name', input.name, 200)
  const avatarUrl = readLine('avatarUrl', input.avatarUrl, 2000)
  const phone = readLine('phone', input.phone, 40)
  // Front ends put this into src and href, where a javascript: URL would run.
  if (avatarUrl && !(/^https?:\/\//i.test(avatarUrl) && URL.canParse(avatarUrl))) {
    throw new AnteroomError('invalid_input', 'avatarUrl must be an http or https URL.')
  }
  return { name, avatarUrl, phone }
}

export function readLine(
  field: string,
  value: string | null | undefined,
  maxLength: number,
): string | null | undefined {
  if (value == null) return value
  const line = value.trim()
  if (characterCount(line) > maxLength) {
    throw new AnteroomError('invalid_input', `${field} can have at most ${maxLength} characters.`)
  }
  if (/[\p{Cc}\p{Cs}]/u.test(line)) {
    throw new AnteroomError('invalid_input', `${field} must be one line, without control codes.`)
  }
  return line || null
}
