import { parentPort } from 'node:worker_threads'
import { problemOf } from '../document.js'
import { type FileContent, readerFor } from './read-file.js'

export type Job = { bytes: Uint8Array } & ({ path: string } | { watermark: string })

export type JobResult = { content: FileContent | Uint8Array } | { problem: string }

async function work({ bytes, ...job }: Job): Promise<JobResult> {
  try {
    if ('path' in job)
      return { content: await readerFor(job.path, bytes.length)(Buffer.from(bytes), job.path) }
    const { watermark } = await import('../gated/watermark.js')
    return { content: await watermark(bytes, job.watermark) }
  } catch (error) {
    return { problem: problemOf(error) }
  }
}

parentPort?.on(
  'message',
  (job: Job) => void work(job).then((verdict) => parentPort?.postMessage(verdict)),
)
