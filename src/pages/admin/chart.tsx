import { formatDay, formatNumber } from '../parts/format.js'
import type { View } from '../parts/view.js'

interface ChartProps {
  label: string
  /** The names of the two parts of a bar, the lower first. */
  series: [string, string]
  days: { day: string; values: [number, number] }[]
  /** Drawn as a line. Zero is none. */
  cap?: number
}

const STEPS = 4

/** Stacked bars. Sizes are attributes in percent, since the policy allows no inline style. */
export function Chart({ label, series, days, cap = 0 }: ChartProps): View {
  const top = roundUp(Math.max(cap, STEPS, ...days.map(({ values: [a, b] }) => a + b)))
  const share = (value: number): string => `${((100 * value) / top).toFixed(2)}%`
  const across = (slots: number): string => `${((100 * slots) / days.length).toFixed(2)}%`
  const ticks = Array.from({ length: STEPS + 1 }, (_, step) => (top * step) / STEPS)
  const dayAt = (index: number): string => formatDay(new Date(days.at(index)?.day ?? 0))
  return (
    <figure class="chart">
      <svg role="img" aria-label={`${label}. The table below has the figures.`}>
        {ticks.map((value) => (
          <>
            <line class="grid" x2="100%" y1={share(top - value)} y2={share(top - value)} />
            <text x="-8" y={share(top - value)} dy="4">
              {value.toLocaleString('en', { notation: 'compact', maximumFractionDigits: 2 })}
            </text>
          </>
        ))}
        {days.map(({ day, values: [lower, upper] }, index) => (
          <g>
            <title>{`${day}: ${series[0]} ${formatNumber(lower)}, ${series[1]} ${formatNumber(upper)}`}</title>
            <rect
              class="lower"
              x={across(index + 0.15)}
              width={across(0.7)}
              y={share(top - lower)}
              height={share(lower)}
            />
            <rect
              class="upper"
              x={across(index + 0.15)}
              width={across(0.7)}
              y={share(top - lower - upper)}
              height={share(upper)}
            />
          </g>
        ))}
        {cap > 0 && <line class="cap" x2="100%" y1={share(top - cap)} y2={share(top - cap)} />}
      </svg>
      <p class="row spread hint">
        <span>{dayAt(0)}</span>
        <span>{dayAt(-1)}</span>
      </p>
      <figcaption class="row">
        <span class="key lower">{series[0]}</span>
        <span class="key upper">{series[1]}</span>
        {cap > 0 && <span class="key cap">Daily budget: {formatNumber(cap)}</span>}
      </figcaption>
    </figure>
  )
}

/** So that each grid line stands for a round number. */
function roundUp(most: number): number {
  const unit = Math.max(1, 10 ** Math.floor(Math.log10(most / STEPS)) / 2)
  return STEPS * unit * Math.ceil(most / STEPS / unit)
}
