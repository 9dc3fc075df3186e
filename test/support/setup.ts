import fc from 'fast-check'
import { afterEach, vi } from 'vitest'

fc.configureGlobal({ seed: 20_261_220 })
afterEach(() => void vi.useRealTimers())
