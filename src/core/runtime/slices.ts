import { setImmediate as yieldToEventLoop } from 'node:timers/promises'

const TIME_SLICE_MS = 8

/** Returns a function for long work to await often. It lets requests in every few milliseconds. */
export function createPause(): () => Promise<void> {
  let sliceStart = performance.now()
  return async () => {
    if (performance.now() - sliceStart < TIME_SLICE_MS) return
    await yieldToEventLoop()
    sliceStart = performance.now()
  }
}
