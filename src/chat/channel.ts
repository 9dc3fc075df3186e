export interface Channel<T> {
  push(item: T): void
  end(): void
  reader: AsyncIterableIterator<T>
}

/** Unlike a generator's, this reader can be left while it is waiting, and says so at once. */
export function createChannel<T>(onLeave: () => void): Channel<T> {
  const items: T[] = []
  const waiting: (() => void)[] = []
  let ended = false

  function end(): void {
    ended = true
    for (const wake of waiting.splice(0)) wake()
  }

  const reader: AsyncIterableIterator<T> = {
    [Symbol.asyncIterator]: () => reader,
    async next() {
      while (items.length === 0 && !ended) await new Promise<void>((wake) => waiting.push(wake))
      return items.length > 0
        ? { done: false, value: items.shift() as T }
        : { done: true, value: undefined }
    },
    return() {
      items.length = 0
      end()
      onLeave()
      return Promise.resolve({ done: true, value: undefined })
    },
  }

  return {
    reader,
    end,
    push(item) {
      if (ended) return
      items.push(item)
      waiting.shift()?.()
    },
  }
}
