import { createHash } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { resolve } from 'node:path'
import type { Core } from '../../core/core.js'
import { AnteroomError } from '../../core/errors.js'
import { packagePath } from '../../core/runtime/package-files.js'
import { decodeText } from '../../core/text/decode.js'

export interface Nda {
  version: string
  text: string
  /** SHA-256 of the text, in hex. */
  hash: string
}

/** Null when none is set. The sample documents come with a sample. */
export async function loadNda({ config: { access, docs }, db }: Core): Promise<Nda | null> {
  const path = access.nda ?? (docs === undefined ? packagePath('templates/sample-nda.txt') : null)
  if (!path) return null
  const refusal = (problem: string): AnteroomError =>
    new AnteroomError(
      'invalid_config',
      `ANTEROOM_NDA (option access.nda) must name a text file, and ${resolve(path)} ${problem}.`,
    )

  const bytes = await readFile(path).catch(() => {
    throw refusal('cannot be read')
  })
  const decoded = decodeText(bytes)
  const text = decoded.text.replaceAll('\u00a0', ' ').trim()
  if (!text) throw refusal('is empty')
  if (decoded.guess === 'unlikely' || text.includes('\0') || text.startsWith('%PDF'))
    throw refusal('is not UTF-8 text')

  const hash = createHash('sha256').update(text).digest('hex')
  await db.nda.createMany({ data: { hash, text }, skipDuplicates: true })
  return { version: access.ndaVersion ?? hash.slice(0, 8), text, hash }
}
