import { promisify } from 'node:util'
import { deflate, inflate } from 'node:zlib'
import { createPause } from '../core/runtime/slices.js'
import type { Block } from './document.js'

const CHUNK_LENGTH = 200_000

/** A long list as pieces of JSON. Parsing or cloning it whole would hold the event loop for seconds. */
export async function toChunks(items: unknown[]): Promise<string[]> {
  const pause = createPause()
  const chunks: string[] = []
  let [texts, length] = [[] as string[], 0]
  for (const [index, item] of items.entries()) {
    const text = JSON.stringify(item)
    length += text.length
    texts.push(text)
    if (length < CHUNK_LENGTH && index < items.length - 1) continue
    chunks.push(`[${texts.join()}]`)
    ;[texts, length] = [[], 0]
    await pause()
  }
  return chunks
}

export async function fromChunks<Item>(
  chunks: Iterable<string> | AsyncIterable<string>,
): Promise<Item[]> {
  const pause = createPause()
  const items: Item[] = []
  for await (const chunk of chunks) {
    for (const item of JSON.parse(chunk) as Item[]) items.push(item)
    await pause()
  }
  return items
}

/** The column `blocks`: the list itself, or for a long document its chunks, deflated and in base64. */
export type StoredBlocks = Block[] | { chunks: string[] }

export async function toStoredBlocks(blocks: Block[]): Promise<StoredBlocks> {
  const chunks = await toChunks(blocks)
  if (chunks.length <= 1 && (chunks[0]?.length ?? 0) <= 2 * CHUNK_LENGTH) return blocks
  const deflated: string[] = []
  for (const chunk of chunks) deflated.push((await promisify(deflate)(chunk)).toString('base64'))
  return { chunks: deflated }
}

export async function fromStoredBlocks(stored: StoredBlocks): Promise<Block[]> {
  if (Array.isArray(stored)) return stored
  async function* inflated(chunks: string[]): AsyncGenerator<string> {
    for (const chunk of chunks)
      yield (await promisify(inflate)(Buffer.from(chunk, 'base64'))).toString()
  }
  return fromChunks(inflated(stored.chunks))
}
