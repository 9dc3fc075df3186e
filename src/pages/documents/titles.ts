import type { Listing } from '../../documents/controller.js'
import { termsOf } from '../../search/words/terms.js'

const MAX_OFFERED = 5

/** For documents whose text is not searched, such as locked ones. Only a title can say that one is wanted. */
export function titledLike(text: string, listings: Listing[]): Listing[] {
  const asked = new Set(termsOf(text).filter(({ length }) => length > 2))
  return listings
    .filter(({ title }) => termsOf(title).some((term) => asked.has(term)))
    .slice(0, MAX_OFFERED)
}
