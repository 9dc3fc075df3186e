import { readFolder as read } from '../../src/cli/check.js'
import { folderWith } from './files.js'

/** Each file's report, with the documents that it became. */
export async function readFolder(folder) {
  const { outcomes, files } = await read(folder)
  return files.map((file, index) => ({
    ...file,
    documents: outcomes[index].documents,
    document: outcomes[index].documents[0],
  }))
}

export const readFiles = async (files) => readFolder(await folderWith(files))
export const readOne = async (content, name = 'a.md') => (await readFiles({ [name]: content }))[0]

/** A red pixel. */
export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8DwHwAFBQIAX8jx0gAAAABJRU5ErkJggg==',
  'base64',
)
