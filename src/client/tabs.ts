/** What the tabs of one site do together. Without a browser, there is only this one. */
export interface Tabs {
  exclusively<T>(work: () => Promise<T>): Promise<T>
  /** Notes for a while that a stored session has been replaced. */
  markSpent(stamp: string): Promise<void>
  isSpent(stamp: string): Promise<boolean>
  announce(stamp: string | null): void
}

const SPENT_MS = 60_000

export function joinTabs(name: string, onChange: (stamp: string | null) => void): Tabs {
  const inBrowser = typeof window !== 'undefined'
  // Only secure pages have locks.
  const locks = inBrowser && 'locks' in navigator ? navigator.locks : undefined
  const channel =
    inBrowser && typeof BroadcastChannel !== 'undefined' ? new BroadcastChannel(name) : undefined
  channel?.addEventListener('message', ({ data }: MessageEvent<string | null>) => {
    onChange(data)
  })
  let lastInLine: Promise<unknown> = Promise.resolve()

  return {
    exclusively<T>(work: () => Promise<T>) {
      const turn = lastInLine.then(async () => (locks ? await locks.request(name, work) : work()))
      lastInLine = turn.catch(() => undefined)
      return turn
    },

    // One tab's write to localStorage can reach another after the lock has. A held lock cannot.
    markSpent: (stamp) =>
      new Promise((held) => {
        if (!locks) held()
        void locks?.request(`${name}:${stamp}`, { mode: 'shared' }, () => {
          held()
          return new Promise((release) => setTimeout(release, SPENT_MS))
        })
      }),

    isSpent: async (stamp) =>
      (await locks?.query())?.held?.some((lock) => lock.name === `${name}:${stamp}`) ?? false,
    announce: (stamp) => channel?.postMessage(stamp),
  }
}
