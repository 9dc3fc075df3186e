export type InTurn = <T>(key: string, work: () => Promise<T>) => Promise<T>

/** Runs work that shares a key one after another, within this process. */
export function createTurns(): InTurn {
  const lastInLine = new Map<string, Promise<unknown>>()

  return async (key, work) => {
    const turn = (lastInLine.get(key) ?? Promise.resolve()).then(work, work)
    lastInLine.set(key, turn)
    try {
      return await turn
    } finally {
      if (lastInLine.get(key) === turn) lastInLine.delete(key)
    }
  }
}
