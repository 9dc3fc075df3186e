import { signsOf } from './vectors.js'

/** The places of at least `count` vectors that are likely the nearest. Only those need a real comparison. */
export type Shortlist = (vector: ArrayLike<number>, count: number) => number[]

/** Counts the dimensions whose signs differ, 32 at a time. It takes the signs of each vector, if there is one. */
export function createShortlist(all: (Uint8Array | undefined)[]): Shortlist {
  const width = Math.ceil((all.find(Boolean)?.length ?? 0) / 4)
  const table = new Int32Array(all.length * width)
  const bytes = new Uint8Array(table.buffer)
  const places = all.flatMap((signs, place) => (signs ? place : []))
  for (const place of places) bytes.set(all[place] as Uint8Array, 4 * width * place)
  const distances = new Uint16Array(places.length)

  return (vector, count) => {
    if (places.length <= count) return places
    const own = new Int32Array(width)
    new Uint8Array(own.buffer).set(signsOf(vector))
    const howMany = new Uint32Array(32 * width + 1)
    for (let at = 0; at < places.length; at++) {
      const start = (places[at] as number) * width
      let distance = 0
      for (let part = 0; part < width; part++)
        distance += countBits((own[part] as number) ^ (table[start + part] as number))
      distances[at] = distance
      howMany[distance] = (howMany[distance] as number) + 1
    }
    let furthest = -1
    for (let found = 0; found < count;) found += howMany[++furthest] as number
    const nearest: number[] = []
    for (let at = 0; at < places.length; at++)
      if ((distances[at] as number) <= furthest) nearest.push(places[at] as number)
    return nearest
  }
}

/** The signs of each vector, 32 to a number. */
export function packedSigns(vectors: ArrayLike<number>[]): Int32Array {
  const width = Math.ceil((vectors[0]?.length ?? 0) / 32)
  const signs = new Int32Array(width * vectors.length)
  const bytes = new Uint8Array(signs.buffer)
  for (const [at, vector] of vectors.entries()) bytes.set(signsOf(vector), 4 * width * at)
  return signs
}

/** The least share of signs in which one vector differs from any of the others. */
export function leastDistance(one: Int32Array, others: Int32Array): number {
  let least = 32 * one.length
  for (let start = 0; start < others.length; start += one.length) {
    let distance = 0
    for (let part = 0; part < one.length; part++)
      distance += countBits((one[part] as number) ^ (others[start + part] as number))
    if (distance < least) least = distance
  }
  return least / (32 * one.length)
}

function countBits(bits: number): number {
  const pairs = (bits - ((bits >>> 1) & 0x55555555)) | 0
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
}
