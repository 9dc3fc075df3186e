const CHANNEL_WEIGHTS = [0.2126, 0.7152, 0.0722]
// The relative luminance at which black and white contrast equally, by WCAG's formula.
const MIDPOINT = 0.179

/** Black or white, whichever is easier to read on a `#rrggbb` background. */
export function textColorOn(background: string): string {
  const channels = Buffer.from(background.slice(1), 'hex')
  const luminance = CHANNEL_WEIGHTS.reduce(
    (sum, weight, index) => sum + weight * (channels.readUInt8(index) / 255) ** 2.2,
    0,
  )
  return luminance > MIDPOINT ? '#000000' : '#ffffff'
}
