// Colours are written #rrggbb. Luminance and contrast are as WCAG 2 defines them.

export const BLACK = '#000000'
export const WHITE = '#ffffff'
const CHANNEL_WEIGHTS = [0.2126, 0.7152, 0.0722]

/** Black or white, whichever is easier to read on a background. */
export function textColorOn(background: string): string {
  return contrast(background, BLACK) > contrast(background, WHITE) ? BLACK : WHITE
}

/** The colour, darkened or lightened no more than it takes to stand out from the background. */
export function withContrast(color: string, background: string, ratio: number): string {
  const limit = textColorOn(background)
  // Mixing in white alone would turn a dark colour grey, so it is first made as bright as it can be.
  const waypoint = limit === WHITE ? brightest(color) : color
  for (const [from, to] of [
    [color, waypoint],
    [waypoint, limit],
  ] as const) {
    for (let share = 0; share < 1; share += 0.02) {
      const mixed = mix(from, to, share)
      if (contrast(mixed, background) >= ratio) return mixed
    }
  }
  return limit
}

function contrast(one: string, other: string): number {
  const [a, b] = [luminance(one) + 0.05, luminance(other) + 0.05]
  return Math.max(a / b, b / a)
}

function luminance(color: string): number {
  const channels = channelsOf(color)
  return CHANNEL_WEIGHTS.reduce((sum, weight, index) => {
    const value = channels.readUInt8(index) / 255
    return sum + weight * (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4)
  }, 0)
}

function brightest(color: string): string {
  const channels = channelsOf(color)
  const most = Math.max(1, ...channels)
  return toColor(channels.map((value) => (value * 255) / most))
}

function mix(color: string, other: string, share: number): string {
  const target = channelsOf(other)
  return toColor(
    channelsOf(color).map((value, index) =>
      Math.round(value + (target.readUInt8(index) - value) * share),
    ),
  )
}

function toColor(channels: Uint8Array): string {
  return `#${Buffer.from(channels).toString('hex')}`
}

function channelsOf(color: string): Buffer {
  return Buffer.from(color.slice(1), 'hex')
}
