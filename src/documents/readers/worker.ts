import { parentPort } from 'node:worker_threads'
import { problemOf } from '../document.js'
import { type FileContent, readerFor } from './read-file.js'

export interface Job {
  path: string
  bytes: Uint8Array
}

export type Verdict = { content: FileContent } | { problem: string }

async function work({ path, bytes }: Job): Promise<Verdict> {
  try {
    return { content: await readerFor(path, bytes.length)(Buffer.from(bytes), path) }
  } catch (error) {
    return { problem: problemOf(error) }
  }
}

parentPort?.on(
  'message',
  (job: Job) => void work(job).then((verdict) => parentPort?.postMessage(verdict)),
)
