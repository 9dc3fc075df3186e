import { crc32 } from 'node:zlib'
import type { NamedFile } from '../controller.js'

const [VERSION, UTF8_NAMES, STORED] = [20, 0x800, 0]
const MAX_NAME_BYTES = 150

/**
 * A zip that holds only one file in memory at a time, and asks for the next when that has been
 * taken. Files are stored as they are: most are compressed already. It is for less than 4 GB.
 */
export async function* zipOf(files: AsyncIterable<NamedFile>): AsyncGenerator<Uint8Array> {
  const [time, date] = dosMoment(new Date())
  const directory: Buffer[] = []
  let offset = 0
  for await (const { name, bytes } of files) {
    const path = Buffer.from(name)
    const facts = Buffer.concat([
      numbers(2, VERSION, UTF8_NAMES, STORED, time, date),
      numbers(4, crc32(bytes), bytes.length, bytes.length),
      numbers(2, path.length, 0),
    ])
    const header = Buffer.concat([numbers(4, 0x04034b50), facts, path])
    // Made on Unix, since unzip reads the names of a DOS archive in a code page.
    const start = [numbers(4, 0x02014b50), numbers(2, 0x300 + VERSION)]
    const end = [numbers(2, 0, 0, 0), numbers(4, 0o100644 * 0x10000, offset)]
    directory.push(Buffer.concat([...start, facts, ...end, path]))
    offset += header.length + bytes.length
    yield header
    if (bytes.length > 0) yield bytes
  }
  const listed = Buffer.concat(directory)
  yield Buffer.concat([
    listed,
    numbers(4, 0x06054b50),
    numbers(2, 0, 0, directory.length, directory.length),
    numbers(4, listed.length, offset),
    numbers(2, 0),
  ])
}

/** Gives names that Windows, macOS and Linux can all unpack into one folder, and none twice. */
export function createNamer(): (wanted: string) => string {
  const taken = new Set<string>()
  return (wanted) => {
    const safe = (wanted.normalize('NFC').split(/[\\/]/).at(-1) ?? '')
      .replace(/[<>:"|?*\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, '_')
      .replace(/^[.\s]+|[.\s]+$/g, '')
      .replace(/^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])\s*(\.|$)/i, '_$&')
    const ending = /\.\w{1,10}$/.exec(safe)?.[0] ?? ''
    const letters = Array.from(safe.slice(0, safe.length - ending.length) || 'document')
    while (Buffer.byteLength(letters.join('')) > MAX_NAME_BYTES) letters.pop()
    for (let number = 1; ; number++) {
      const name = `${letters.join('').trimEnd()}${number > 1 ? ` (${number})` : ''}${ending}`
      const folded = name.toUpperCase().toLowerCase()
      if (taken.has(folded)) continue
      taken.add(folded)
      return name
    }
  }
}

function numbers(size: 2 | 4, ...values: number[]): Buffer {
  const bytes = Buffer.alloc(size * values.length)
  values.forEach((value, index) => bytes.writeUIntLE(value, index * size, size))
  return bytes
}

function dosMoment(moment: Date): [time: number, date: number] {
  return [
    (moment.getUTCHours() << 11) | (moment.getUTCMinutes() << 5) | (moment.getUTCSeconds() >> 1),
    ((moment.getUTCFullYear() - 1980) << 9) |
      ((moment.getUTCMonth() + 1) << 5) |
      moment.getUTCDate(),
  ]
}
