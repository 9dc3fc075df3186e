import { createHash } from 'node:crypto'
import {
  type ApprovedSource,
  type Audience,
  type Passage,
  type StoredDocument,
  strictest,
} from '../document.js'
import { layOut } from '../passages.js'

/** `changed`: the quote still stands, in a passage that is no longer the same. */
export type SourceState = 'current' | 'changed' | 'gone'

type Find = (id: string) => StoredDocument | null | undefined

const hashOf = ({ text }: Passage): string =>
  createHash('sha256').update(text).digest('base64url').slice(0, 16)

export function audienceOf({ visibility, groups, sendToModel }: Audience): Audience {
  return { visibility, groups, sendToModel }
}

export function sourcesOf({ record }: Pick<StoredDocument, 'record'>): ApprovedSource[] {
  return record?.approval?.sources ?? []
}

/** Undefined unless the quote stands in one of the document's passages. */
export function toApprovedSource(
  document: StoredDocument,
  quote: string,
): ApprovedSource | undefined {
  const passage = document.passages.find(({ text }) => text.includes(quote))
  const { id: documentId, title } = document
  return (
    passage && { documentId, title, quote, passageHash: hashOf(passage), ...audienceOf(document) }
  )
}

interface Located {
  state: SourceState
  passage?: Passage
}

const located = new WeakMap<StoredDocument, WeakMap<ApprovedSource, Located>>()

export function locateSource(source: ApprovedSource, find: Find): Located {
  const document = find(source.documentId)
  if (!document) return { state: 'gone' }
  const known = located.get(document) ?? new WeakMap<ApprovedSource, Located>()
  located.set(document, known)
  let found = known.get(source)
  if (!found) {
    const passages = document.passages.filter(({ text }) => text.includes(source.quote))
    const same = passages.find((passage) => hashOf(passage) === source.passageHash)
    found = {
      state: same ? 'current' : passages[0] ? 'changed' : 'gone',
      passage: same ?? passages[0],
    }
    known.set(source, found)
  }
  return found
}

/** Those who belong to all of the audiences. */
export function narrowest(audiences: Audience[]): Audience {
  const visibility = strictest(audiences.map((one) => one.visibility))
  const [first, ...others] = audiences.filter((one) => one.visibility === 'restricted')
  const shared = first?.groups.filter((group) =>
    others.every(({ groups }) => groups.includes(group)),
  )
  return {
    visibility,
    groups: visibility === 'restricted' ? (shared ?? []) : [],
    sendToModel: audiences.every(({ sendToModel }) => sendToModel),
  }
}

const keyOf = (audience: Audience): string => JSON.stringify(audienceOf(audience))

/** No more open than its sources were or are. Its approver can waive only how they were. */
export function audienceInForce(
  own: Audience,
  sources: ApprovedSource[],
  isOpened: boolean,
  find: Find,
): Audience {
  const limits = sources.flatMap((then): Audience[] => {
    const now = find(then.documentId)
    if (!now) return [then]
    if (!isOpened) return [then, now]
    return keyOf(narrowest([then, now])) === keyOf(narrowest([then])) ? [] : [now]
  })
  return narrowest([own, ...limits])
}

const narrowed = new WeakMap<StoredDocument, StoredDocument>()

/** A document as it is served: an entry is held to its sources. The same object while nothing changes. */
export async function heldToSources(entry: StoredDocument, find: Find): Promise<StoredDocument> {
  const sources = sourcesOf(entry)
  if (sources.length === 0) return entry
  const audience = audienceInForce(
    entry,
    sources,
    entry.record?.approval?.openBeyondSources === true,
    find,
  )
  if (keyOf(audience) === keyOf(entry)) return entry
  const known = narrowed.get(entry)
  if (known && keyOf(known) === keyOf(audience)) return known
  const { id, title, url, record, updatedAt, libraryOnly, downloadable, blocks } = entry
  const metadata = { id, title, url, record, updatedAt, libraryOnly, downloadable, listed: false }
  const held = await layOut({ ...metadata, ...audience }, blocks)
  narrowed.set(entry, held)
  return held
}

/** Its words may be wrong by now, or secret, so nobody is given them until it is approved again. */
export function hasLostSource(entry: StoredDocument, find: Find): boolean {
  return sourcesOf(entry).some((source) => locateSource(source, find).state === 'gone')
}
