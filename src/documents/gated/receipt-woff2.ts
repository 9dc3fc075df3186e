import { brotliDecompressSync } from 'node:zlib'

export interface Point {
  x: number
  y: number
  isOnCurve: boolean
}

/** In thousandths of the font's size. */
export interface Glyph {
  width: number
  contours: Point[][]
}

interface Component {
  glyph: number
  matrix: [a: number, b: number, c: number, d: number, x: number, y: number]
}

interface Shape {
  contours: Point[][]
  components: Component[]
}

// The numbers by which WOFF2 names its tables.
const [CMAP, HEAD, HHEA, HMTX, GLYF, LOCA] = [0, 1, 2, 3, 10, 11]

/** The outlines of a WOFF2 font, by code point. It is for the font that we ship, and checks nothing. */
export function readWoff2(file: Buffer): Map<number, Glyph> {
  const tableOf = readTables(file)
  const scale = 1000 / tableOf(HEAD).bytes.readUInt16BE(18)
  const lastMetric = tableOf(HHEA).bytes.readUInt16BE(34) - 1
  const metrics = tableOf(HMTX)
  const shapes = readShapes(tableOf(GLYF).bytes)

  const contoursOf = (glyph: number): Point[][] => {
    const { contours = [], components = [] } = shapes[glyph] ?? {}
    return contours.concat(components.flatMap((one) => moved(contoursOf(one.glyph), one.matrix)))
  }
  const glyphs = new Map<number, Glyph>()
  for (const [codePoint, glyph] of readCharacters(tableOf(CMAP).bytes)) {
    const metric = Math.min(glyph, lastMetric)
    const width = metrics.bytes.readUInt16BE(metrics.isTransformed ? 1 + 2 * metric : 4 * metric)
    glyphs.set(codePoint, {
      width: Math.round(width * scale),
      contours: moved(contoursOf(glyph), [scale, 0, 0, scale, 0, 0]),
    })
  }
  return glyphs
}

function moved(contours: Point[][], [a, b, c, d, right, up]: Component['matrix']): Point[][] {
  return contours.map((points) =>
    points.map(({ x, y, isOnCurve }) => ({
      x: a * x + c * y + right,
      y: b * x + d * y + up,
      isOnCurve,
    })),
  )
}

class Cursor {
  constructor(
    private readonly bytes: Buffer,
    public at: number,
  ) {}

  unsigned(size: number): number {
    return this.bytes.readUIntBE((this.at += size) - size, size)
  }

  signed(size: number): number {
    return this.bytes.readIntBE((this.at += size) - size, size)
  }

  /** UIntBase128 */
  length(): number {
    for (let value = 0; ;) {
      const byte = this.unsigned(1)
      value = value * 128 + (byte & 127)
      if (byte < 128) return value
    }
  }

  /** 255UInt16 */
  count(): number {
    const code = this.unsigned(1)
    if (code === 253) return this.unsigned(2)
    return code < 253 ? code : this.unsigned(1) + (code === 255 ? 253 : 506)
  }
}

function readTables(file: Buffer): (tag: number) => { bytes: Buffer; isTransformed: boolean } {
  const directory = new Cursor(file, 48)
  let end = 0
  const entries = Array.from({ length: file.readUInt16BE(12) }, () => {
    const flags = directory.unsigned(1)
    const tag = flags & 63
    if (tag === 63) directory.unsigned(4)
    const isTransformed = (tag === GLYF || tag === LOCA) === (flags >> 6 === 0)
    const original = directory.length()
    const start = end
    end += isTransformed ? directory.length() : original
    return { tag, isTransformed, start, end }
  })
  const data = brotliDecompressSync(
    file.subarray(directory.at, directory.at + file.readUInt32BE(20)),
  )
  return (tag) => {
    const entry = entries.find((one) => one.tag === tag)
    if (!entry) throw new Error(`The font lacks table ${tag}.`)
    return { bytes: data.subarray(entry.start, entry.end), isTransformed: entry.isTransformed }
  }
}

/** Code points with their glyphs, from the subtable of format 4. */
function* readCharacters(cmap: Buffer): Generator<[number, number]> {
  const word = (at: number): number => cmap.readUInt16BE(at)
  const offsets = Array.from({ length: word(2) }, (_, index) => cmap.readUInt32BE(8 + 8 * index))
  const table = offsets.find((offset) => word(offset) === 4)
  if (table === undefined) throw new Error('The font lacks a character map.')
  const size = word(table + 6)
  for (let at = table + 14; at < table + 14 + size; at += 2) {
    const [first, delta, rangeAt] = [
      word(at + size + 2),
      word(at + 2 * size + 2),
      at + 3 * size + 2,
    ]
    for (let code = first; code <= Math.min(word(at), 0xfffe); code++) {
      const base = word(rangeAt) ? word(rangeAt + word(rangeAt) + 2 * (code - first)) : code
      const glyph = base && (base + delta) & 0xffff
      if (glyph) yield [code, glyph]
    }
  }
}

function readShapes(glyf: Buffer): Shape[] {
  const stream = (index: number): Cursor => {
    const sizes = Array.from({ length: index }, (_, before) => glyf.readUInt32BE(8 + 4 * before))
    return new Cursor(
      glyf,
      sizes.reduce((sum, size) => sum + size, 36),
    )
  }
  const [kinds, counts, flags, steps, parts] = [
    stream(0),
    stream(1),
    stream(2),
    stream(3),
    stream(4),
  ]

  return Array.from({ length: glyf.readUInt16BE(4) }, () => {
    const length = kinds.signed(2)
    if (length < 0) return { contours: [], components: readComponents(parts, steps) }
    let [x, y] = [0, 0]
    const contours = Array.from({ length }, () =>
      Array.from({ length: counts.count() }, () => {
        const flag = flags.unsigned(1)
        const [right, up] = readStep(flag & 127, steps)
        return { x: (x += right), y: (y += up), isOnCurve: flag < 128 }
      }),
    )
    // The length of its hinting instructions, which are of no use here.
    if (length > 0) steps.count()
    return { contours, components: [] }
  })
}

/** The "triplet encoding" of the way from one point to the next. */
function readStep(flag: number, steps: Cursor): [number, number] {
  const [first, second] = [flag & 1 ? 1 : -1, flag & 2 ? 1 : -1]
  const byte = steps.unsigned(1)
  if (flag < 10) return [0, first * (((flag & 14) << 7) + byte)]
  if (flag < 20) return [first * ((((flag - 10) & 14) << 7) + byte), 0]
  if (flag < 84)
    return [
      first * (1 + ((flag - 20) & 48) + (byte >> 4)),
      second * (1 + (((flag - 20) & 12) << 2) + (byte & 15)),
    ]
  const next = steps.unsigned(1)
  if (flag < 120)
    return [
      first * (1 + (Math.floor((flag - 84) / 12) << 8) + byte),
      second * (1 + ((((flag - 84) % 12) >> 2) << 8) + next),
    ]
  if (flag < 124)
    return [first * ((byte << 4) + (next >> 4)), second * (((next & 15) << 8) + steps.unsigned(1))]
  return [first * ((byte << 8) + next), second * steps.unsigned(2)]
}

function readComponents(parts: Cursor, steps: Cursor): Component[] {
  const [WORDS, SCALED, MORE, STRETCHED, TURNED, HINTED] = [1, 8, 32, 64, 128, 256]
  const factor = (): number => parts.signed(2) / 16_384
  const components: Component[] = []
  let [flags, allFlags] = [MORE, 0]
  while (flags & MORE) {
    allFlags |= flags = parts.unsigned(2)
    const glyph = parts.unsigned(2)
    const size = flags & WORDS ? 2 : 1
    const [x, y] = [parts.signed(size), parts.signed(size)]
    const a = flags & (SCALED | STRETCHED | TURNED) ? factor() : 1
    const [b, c] = flags & TURNED ? [factor(), factor()] : [0, 0]
    const d = flags & (STRETCHED | TURNED) ? factor() : a
    components.push({ glyph, matrix: [a, b, c, d, x, y] })
  }
  if (allFlags & HINTED) steps.count()
  return components
}
