import { AnteroomError } from '../../core/errors.js'
import { characterCount } from '../../core/text.js'

const MIN_PASSWORD_LENGTH = 8
export const MAX_PASSWORD_LENGTH = 128

export function assertStrongPassword(password: string): void {
  const length = characterCount(password)
  const rules: [rule: string, broken: boolean, demand: string][] = [
    ['min_length', length < MIN_PASSWORD_LENGTH, `have at least ${MIN_PASSWORD_LENGTH} characters`],
    ['max_length', length > MAX_PASSWORD_LENGTH, `have at most ${MAX_PASSWORD_LENGTH} characters`],
  ]
  const broken = rules.filter(([, isBroken]) => isBroken)
  if (broken.length === 0) return

  const demands = new Intl.ListFormat('en').format(broken.map(([, , demand]) => demand))
  throw new AnteroomError('weak_password', `The password must ${demands}.`, {
    details: { rules: broken.map(([rule]) => rule) },
  })
}
