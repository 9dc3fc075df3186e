import { readFile } from 'node:fs/promises'
import { HAS_FRONT_MATTER } from '../content.js'
import { problemOf, UnreadableFile } from '../document.js'
import { type FrontMatter, parseFields, toFrontMatter } from '../readers/front-matter.js'
import { readText } from '../readers/read-file.js'
import type { FolderEntry } from './walk.js'

export const SIDECAR = /^(.*\.\w+)\.ya?ml$/i
// A name such as faq.v2.yaml is no sidecar, unless there is a file faq.v2.
export const SURELY_DESCRIBED = /\.(pdf|docx?|xlsx?|pptx?|csv|zip|png|jpe?g)$/i
const MAX_BYTES = 64 * 1024

/** Its own path, and for a link each that it leads through, with the sidecars there. */
export type DescribedEntry = FolderEntry & {
  locations: { path: string; sidecars: FolderEntry[] }[]
}

/** The same for a path however its case and accents are stored, and wherever Kubernetes keeps it. */
export function keyOf(path: string): string {
  return path
    .normalize('NFC')
    .toLowerCase()
    .replace(/(?<=^|\/)\.\.[^/]+\//g, '')
}

/** Most kinds of file cannot have front matter, so report.pdf.yaml holds that of report.pdf. */
export function attachSidecars(entries: FolderEntry[]): DescribedEntry[] {
  const paths = new Set(entries.map(({ path }) => keyOf(path)))
  const sidecarsOf = new Map<string, FolderEntry[]>()

  const files = entries.flatMap((entry): FolderEntry[] => {
    const owner = SIDECAR.exec(keyOf(entry.path))?.[1]
    if (!owner || HAS_FRONT_MATTER.test(owner)) return [entry]
    if (!paths.has(owner))
      return [
        SURELY_DESCRIBED.test(owner)
          ? { path: entry.path, problem: 'the file that it describes is not there' }
          : entry,
      ]
    sidecarsOf.set(owner, [...(sidecarsOf.get(owner) ?? []), entry])
    return []
  })
  return files.map((entry) => ({
    ...entry,
    locations: [entry.path, ...('targets' in entry ? entry.targets : [])].map((path) => ({
      path,
      sidecars: sidecarsOf.get(keyOf(path)) ?? [],
    })),
  }))
}

export function parseSidecar(bytes: Buffer): FrontMatter {
  if (bytes.length > MAX_BYTES) throw new UnreadableFile('it is larger than 64 kB')
  const { text } = readText(bytes)
  const fields = parseFields(text.split('\n').filter((line) => !/^---\s*$/.test(line)))
  // An editor empties a file before it writes it.
  if (fields.size === 0) throw new UnreadableFile('it is empty')
  return toFrontMatter(fields)
}

/** Fails closed, as front matter does. */
export async function readSidecar([sidecar, another]: FolderEntry[]): Promise<
  FrontMatter | undefined
> {
  if (!sidecar) return undefined
  try {
    if (another) throw new UnreadableFile(`${another.path} describes it too`)
    if ('problem' in sidecar) throw new UnreadableFile(sidecar.problem)
    if (sidecar.stats.size > MAX_BYTES) throw new UnreadableFile('it is larger than 64 kB')
    return parseSidecar(await readFile(sidecar.absolutePath))
  } catch (error) {
    throw new UnreadableFile(`of ${sidecar.path}: ${problemOf(error)}`)
  }
}
