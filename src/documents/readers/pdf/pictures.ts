const MAX_DICTIONARY_BYTES = 8192
const OPAQUE_WIDTH = 2

/**
 * Only where a picture lies matters here, but PDF.js would decode each one, which takes seconds for
 * a page of a scan. So this copy declares every picture to be a few raw pixels, by giving the keys
 * their short forms. Nothing changes its length, since a PDF finds its objects by their offsets.
 */
export function withoutPixels(bytes: Buffer): Uint8Array {
  const copy = new Uint8Array(bytes)
  const text = bytes.toString('latin1')
  let done = 0
  for (const { index } of text.matchAll(/\/Subtype\s{0,9}\/Image\b/g)) {
    if (index < done) continue
    const from = Math.max(done, index - MAX_DICTIONARY_BYTES)
    const start = from + text.slice(from, index).lastIndexOf('obj')
    const ahead = text.slice(index, index + MAX_DICTIONARY_BYTES)
    const end = />>\s{0,9}stream|endobj|$/.exec(ahead)
    done = index + (end?.index ?? 0)
    if (start < from || !end?.[0].endsWith('stream')) continue

    const dictionary = text.slice(start, done)
    const width = OPAQUE_WIDTH + Number(/\/(S?Mask|SMaskInData)\b/.test(dictionary))
    const changed = dictionary
      .replace(/\/Width\b/, `/W ${width}/x`)
      .replace(/\/Height\b/, '/H 2/yy')
      .replace(/\/Filter\b/, '/zzzzzz')
    copy.set(Buffer.from(changed, 'latin1'), start)
  }
  return copy
}

/** The width that `withoutPixels` gave a picture tells whether it has see-through parts. */
export function isOpaque(pictureWidth: number): boolean {
  return pictureWidth === OPAQUE_WIDTH
}
