import type { PageContext } from './page-context.js'

/** What we sealed and a browser brought back. Undefined if it is anything else. */
export function unsealReturned(
  { core }: PageContext,
  purpose: string,
  sealed: string,
): string | undefined {
  try {
    return core.keyring.unseal(purpose, sealed)
  } catch {
    return undefined
  }
}
