import { createRequire } from 'node:module'
import type * as Toml from 'smol-toml'
import { UnreadableFile } from '../document.js'

const MAX_DEPTH = 32
const load = createRequire(import.meta.url)

/** TOML front matter in the shape that `readYaml` gives: shallow, and every scalar a string. */
export function readToml(text: string): unknown {
  const { parse, TomlError } = load('smol-toml') as typeof Toml
  try {
    return asStrings(parse(text, { maxDepth: MAX_DEPTH, integersAsBigInt: true }), MAX_DEPTH)
  } catch (error) {
    if (!(error instanceof TomlError)) throw error
    const cause = error.message.replace(/^Invalid TOML document: |\n[^]*/g, '')
    throw new UnreadableFile(`line ${error.line} of its front matter is not valid TOML (${cause})`)
  }
}

function asStrings(value: unknown, depthLeft: number): unknown {
  if (value instanceof Date) return value.toISOString()
  if (typeof value !== 'object' || value === null) return String(value)
  if (depthLeft === 0) throw new UnreadableFile(`its TOML is nested more than ${MAX_DEPTH} deep`)
  if (Array.isArray(value)) return value.map((inner) => asStrings(inner, depthLeft - 1))
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => [name, asStrings(inner, depthLeft - 1)]),
  )
}
