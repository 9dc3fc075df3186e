export type WithLock = <T>(key: string, work: () => Promise<T>) => Promise<T>

/** Runs work that shares a key one after another, within this process. */
export function createMutex(): WithLock {
  const lastInLine = new Map<string, Promise<unknown>>()

  return async (key, work) => {
    const result = (lastInLine.get(key) ?? Promise.resolve()).then(work, work)
    lastInLine.set(key, result)
    try {
      return await result
    } finally {
      if (lastInLine.get(key) === result) lastInLine.delete(key)
    }
  }
}
