import type { Caller } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import { AnteroomError } from '../../core/errors.js'
import { DAY_SECONDS, secondsFromNow } from '../../core/runtime/clock.js'
import { characterCount } from '../../core/text/characters.js'
import { readLine } from '../../identity/accounts/profile.js'
import type { NamedFile } from '../controller.js'
import { problemOf, UnreadableFile } from '../document.js'
import type { FileParser } from '../readers/parser.js'
import type { Ndas } from './nda.js'
import { hashOf, type NdaReading, readNdaFile } from './nda-text.js'

export interface NdaVersion {
  id: string
  version: string
  hash: string
  filename: string | null
  /** What the reader left out of the file, or doubts. */
  warnings: string[]
  isDraft: boolean
  isCurrent: boolean
  /** Once it is no draft, when it first came into force. */
  createdAt: Date
  /** How many people accepted it themselves. */
  acceptances: number
}

/** A text or a file. */
export interface NdaInput {
  text?: string | null
  file?: NamedFile | null
  /** Default: today's date. */
  version?: string | null
}

export interface NdaVersions {
  /** Newest first, without drafts. */
  list(): Promise<NdaVersion[]>
  find(id: string): Promise<NdaVersion>
  textOf(hash: string): Promise<string>
  fileOf(id: string): Promise<NamedFile>
  currentFile(): Promise<NamedFile>
  /** Reads it, so that its text can be checked. Nobody is asked to accept a draft. */
  draft(input: NdaInput): Promise<NdaVersion>
  /** Puts a draft, or an earlier version, in force. */
  publish(id: string, caller: Caller): Promise<NdaVersion>
}

const MAX_CHARACTERS = 200_000
const MAX_FILE_BYTES = 10 * 1024 * 1024
const WITHOUT_FILE = { source: true } as const

export function createNdaVersions(
  { db, hooks, settings }: Core,
  { ndas, parser }: { ndas: Ndas; parser: FileParser },
): NdaVersions {
  async function load(where: { id: string } | { isDraft: false }): Promise<NdaVersion[]> {
    const rows = await db.ndaVersion.findMany({
      where,
      omit: WITHOUT_FILE,
      orderBy: { createdAt: 'desc' },
    })
    const counts = await db.$queryRaw<{ hash: string; version: string; people: number }[]>`
      SELECT "ndaHash" AS hash, "ndaVersion" AS version, count(DISTINCT "userId")::int AS people
      FROM access_requests WHERE agreement = 'accepted' GROUP BY 1, 2`
    const current = ndas.current()
    return rows.map((row) => {
      const isIt = ({ hash, version }: { hash: string; version: string }): boolean =>
        !row.isDraft && hash === row.hash && version === row.version
      return {
        ...row,
        isCurrent: current !== null && isIt(current),
        acceptances: counts.find(isIt)?.people ?? 0,
      }
    })
  }

  async function find(id: string): Promise<NdaVersion> {
    const [found] = id.includes('\0') ? [] : await load({ id })
    if (found) return found
    throw new AnteroomError(
      'not_found',
      'There is no such version of the NDA. A draft is kept for a day.',
    )
  }

  async function fileWhere(
    where: { id: string } | { hash: string; version: string; isDraft: false } | null,
  ): Promise<NamedFile> {
    const row = where && (await db.ndaVersion.findFirst({ where }))
    if (row?.filename && row.source) return { name: row.filename, bytes: row.source }
    throw new AnteroomError('not_found', 'This NDA has no file to download.')
  }

  const isTaken = async (version: string): Promise<boolean> =>
    (await db.ndaVersion.count({ where: { version, isDraft: false } })) > 0

  /** A receipt names its version, so a name must never stand for two texts. */
  async function refuseIfTaken(version: string): Promise<void> {
    if (await isTaken(version))
      throw new AnteroomError(
        'conflict',
        `There is a version "${version}" already. Give this one another name.`,
      )
  }

  async function freeName(): Promise<string> {
    const today = new Date().toISOString().slice(0, 10)
    for (let number = 1; ; number++) {
      const name = number === 1 ? today : `${today}.${number}`
      if (!(await isTaken(name))) return name
    }
  }

  function refuseIfLocked(): void {
    if (settings.isLocked('nda'))
      throw new AnteroomError(
        'conflict',
        'The NDA is set by ANTEROOM_NDA or the config file, and is changed there.',
      )
  }

  return {
    find,
    list: () => load({ isDraft: false }),
    textOf: async (hash) => (await db.nda.findUniqueOrThrow({ where: { hash } })).text,
    fileOf: async (id) => fileWhere({ id: (await find(id)).id }),

    currentFile() {
      const nda = ndas.current()
      return fileWhere(nda && { hash: nda.hash, version: nda.version, isDraft: false })
    },

    async draft(input) {
      refuseIfLocked()
      const named = readLine('version', input.version, 60)
      if (named) await refuseIfTaken(named)
      const filename = readLine('file.name', input.file?.name.split(/[\\/]/).at(-1), 255)
      const { text, warnings } = await readInput(parser, input)
      const hash = hashOf(text)
      await db.ndaVersion.deleteMany({
        where: { isDraft: true, createdAt: { lt: secondsFromNow(-DAY_SECONDS) } },
      })
      await db.nda.createMany({ data: { hash, text }, skipDuplicates: true })
      const { id } = await db.ndaVersion.create({
        data: {
          hash,
          warnings,
          filename,
          source: input.file && new Uint8Array(input.file.bytes),
          version: named?.length ? named : await freeName(),
          isDraft: true,
          createdAt: new Date(),
        },
        select: { id: true },
      })
      return find(id)
    },

    async publish(id, caller) {
      refuseIfLocked()
      const { hash, version, isDraft } = await find(id)
      if (isDraft) {
        await refuseIfTaken(version)
        const data = { isDraft: false, createdAt: new Date() }
        await db.ndaVersion.updateMany({ where: { id }, data })
      }
      await settings.save({ nda: { hash, version } }, caller)
      await hooks.emit('nda_published', { ndaVersion: version, ndaHash: hash }, caller)
      return find(id)
    },
  }
}

async function readInput(parser: FileParser, { text, file }: NdaInput): Promise<NdaReading> {
  const refusal = (message: string): AnteroomError => new AnteroomError('invalid_input', message)
  if (file && text?.trim()) throw refusal('Give the text of the NDA or a file, not both.')
  if (!file && !text?.trim()) throw refusal('Give the text of the NDA, or a file.')
  if (file && !/\.(txt|md|docx|pdf)$/i.test(file.name))
    throw refusal('An NDA can be a .docx, .pdf, .txt or .md file. Save it as one of those.')
  if (file && file.bytes.length > MAX_FILE_BYTES)
    throw new AnteroomError('payload_too_large', 'A file can have at most 10 MB.')

  // A browser sends a typed line break as CR LF.
  const typed = { name: 'typed.txt', bytes: Buffer.from(text?.replace(/\r\n?/g, '\n') ?? '') }
  const reading = await readNdaFile(parser, file ?? typed).catch((error: unknown) => {
    if (!(error instanceof UnreadableFile)) throw error
    throw refusal(`This cannot be the NDA, because ${problemOf(error)}.`)
  })
  if (characterCount(reading.text) > MAX_CHARACTERS)
    throw refusal('An NDA can have at most 200,000 characters.')
  return reading
}
