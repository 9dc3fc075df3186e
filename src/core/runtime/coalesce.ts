import type { Background } from './background.js'

/** Returns a function that runs the work in the background, and once more if it is called in the meantime. */
export function coalesce(
  background: Background,
  name: string,
  work: () => Promise<void>,
): () => void {
  let [isRunning, isDue] = [false, false]
  return () => {
    isDue = true
    if (isRunning) return
    isRunning = true
    background.run(name, async () => {
      try {
        while (isDue) {
          isDue = false
          await work()
        }
      } finally {
        isRunning = false
      }
    })
  }
}
