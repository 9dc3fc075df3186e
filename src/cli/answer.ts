import { constants } from 'node:fs'
import { copyFile, readFile, rename, stat, writeFile } from 'node:fs/promises'
import { extname, format, parse } from 'node:path'
import { AnteroomError, hasCode, messageOf } from '../core/errors.js'
import {
  assertSize,
  type QuestionnaireForm,
  type FormOptions,
  openForm,
} from '../questionnaires/form/form.js'
import { needsPerson, type Reply } from '../questionnaires/replies.js'
import { withTasks } from './connect.js'
import { waitForSearchModel } from './search-model.js'
import { printable, progressLine } from './terminal.js'

interface Flags extends FormOptions {
  output?: string
  as?: string
  clean?: boolean
}

const SAVE_EVERY_MS = 2000

export async function answer(input: string, { as, clean, ...flags }: Flags): Promise<void> {
  const output = flags.output ?? withSuffix(input, clean ? 'clean' : 'answered')
  const { form, from } = await openWork(input, output, { ...flags, clean })
  const open = form.questions.filter(({ isDone }) => !isDone)
  const replies = new Map<string, Reply>()
  const done = (): number => form.questions.length - open.length + replies.size
  for (const finding of form.findings) console.error(printable(finding))
  if (done() > 0)
    console.error(
      `${done()} were done before. To have one asked again, empty its answer and our four cells.`,
    )
  const lost = clean ? form.lostInCleaning() : null
  if (lost && from === output)
    console.error(`Kept ${output} with our four columns as ${await keepCopy(output)}.`)
  for (const warning of lost ?? []) console.error(printable(warning))

  let savedAt = Date.now()
  async function save(): Promise<void> {
    // Whole or not at all, whenever the process is killed.
    const draft = `${output}.${process.pid}.tmp`
    await writeFile(draft, await form.fill(replies, { clean }))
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
      // A bare quote is a lead for the reviewer, and the copy to send has none.
      const marked = [...replies.values()].filter((reply) =>
        clean ? !reply.own : needsPerson(reply),
      ).length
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
  options: Flags,
): Promise<{ form: QuestionnaireForm; from: string }> {
  const working = withSuffix(input, 'answered')
  const [source, target, reviewed] = await Promise.all(
    [input, output, working].map((path) => stat(path).catch(() => null)),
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
  // The copy to send is made from the one that was reviewed.
  const isReviewed = options.clean && reviewed
  if (!target && !isReviewed) return { form, from: input }

  const from = target ? output : working
  const earlier = await readFile(from)
    .then((bytes) => form.continueIn(bytes))
    .catch(() => null)
  if (!earlier)
    throw new AnteroomError(
      'conflict',
      `${from} exists, and does not have these questions. Remove it, or name ${target ? 'another' : 'it as the input'}.`,
    )
  if (isReviewed && target && reviewed.mtimeMs > target.mtimeMs && !earlier.lostInCleaning())
    throw new AnteroomError(
      'conflict',
      `${working} was changed after ${output}, which may have edits of its own. Remove one of them, or name another output.`,
    )
  if (!target) console.error(`Going on from ${working}.`)
  return { form: earlier, from }
}

function withSuffix(path: string, suffix: string): string {
  const { dir, name, ext } = parse(path)
  return format({ dir, name: `${name}-${suffix}`, ext })
}

/** Under a name that no file has yet. */
async function keepCopy(path: string): Promise<string> {
  for (let number = 1; ; number++) {
    const copy = withSuffix(path, number === 1 ? 'with-sources' : `with-sources-${number}`)
    try {
      await copyFile(path, copy, constants.COPYFILE_EXCL)
      return copy
    } catch (error) {
      if (!hasCode(error, 'EEXIST'))
        throw new AnteroomError('invalid_input', `${copy} cannot be written: ${messageOf(error)}`)
    }
  }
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
