import { createHash, randomUUID } from 'node:crypto'
import { mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { messageOf } from '../../core/errors.js'
import type { Log } from '../../core/observability/log.js'
import type { ModelInput } from '../model/embedder.js'
import { type Embedding, unpack } from '../model/vectors.js'

/** Vectors on disk, a file for each model and content. Any file may go at any time. */
export interface VectorCache {
  read(model: string, key: string): Promise<Embedding[] | null>
  /** Resolves to what `read` would. */
  write(model: string, key: string, packed: Uint8Array): Promise<Embedding[]>
  /** Deletes all else, also what other models have left. */
  keepOnly(keys: Pick<Set<string>, 'has'>): Promise<void>
}

export function keyOf(inputs: ModelInput[]): string {
  return createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 32)
}

export function openVectorCache(folder: string, log: Log): VectorCache {
  // What the disk would not take.
  const inMemory = new Map<string, Uint8Array>()
  const list = (path: string): Promise<string[]> => readdir(path).catch(() => [])

  return {
    async read(model, key) {
      const packed =
        inMemory.get(`${key}.${model}`) ??
        (await readFile(join(folder, model, key)).catch(() => null))
      return packed && unpack(packed)
    },

    async write(model, key, packed) {
      const path = join(folder, model, key)
      const draft = `${path}.${randomUUID()}`
      try {
        // Much of a text can be told from its vectors, so they are as private as the database.
        await mkdir(dirname(path), { recursive: true, mode: 0o700 })
        await writeFile(draft, packed, { mode: 0o600 })
        await rename(draft, path)
      } catch (error) {
        if (inMemory.size === 0)
          log.warn(
            `Vectors cannot be written to ${folder}, so they are kept in memory and made again at the next start: ${messageOf(error)}`,
          )
        inMemory.set(`${key}.${model}`, packed)
        await rm(draft, { force: true }).catch(() => undefined)
      }
      return unpack(packed) ?? []
    },

    async keepOnly(keys) {
      const isStale = (name: string): boolean => !keys.has(name.split('.')[0] ?? '')
      for (const name of inMemory.keys()) if (isStale(name)) inMemory.delete(name)
      for (const model of await list(folder))
        for (const name of (await list(join(folder, model))).filter(isStale))
          await rm(join(folder, model, name), { force: true })
    },
  }
}
