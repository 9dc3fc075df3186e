import type { Stats } from 'node:fs'
import { readdir, realpath, stat } from 'node:fs/promises'
import { isAbsolute, join, posix, relative, sep } from 'node:path'
import { problemOf } from '../document.js'

export type FolderEntry =
  | { path: string; realPath: string; absolutePath: string; stats: Stats }
  | { path: string; problem: string }

export type OnFolder = (absolutePath: string, stats: Stats) => void

// Dotfiles, and what editors and file managers leave beside the real files.
const CLUTTER =
  /^(\.|~\$|#.*#$|(__MACOSX|node_modules|Thumbs\.db|desktop\.ini)$)|(~|\.(tmp|swp|bak))$/i

/** Every file below a folder, in a fixed order. Links are followed only within the folder. */
export async function* walk(folder: string, onFolder?: OnFolder): AsyncGenerator<FolderEntry> {
  const root = await realpath(folder)

  async function* visit(path: string, ancestors: string[]): AsyncGenerator<FolderEntry> {
    onFolder?.(join(root, path), await stat(join(root, path)))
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
    const realPath = relative(root, absolutePath).replaceAll(sep, '/')
    if (realPath.split('/')[0] === '..' || isAbsolute(realPath)) {
      yield { path, problem: 'it is a link to somewhere outside the folder' }
      return
    }
    const stats = await stat(absolutePath)
    if (stats.isFile()) yield { path, realPath, absolutePath, stats }
    else if (stats.isDirectory() && !ancestors.includes(absolutePath)) {
      yield* visit(path, [...ancestors, absolutePath])
    }
  }

  yield* visit('', [root])
}
