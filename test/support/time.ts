import { vi } from 'vitest'

/** Stops Date, a number of seconds on. Timers keep running. */
export function passTime(seconds) {
  const then = Date.now() + seconds * 1000
  if (!vi.isFakeTimers()) vi.useFakeTimers({ toFake: ['Date'] })
  vi.setSystemTime(then)
}

export const freezeTime = () => passTime(0)
