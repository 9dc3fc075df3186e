import { AnteroomError } from '../errors.js'

export interface PageRequest {
  /** Default 20, at most 100. */
  first?: number | null
  /** The `endCursor` of the page before. */
  after?: string | null
}

/** An item's cursor is its id. */
export interface Page<T> {
  nodes: T[]
  endCursor: string | null
  hasNextPage: boolean
}

/** The form of the ids, and so of the cursors, that the database makes. */
export const UUID = /^[\da-f-]{36}$/
const MAX_PAGE_SIZE = 100

export async function readPage<T extends { id: string }>(
  { first, after }: PageRequest,
  cursorForm: RegExp,
  load: (take: number, after: string | undefined) => Promise<T[]>,
): Promise<Page<T>> {
  const size = first ?? 20
  if (!Number.isInteger(size) || size < 1 || size > MAX_PAGE_SIZE) {
    throw new AnteroomError('invalid_input', `first must be from 1 to ${MAX_PAGE_SIZE}.`)
  }
  if (after != null && !cursorForm.test(after)) {
    throw new AnteroomError('invalid_input', 'after must be the cursor of an earlier page.')
  }
  const found = await load(size + 1, after ?? undefined)
  const nodes = found.slice(0, size)
  return { nodes, endCursor: nodes.at(-1)?.id ?? null, hasNextPage: found.length > size }
}
