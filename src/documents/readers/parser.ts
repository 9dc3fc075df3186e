import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { AnteroomError, hasCode } from '../../core/errors.js'
import { createMutex } from '../../core/runtime/mutex.js'
import { packagePath } from '../../core/runtime/package-files.js'
import { fromChunks } from '../chunks.js'
import { NoText, UnreadableFile } from '../document.js'
import type { ListReading, ListToRead } from '../records/import-read.js'
import type { ReceiptContent } from '../gated/receipt-pdf.js'
import { type FileContent, readerFor } from './read-file.js'
import type { Job, JobResult } from './worker.js'

/** Reads files. One that could take long goes to a thread, where it cannot stall a request. */
export interface FileParser {
  parse(path: string, load: () => Promise<Buffer>, size: number): Promise<FileContent>
  readList(bytes: Uint8Array, list: ListToRead): Promise<ListReading>
  watermark(pdf: Uint8Array, text: string): Promise<Uint8Array>
  receipt(content: ReceiptContent): Promise<Uint8Array>
  close(): Promise<void>
}

const MAX_QUICK_BYTES = 64 * 1024
const IDLE_MS = 2000

export function isQuick(path: string, size: number): boolean {
  return size <= MAX_QUICK_BYTES && !/\.(pdf|docx|xlsx)$/i.test(path)
}

/** A parser's strings are slices, and the shortest title or link would keep the whole file in memory. */
function detached(content: FileContent): FileContent {
  return JSON.parse(JSON.stringify(content)) as FileContent
}

export function createFileParser(timeoutSeconds = 60): FileParser {
  const withLock = createMutex()
  const closing = new AbortController()
  let worker: Worker | undefined
  let idleTimer: NodeJS.Timeout | undefined

  async function stopWorker(): Promise<void> {
    clearTimeout(idleTimer)
    const stopping = worker?.terminate()
    worker = undefined
    await stopping
  }

  async function inThread(job: Job): Promise<JobResult> {
    closing.signal.throwIfAborted()
    clearTimeout(idleTimer)
    worker ??= new Worker(packagePath('dist/documents/readers/worker.js'), {
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: 1024 },
    }).on('error', () => undefined)
    worker.postMessage(job)

    const timeout = AbortSignal.timeout(Math.ceil(timeoutSeconds * 1000))
    try {
      const [result] = (await once(worker, 'message', {
        signal: AbortSignal.any([timeout, closing.signal]),
      })) as [JobResult]
      idleTimer = setTimeout(() => void stopWorker(), IDLE_MS)
      return result
    } catch (error) {
      await stopWorker()
      if (timeout.aborted) return { problem: `it took more than ${timeoutSeconds} s to read` }
      if (hasCode(error, 'ERR_WORKER_OUT_OF_MEMORY'))
        return { problem: 'it needs more than 1 GB of memory to read' }
      throw error
    }
  }

  return {
    async parse(path, load, size) {
      const read = readerFor(path, size)
      if (isQuick(path, size)) return detached(await read(await load(), path))
      const result = await withLock('thread', async () => inThread({ path, bytes: await load() }))
      if ('problem' in result)
        throw new (result.hasNoText ? NoText : UnreadableFile)(result.problem)
      const [content, chunks = []] = [result.content as FileContent, result.chunks]
      return 'records' in content
        ? { ...content, records: await fromChunks(chunks) }
        : { ...content, blocks: await fromChunks(chunks) }
    },
    async readList(bytes, list) {
      const result = await withLock('thread', () => inThread({ bytes, list }))
      if ('problem' in result) throw new UnreadableFile(result.problem)
      return result.content as ListReading
    },
    async watermark(bytes, text) {
      const result = await withLock('thread', () => inThread({ bytes, watermark: text }))
      if ('problem' in result)
        throw new AnteroomError(
          'conflict',
          'This PDF cannot be watermarked, so it cannot be downloaded.',
          { cause: result.problem },
        )
      return result.content as Uint8Array
    },
    async receipt(receipt) {
      const result = await withLock('thread', () => inThread({ receipt }))
      if ('problem' in result) throw new Error(`A receipt could not be set: ${result.problem}`)
      return result.content as Uint8Array
    },
    async close() {
      closing.abort()
      await stopWorker()
    },
  }
}
