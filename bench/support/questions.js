import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'

const OWN = join(import.meta.dirname, '../questions')

const linesOf = (path) =>
  readFileSync(path, 'utf8')
    .split('\n')
    .filter((line) => line.trim())
const recordsOf = (path) => linesOf(path).map((line) => JSON.parse(line.trim()))
const list = (folder) => (existsSync(folder) ? readdirSync(folder).sort() : [])
const bare = (text) => text.toLowerCase().replace(/[^a-z\d]/g, '')

export const OFF_SUBJECT = linesOf(join(OWN, 'off-subject.txt'))

export function holdsEvidence(texts, { evidence }) {
  return texts.map(bare).some((text) => evidence.some((words) => text.includes(words)))
}

export function folderArgument(path) {
  if (path && existsSync(resolve(process.env.INIT_CWD ?? '.', path)))
    return resolve(process.env.INIT_CWD ?? '.', path)
  console.error('Give the folder of the data. docs/search-quality.md says what it holds.')
  process.exit(1)
}

/** Buyers' questions on each of the data's corpora. `group` is where they come from. */
export function evidenceSets(data) {
  const groups = {
    shared: join(data, 'questions/b2b'),
    tuning: join(OWN, 'tuning'),
    'held-out': join(OWN, 'held-out'),
  }
  return list(join(data, 'corpora')).flatMap((name) => {
    const docs = join(data, 'corpora', name, 'docs')
    // Our own sets give a place in the file, since its words are not ours to copy.
    const wordsOf = ({ text, file, start, length }) =>
      text ? bare(text) : bare(readFileSync(join(docs, file), 'utf8')).slice(start, start + length)
    const questions = Object.entries(groups).flatMap(([group, folder]) => {
      const path = join(folder, `${name}.jsonl`)
      return (existsSync(path) ? recordsOf(path) : []).map(({ question, evidence }) => ({
        group,
        question,
        evidence: evidence.map(wordsOf),
      }))
    })
    return questions.length > 0 ? { name, docs, questions } : []
  })
}

/** The folder, or those in it, with docs/ and a questions.jsonl of `question` and `relevant` ids. */
export function rankingSets(root) {
  return [root, ...list(root).map((name) => join(root, name))]
    .filter((folder) => existsSync(join(folder, 'questions.jsonl')))
    .map((folder) => ({
      name: basename(folder),
      docs: join(folder, 'docs'),
      questions: recordsOf(join(folder, 'questions.jsonl')).map(({ question, relevant }) => ({
        question,
        relevant,
      })),
    }))
}
