const KEEP_ALIVE_MS = 12_000

/** Server-sent events, each one line of JSON. An event is asked for only when the last has been taken. */
export function eventStream<T>(
  events: AsyncIterableIterator<T>,
  toJson: (event: T) => object | Promise<object>,
): Response {
  const frame = (data: object): Buffer => Buffer.from(`data: ${JSON.stringify(data)}\n\n`)
  let keepAlive: NodeJS.Timeout | undefined

  async function leave(): Promise<void> {
    clearInterval(keepAlive)
    keepAlive = undefined
    await events.return?.()
  }

  async function nextFrame(): Promise<Buffer | null> {
    try {
      const step = await events.next()
      return step.done ? null : frame(await toJson(step.value))
    } catch (error) {
      await leave()
      throw error
    }
  }

  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      // An event and not a comment, since this format's clients parse every frame as JSON.
      keepAlive = setInterval(() => {
        if ((controller.desiredSize ?? 0) > 0) controller.enqueue(frame({ type: 'ping' }))
      }, KEEP_ALIVE_MS).unref()
    },
    async pull(controller) {
      const next = await nextFrame()
      if (keepAlive === undefined) return
      if (next) {
        controller.enqueue(next)
        return
      }
      clearInterval(keepAlive)
      controller.close()
    },
    cancel: leave,
  })
  return new Response(body, {
    headers: {
      'content-type': 'text/event-stream',
      'cache-control': 'no-store, no-transform',
      'x-accel-buffering': 'no',
    },
  })
}
