import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join, resolve } from 'node:path'
import { createAnteroom } from '../dist/index.js'

/**
 * Yields a server and its labelled questions for the folder on the command line, or for each of its
 * subfolders. Such a folder holds docs/ and questions.jsonl, with `question` and the `relevant` ids.
 */
export async function* labelledSets() {
  const root = resolve(process.env.INIT_CWD ?? '.', process.argv[2] ?? '')
  const candidates = existsSync(root)
    ? [root, ...readdirSync(root).map((name) => join(root, name))]
    : []
  const folders = candidates.filter((folder) => existsSync(join(folder, 'questions.jsonl')))
  if (folders.length === 0) {
    console.error(
      `Give a folder with docs/ and questions.jsonl, or a folder of such. ${root} is neither.`,
    )
    process.exit(1)
  }

  const dataDir = mkdtempSync(join(tmpdir(), 'anteroom-bench-'))
  for (const folder of folders) {
    const lines = readFileSync(join(folder, 'questions.jsonl'), 'utf8')
      .split('\n')
      .filter((line) => line.trim())
    const app = await createAnteroom({
      dataDir,
      docs: join(folder, 'docs'),
      log: { level: 'warn' },
    })
    yield { name: basename(folder), app, questions: lines.map((line) => JSON.parse(line.trim())) }
    await app.close()
  }
  rmSync(dataDir, { recursive: true })
}
