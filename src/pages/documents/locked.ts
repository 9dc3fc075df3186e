import type { Listing } from '../../documents/controller.js'
import { termsOf } from '../../search/words/terms.js'

const MAX_OFFERED = 5

/** A locked document's text is never searched, so only its title can say that it is wanted. */
export function lockedAbout(text: string, listings: Listing[]): Listing[] {
  const asked = new Set(termsOf(text).filter(({ length }) => length > 2))
  return listings
    .filter(({ locked, title }) => locked && termsOf(title).some((term) => asked.has(term)))
    .slice(0, MAX_OFFERED)
}
