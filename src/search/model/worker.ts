// The process that runs the search model. See embedder.ts for its other end.
import { getPriority, setPriority } from 'node:os'
import { setImmediate as yieldToEventLoop } from 'node:timers/promises'
import { messageOf } from '../../core/errors.js'
import type { Encoder } from './encoder.js'
import type { ModelSpec } from './spec.js'
import { type Encoded, pack } from './vectors.js'

export type WorkerRequest =
  | { type: 'load'; spec: ModelSpec }
  | { type: 'question'; text: string }
  | { type: 'texts'; texts: { text: string; withWords: boolean }[] }

export type WorkerReply = { id: number } & ({ result: unknown } | { problem: string })

type Job = WorkerRequest & { id: number }

const waiting = { questions: [] as Job[], others: [] as Job[] }
// So that a flood of questions slows indexing down, and does not stop it.
const MAX_QUESTIONS_IN_A_ROW = 32
let encoder: Encoder
let isBusy = false

async function resultOf(job: Job): Promise<unknown> {
  if (job.type === 'load') {
    // Imported here, so that a runtime that does not fit this machine is reported like any problem.
    encoder = await (await import('./encoder.js')).openEncoder(job.spec)
    return encoder.isMultilingual
  }
  if (job.type === 'question') return encoder.encode(job.text, { withWords: true })
  const encoded: Encoded[] = []
  for (const { text, withWords } of job.texts) {
    await answerQuestions()
    encoded.push(await encoder.encode(text, { withWords }))
  }
  return pack(encoded)
}

async function perform(job: Job): Promise<void> {
  const { id } = job
  const reply: WorkerReply = await resultOf(job).then(
    (result) => ({ id, result }),
    (error: unknown) => ({ id, problem: messageOf(error) }),
  )
  process.send?.(reply, undefined, undefined, () => undefined)
}

async function answerQuestions(): Promise<void> {
  for (let count = 0; count < MAX_QUESTIONS_IN_A_ROW; count++) {
    // The runtime blocks this thread, so messages arrive only here.
    await yieldToEventLoop()
    const job = waiting.questions.shift()
    if (!job) return
    await perform(job)
  }
}

async function work(): Promise<void> {
  isBusy = true
  for (let job; (job = waiting.others.shift() ?? waiting.questions.shift());) await perform(job)
  isBusy = false
}

process.on('message', (job: Job) => {
  waiting[job.type === 'question' ? 'questions' : 'others'].push(job)
  if (!isBusy) void work()
})
try {
  // On a busy machine, requests go ahead of indexing.
  setPriority(Math.min(19, getPriority() + 7))
} catch {
  // Some sandboxes refuse, and it runs all the same.
}
process.on('disconnect', () => process.exit())
// These reach a whole process group, and the server may still have questions to finish.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined)
