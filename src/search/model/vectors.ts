import { crc32 } from 'node:zlib'

/** A unit vector in a byte for each dimension. */
export interface Vector {
  values: Int8Array
  scale: number
}

/** What is kept of a text: its vector, and for each of its words the signs of that word's vector. */
export interface Embedding extends Vector {
  wordSigns: Uint8Array
}

/** A text as the model gives it, in unit vectors. */
export interface Encoded {
  vector: Float32Array
  words: { text: string; vector: Float32Array }[]
}

export function dot(a: Float32Array, { values, scale }: Vector): number {
  // Four sums, which the processor adds side by side. Every model's width is a multiple of eight.
  let [w, x, y, z] = [0, 0, 0, 0]
  for (let at = 0; at < a.length; at += 4) {
    w += (a[at] as number) * (values[at] as number)
    x += (a[at + 1] as number) * (values[at + 1] as number)
    y += (a[at + 2] as number) * (values[at + 2] as number)
    z += (a[at + 3] as number) * (values[at + 3] as number)
  }
  return (w + x + y + z) * scale
}

export function sum(parts: [vector: ArrayLike<number>, weight: number][]): Float32Array {
  const total = new Float32Array(parts[0]?.[0].length ?? 0)
  for (const [vector, weight] of parts)
    for (let at = 0; at < total.length; at++)
      total[at] = (total[at] as number) + (vector[at] as number) * weight
  return total
}

/** The unit vector in the direction of the weighted sum. */
export function blend(parts: [vector: ArrayLike<number>, weight: number][]): Float32Array {
  const total = sum(parts)
  let squares = 0
  for (let at = 0; at < total.length; at++) squares += (total[at] as number) ** 2
  const length = Math.sqrt(squares) || 1
  for (let at = 0; at < total.length; at++) total[at] = (total[at] as number) / length
  return total
}

export function quantize(vector: Float32Array): Vector {
  const scale = vector.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-9) / 127
  return { values: Int8Array.from(vector, (value) => Math.round(value / scale)), scale }
}

export function signsOf(vector: ArrayLike<number>): Uint8Array {
  const signs = new Uint8Array(vector.length / 8)
  for (let at = 0; at < vector.length; at++)
    if ((vector[at] as number) > 0) signs[at >> 3] = (signs[at >> 3] as number) | (1 << (at & 7))
  return signs
}

/** Returns a function that roughly compares a word's vector with the nearest of a text's words. */
export function wordMatcher(vector: Float32Array): (signs: Uint8Array) => number {
  // The product with each value that each byte of signs can have, so that eight cost one look-up.
  const width = vector.length / 8
  const table = new Float32Array(width * 256)
  for (let byte = 0; byte < width; byte++) {
    const row = byte * 256
    for (let bit = 0; bit < 8; bit++) {
      const value = vector[byte * 8 + bit] as number
      for (let low = 0; low < 1 << bit; low++) {
        table[row + (1 << bit) + low] = (table[row + low] as number) + value
        table[row + low] = (table[row + low] as number) - value
      }
    }
  }
  return (signs) => {
    let best = 0
    for (let start = 0; start < signs.length; start += width) {
      let product = 0
      for (let byte = 0; byte < width; byte++)
        product += table[byte * 256 + (signs[start + byte] as number)] as number
      if (product > best) best = product
    }
    return best / Math.sqrt(vector.length)
  }
}

// Packed: a checksum and the width; then for each text its scale, word count, values and signs.
const HEADER = 6

export function pack(texts: Encoded[]): Uint8Array {
  const width = texts[0]?.vector.length ?? 0
  const parts = texts.map(({ vector, words }) => {
    const { values, scale } = quantize(vector)
    const part = Buffer.alloc(HEADER + width + (words.length * width) / 8)
    part.writeFloatLE(scale)
    part.writeUInt16LE(words.length, 4)
    part.set(values, HEADER)
    words.forEach((word, at) => {
      part.set(signsOf(word.vector), HEADER + width + (at * width) / 8)
    })
    return part
  })
  const packed = Buffer.concat([Buffer.alloc(HEADER), ...parts])
  packed.writeUInt16LE(width, 4)
  packed.writeUInt32LE(crc32(packed.subarray(4)))
  return packed
}

/** Null for bytes that are cut short or damaged. */
export function unpack({ buffer, byteOffset, length }: Uint8Array): Embedding[] | null {
  const packed = Buffer.from(buffer, byteOffset, length)
  if (length <= HEADER || packed.readUInt32LE() !== crc32(packed.subarray(4))) return null
  const width = packed.readUInt16LE(4)
  const texts: Embedding[] = []
  for (let at = HEADER; at < length;) {
    const start = byteOffset + at + HEADER
    const signs = (packed.readUInt16LE(at + 4) * width) / 8
    texts.push({
      values: new Int8Array(buffer, start, width),
      scale: packed.readFloatLE(at),
      wordSigns: new Uint8Array(buffer, start + width, signs),
    })
    at += HEADER + width + signs
  }
  return texts
}
