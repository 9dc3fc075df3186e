import type { Passage } from '../../documents/document.js'
import type { ReadableDocuments } from '../../documents/readable.js'
import type { Ranking } from '../../search/search.js'
import { bestPartOf } from '../quotes.js'
import { likelyTokens } from './estimates.js'
import { writeOut } from './prompt.js'
import type { Tool, ToolCall } from './provider.js'
import { type Evidence, toSource } from './sources.js'

export const TOOLS: Tool[] = [
  {
    name: 'search_documents',
    description:
      "Finds passages on a subject. Use the words that a policy would use, in the documents' language.",
    parameters: {
      type: 'object',
      properties: {
        query: { type: 'string' },
        limit: { type: 'integer', description: 'At most 20.' },
      },
      required: ['query'],
    },
  },
  {
    name: 'get_document',
    description: "Reads one document in full, by a source's document id.",
    parameters: { type: 'object', properties: { id: { type: 'string' } }, required: ['id'] },
  },
]

export interface ToolResult {
  /** For the visitor. Null for a call that did nothing. */
  summary: string | null
  /** For the model. */
  note: string
  passages: Evidence[]
}

const MAX_DOCUMENT_TOKENS = 30_000
// A search gives a few long passages, or many short records.
const MAX_SEARCH_TOKENS = 3500
const WHOLE_PASSAGES = 4
const MAX_HITS = 20
const MAX_QUERY_LENGTH = 300

/** As much as one request has room for: the best passages whole, and then the best part of each. */
export function evidenceOf({ passages, matches }: Ranking<Passage>, limit?: number): Evidence[] {
  const evidence = passages.slice(0, limit).map((passage, place): Evidence => {
    const part = place < WHOLE_PASSAGES ? undefined : bestPartOf(passage, matches)
    return { passage, range: part && { start: part.start, end: part.end } }
  })
  return withinTokens(evidence, MAX_SEARCH_TOKENS)
}

/** Returns a function that runs one answer's tool calls, and notices when one comes again. */
export function createToolRunner(
  readable: ReadableDocuments,
): (call: ToolCall) => Promise<ToolResult> {
  const seen = new Set<string>()

  return async ({ name, arguments: json }) => {
    const { query, limit, id } = parseArguments(json)
    const subject = name === 'get_document' ? id : name === 'search_documents' ? query : undefined
    if (typeof subject !== 'string' || !subject.trim()) {
      return nothing(
        'That call was not valid. Use search_documents with a query, or get_document with an id.',
      )
    }
    const count = Math.min(Math.max(Math.floor(Number(limit)) || MAX_HITS, 1), MAX_HITS)
    const signature = JSON.stringify([name, subject.trim().toLowerCase(), count])
    if (seen.has(signature)) {
      return nothing(
        'You have made this same call before, and it would give the same result. Answer from what you have, or try something different.',
      )
    }
    seen.add(signature)
    return name === 'get_document'
      ? readDocument(readable, subject.trim())
      : search(readable, subject, count)
  }
}

async function search(
  readable: ReadableDocuments,
  query: string,
  limit: number,
): Promise<ToolResult> {
  const text = query.slice(0, MAX_QUERY_LENGTH)
  const passages = evidenceOf(await readable.rank({ text }), limit)
  // The model wrote the query, so only its plain words are shown: no link or marker survives.
  const words =
    text
      .match(/[\p{L}\p{M}\p{N}]+/gu)
      ?.join(' ')
      .slice(0, 80) ?? ''
  return {
    summary: `Searching for “${words}”`,
    passages,
    note: passages.length > 0 ? '' : 'Nothing matched.',
  }
}

function readDocument(readable: ReadableDocuments, id: string): ToolResult {
  const document = readable.find(id)
  if (!document)
    return {
      summary: 'Looking for a document',
      passages: [],
      note: 'There is no document with that id.',
    }
  const passages = withinTokens(
    document.passages.map((passage) => ({ passage })),
    MAX_DOCUMENT_TOKENS,
  )
  const note =
    passages.length < document.passages.length
      ? 'The document is cut off here. Use search_documents for the rest.'
      : ''
  return { summary: `Reading ${document.title}`, passages, note }
}

function withinTokens(passages: Evidence[], budget: number): Evidence[] {
  let left = budget
  const end = passages.findIndex(
    (passage) => (left -= likelyTokens(writeOut(toSource(passage, 'S000').source))) < 0,
  )
  return end === -1 ? passages : passages.slice(0, Math.max(end, 1))
}

export function nothing(note: string): ToolResult {
  return { summary: null, passages: [], note }
}

function parseArguments(json: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(json) as object) }
  } catch {
    return {}
  }
}
