export interface ImageFacts {
  type: string
  width: number
  height: number
}

/** What the bytes are, whatever their name says. Null unless they are a whole PNG, JPEG, WebP or SVG. */
export function measureImage(bytes: Buffer): ImageFacts | null {
  try {
    const facts = png(bytes) ?? jpeg(bytes) ?? webp(bytes) ?? svg(bytes)
    return facts && facts.width > 0 && facts.height > 0 ? facts : null
  } catch (error) {
    // A header that points past the end.
    if (error instanceof RangeError) return null
    throw error
  }
}

function png(bytes: Buffer): ImageFacts | null {
  if (bytes.toString('latin1', 0, 16) !== '\x89PNG\r\n\x1a\n\0\0\0\rIHDR') return null
  if (!bytes.includes('IEND')) return null
  return { type: 'image/png', width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) }
}

function jpeg(bytes: Buffer): ImageFacts | null {
  if (bytes.readUInt16BE(0) !== 0xffd8) return null
  for (let at = 2; bytes[at] === 0xff;) {
    const marker = bytes.readUInt8(at + 1)
    if (marker >= 0xc0 && marker <= 0xc2) {
      if (!bytes.includes(Buffer.of(0xff, 0xd9), at)) return null
      const [height, width] = [bytes.readUInt16BE(at + 5), bytes.readUInt16BE(at + 7)]
      return { type: 'image/jpeg', width, height }
    }
    at += marker === 0xff ? 1 : 2 + bytes.readUInt16BE(at + 2)
  }
  return null
}

function webp(bytes: Buffer): ImageFacts | null {
  const [, kind] = /^RIFF.{4}WEBPVP8([ LX])/s.exec(bytes.toString('latin1', 0, 16)) ?? []
  if (!kind || bytes.readUInt32LE(4) + 8 > bytes.length) return null
  const type = 'image/webp'
  if (kind === 'X')
    return { type, width: bytes.readUIntLE(24, 3) + 1, height: bytes.readUIntLE(27, 3) + 1 }
  if (kind === ' ')
    return { type, width: bytes.readUInt16LE(26) & 0x3fff, height: bytes.readUInt16LE(28) & 0x3fff }
  const bits = bytes.readUInt32LE(21)
  return { type, width: (bits & 0x3fff) + 1, height: ((bits >>> 14) & 0x3fff) + 1 }
}

function svg(bytes: Buffer): ImageFacts | null {
  const text = bytes.toString().trim()
  // Drawing programs put a declaration, comments and a doctype first.
  const prolog = /\s*(?:<\?[^>]*>|<!--[^]*?-->|<!DOCTYPE[^>[]*(?:\[[^\]]*\]\s*)?>)\s*/y
  let start = 0
  while (prolog.test(text)) start = prolog.lastIndex
  const [root] = /^<svg\s[^>]*>/.exec(text.slice(start, start + 20_000)) ?? []
  // Without its namespace, a browser does not draw it.
  if (!root || !/\sxmlns\s*=/.test(root) || !(root.endsWith('/>') || text.includes('</svg>')))
    return null

  const attribute = (name: string): string =>
    new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(root)?.[1]?.trim() ?? ''
  const own = ['width', 'height'].map(attribute).map((one) => (/%/.test(one) ? 0 : parseFloat(one)))
  const box = attribute('viewBox')
    .split(/[\s,]+/)
    .slice(2)
    .map(Number)
  const [width = 1, height = 1] = own.every((one) => one > 0) ? own : box
  return { type: 'image/svg+xml', width, height }
}
