import { readFile } from 'node:fs/promises'
import { resolve } from 'node:path'
import { parseDocument } from 'yaml'
import { z } from 'zod'
import { AnteroomError, messageOf } from '../../core/errors.js'
import { packagePath } from '../../core/runtime/package-files.js'
import { decodeText } from '../../core/text/decode.js'

const MAX_BYTES = 1024 * 1024
const MAX_TOPICS = 1000

const line = z
  .string('must be text')
  .trim()
  .min(1, 'must not be empty')
  .max(500, 'must have at most 500 characters')
const lines = z.preprocess(
  (value) => (typeof value === 'string' ? [value] : value),
  z
    .array(line, 'must be a list of sentences')
    .min(1, 'must have a sentence')
    .max(20, 'must have at most 20 sentences'),
)
const topicList = z
  .array(
    z.strictObject(
      { name: line, questions: lines, statements: lines },
      'must have a name, questions and statements, and nothing else',
    ),
    'must be a list of topics',
  )
  .max(MAX_TOPICS, `must have at most ${MAX_TOPICS} topics`)

/** One subject, in the words of those who ask and in the words of those who write policies. */
export type Topic = z.output<typeof topicList>[number]

/** A file that cannot be used stops the start, as any bad setting does. */
export async function readTopics(path: string): Promise<Topic[]> {
  const problem = (text: string): AnteroomError =>
    new AnteroomError(
      'invalid_config',
      `ANTEROOM_SEARCH_TOPICS (option search.topics) names ${resolve(path)}, ${text}. See docs/search.md.`,
    )
  const bytes = await readFile(path).catch((error: unknown) => {
    throw problem(`which cannot be read (${messageOf(error)})`)
  })
  if (bytes.length > MAX_BYTES) throw problem('which has more than 1 MB')
  const { text, guess } = decodeText(bytes)
  if (guess === 'unlikely') throw problem('whose encoding cannot be told; save it as UTF-8')

  let value: unknown
  try {
    const yaml = parseDocument(text.replaceAll('\u00a0', ' '), { schema: 'failsafe' })
    if (yaml.errors[0]) throw yaml.errors[0]
    value = yaml.toJS()
  } catch (error) {
    throw problem(`which is not valid YAML (${messageOf(error).split(/:?\n/)[0] ?? ''})`)
  }
  const { data, error } = topicList.safeParse(value ?? [])
  if (data) return data
  const { path: [index, field] = [], message = '' } = error.issues[0] ?? {}
  if (index === undefined) throw problem(`which ${message}`)
  throw problem(
    `where ${field ? `the ${String(field)} of ` : ''}topic ${Number(index) + 1} ${message}`,
  )
}

/** The shipped topics and the owner's. One with a name that is there already adds its wordings to that. */
export async function withShippedTopics(own: Topic[]): Promise<Topic[]> {
  const byName = new Map<string, Topic>()
  for (const topic of [
    ...(await readTopics(packagePath('topics/security-reviews.yaml'))),
    ...own,
  ]) {
    const { questions = [], statements = [] } = byName.get(topic.name.toLowerCase()) ?? {}
    byName.set(topic.name.toLowerCase(), {
      name: topic.name,
      questions: [...questions, ...topic.questions],
      statements: [...statements, ...topic.statements],
    })
  }
  return [...byName.values()]
}
