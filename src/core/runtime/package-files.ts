import { join } from 'node:path'

/** The path of something shipped in the package. Holds from both src/ and dist/. */
export function packagePath(...parts: string[]): string {
  return join(import.meta.dirname, '../../..', ...parts)
}
