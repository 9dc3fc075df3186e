import type { Stats } from 'node:fs'
import { readdir, readlink, realpath, stat } from 'node:fs/promises'
import { basename, dirname, isAbsolute, join, posix, relative, resolve, sep } from 'node:path'
import { problemOf } from '../document.js'

export type FolderEntry =
  | {
      path: string
      /** The other paths that a link leads through, with its target last. */
      targets: string[]
      absolutePath: string
      stats: Stats
    }
  | { path: string; problem: string }

export type OnFolder = (absolutePath: string, stats: Stats, path: string) => void

// Dotfiles, and what editors and file managers leave beside the real files.
export const CLUTTER =
  /^(\.|~\$|#.*#$|(__MACOSX|node_modules|Thumbs\.db|desktop\.ini)$)|(~|\.(tmp|swp|bak))$/i

/** Every file below a folder, in a fixed order. Links are followed only within the folder. */
export async function* walk(folder: string, onFolder?: OnFolder): AsyncGenerator<FolderEntry> {
  const root = await realpath(folder)

  const below = (absolutePath: string): string => relative(root, absolutePath).replaceAll(sep, '/')

  async function targetsOf(path: string): Promise<string[]> {
    const targets = new Set<string>()
    // It ends, since the link has just been followed to a file.
    for (let next: string | null = join(root, path); next;) {
      const folder: string = await realpath(dirname(next))
      targets.add(below(next)).add(below(join(folder, basename(next))))
      next = await readlink(next).then(
        (target) => resolve(folder, target),
        () => null,
      )
    }
    return [...targets].filter((target) => target !== path && !target.startsWith('../'))
  }

  async function* visit(path: string, ancestors: string[]): AsyncGenerator<FolderEntry> {
    onFolder?.(join(root, path), await stat(join(root, path)), path)
    for (const name of (await readdir(join(root, path))).sort()) {
      if (CLUTTER.test(name)) continue
      const child = posix.join(path, name)
      try {
        yield* visitEntry(child, ancestors)
      } catch (error) {
        yield { path: child, problem: problemOf(error) }
      }
    }
  }

  async function* visitEntry(path: string, ancestors: string[]): AsyncGenerator<FolderEntry> {
    const absolutePath = await realpath(join(root, path))
    const realPath = below(absolutePath)
    if (realPath.split('/')[0] === '..' || isAbsolute(realPath)) {
      yield { path, problem: 'it is a link to somewhere outside the folder' }
      return
    }
    const stats = await stat(absolutePath)
    if (stats.isFile())
      yield { path, targets: realPath === path ? [] : await targetsOf(path), absolutePath, stats }
    else if (stats.isDirectory() && !ancestors.includes(absolutePath)) {
      yield* visit(path, [...ancestors, absolutePath])
    }
  }

  yield* visit('', [root])
}
