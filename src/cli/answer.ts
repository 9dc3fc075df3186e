import { readFile, rename, stat, writeFile } from 'node:fs/promises'
import { extname, format, parse } from 'node:path'
import { AnteroomError, messageOf } from '../core/errors.js'
import {
  assertSize,
  type QuestionnaireForm,
  type FormOptions,
  openForm,
} from '../questionnaires/form.js'
import { needsPerson, type Reply } from '../questionnaires/replies.js'
import { withTasks } from './connect.js'
import { waitForSearchModel } from './search-model.js'
import { printable, progressLine } from './terminal.js'

interface Flags extends FormOptions {
  output?: string
  as?: string
}

const SAVE_EVERY_MS = 2000

export async function answer(input: string, { as, ...flags }: Flags): Promise<void> {
  const { dir, name, ext } = parse(input)
  const output = flags.output ?? format({ dir, name: `${name}-answered`, ext })
  const form = await openWork(input, output, flags)
  const open = form.questions.filter(({ isDone }) => !isDone)
  const replies = new Map<string, Reply>()
  const done = (): number => form.questions.length - open.length + replies.size
  for (const finding of form.findings) console.error(printable(finding))
  if (done() > 0)
    console.error(`${done()} were done before. To have one asked again, empty its four cells.`)

  let savedAt = Date.now()
  async function save(): Promise<void> {
    // Whole or not at all, whenever the process is killed.
    const draft = `${output}.${process.pid}.tmp`
    await writeFile(draft, await form.fill(replies))
      .then(() => rename(draft, output))
      .catch((error: unknown) => {
        throw new AnteroomError('invalid_input', `${output} cannot be written: ${messageOf(error)}`)
      })
    savedAt = Date.now()
  }
  // Before any token is spent on answers that could not be kept.
  await save()

  const stopped = untilSignal()
  const progress = progressLine()
  await withTasks(async (perform) => {
    try {
      if (open.length > 0) await Promise.race([stopped, waitForSearchModel(perform)])
      for (const { place, text } of open) {
        const reply = await Promise.race([
          stopped,
          perform('answerQuestion', { question: text, as }),
        ])
        replies.set(place, JSON.parse(reply) as Reply)
        progress.show(`${done()} of ${form.questions.length}`)
        if (Date.now() - savedAt > SAVE_EVERY_MS) await save()
      }
    } finally {
      progress.end()
      await save()
      const marked = [...replies.values()].filter(needsPerson).length
      const rest =
        done() < form.questions.length
          ? ` ${form.questions.length - done()} are still open: the same command goes on.`
          : ''
      console.log(
        `Wrote ${output}. This run answered ${replies.size - marked}, and left ${marked} to a person.${rest}`,
      )
    }
  })
}

/** The output of an earlier run is gone on with, so that what was answered or edited there stays. */
async function openWork(
  input: string,
  output: string,
  options: FormOptions,
): Promise<QuestionnaireForm> {
  const [source, target] = await Promise.all(
    [input, output].map((path) => stat(path).catch(() => null)),
  )
  if (!source?.isFile()) throw new AnteroomError('invalid_input', `There is no file ${input}.`)
  assertSize(source.size)
  if (target?.ino === source.ino && target.dev === source.dev)
    throw new AnteroomError('invalid_input', 'The output must be another file than the input.')
  if (extname(output).toLowerCase() !== extname(input).toLowerCase())
    throw new AnteroomError(
      'invalid_input',
      `The output must end in ${extname(input)}, like the input.`,
    )

  const form = await openForm({ name: input, bytes: await readFile(input) }, options)
  if (!target) return form
  const earlier = await readFile(output)
    .then((bytes) => form.continueIn(bytes))
    .catch(() => null)
  if (earlier) return earlier
  throw new AnteroomError(
    'conflict',
    `${output} exists, and does not have these questions. Remove it, or name another.`,
  )
}

function untilSignal(): Promise<never> {
  const stopped = new Promise<never>((_resolve, reject) => {
    for (const signal of ['SIGINT', 'SIGTERM']) {
      process.once(signal, () => {
        reject(new AnteroomError('cancelled', 'The run was stopped.'))
      })
    }
  })
  stopped.catch(() => undefined)
  return stopped
}
