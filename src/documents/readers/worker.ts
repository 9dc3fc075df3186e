import { parentPort } from 'node:worker_threads'
import { toChunks } from '../chunks.js'
import { NoText, problemOf } from '../document.js'
import type { ListReading, ListToRead } from '../records/import-read.js'
import type { ReceiptContent } from '../gated/receipt-pdf.js'
import { type FileContent, readerFor } from './read-file.js'

export type Job =
  | ({ bytes: Uint8Array } & ({ path: string } | { watermark: string } | { list: ListToRead }))
  | { receipt: ReceiptContent }

/** A file's blocks or records are left out of its content, and follow in chunks. */
export type JobResult =
  | { content: FileContent | Uint8Array | ListReading; chunks?: string[] }
  | { problem: string; hasNoText?: boolean }

async function work(job: Job): Promise<JobResult> {
  try {
    if ('receipt' in job) {
      const { setReceipt } = await import('../gated/receipt-pdf.js')
      return { content: await setReceipt(job.receipt) }
    }
    const { bytes } = job
    if ('path' in job) {
      const content = await readerFor(job.path, bytes.length)(Buffer.from(bytes), job.path)
      const items = 'records' in content ? content.records : content.blocks
      return { content, chunks: await toChunks(items.splice(0)) }
    }
    if ('list' in job)
      return {
        content: await (await import('../records/import-read.js')).readList(bytes, job.list),
      }
    const { watermark } = await import('../gated/watermark.js')
    return { content: await watermark(bytes, job.watermark) }
  } catch (error) {
    return { problem: problemOf(error), hasNoText: error instanceof NoText }
  }
}

parentPort?.on(
  'message',
  (job: Job) => void work(job).then((result) => parentPort?.postMessage(result)),
)
