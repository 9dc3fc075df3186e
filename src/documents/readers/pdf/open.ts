import { getDocumentProxy, getResolvedPDFJS } from 'unpdf'
import { withoutPixels } from './pictures.js'

export type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>
type Listener = (event: { data: unknown }) => void
interface Message {
  action?: string
  chunk?: { fnArray?: unknown[]; argsArray?: unknown[] }
}
interface WorkerHalf {
  pdfjsWorker: { WorkerMessageHandler: { initializeFromPort(port: unknown): void } }
}

// A picture within a page's own stream is still decoded, into memory that no limit counts.
const MAX_INLINE_PIXELS = 10_000_000

/** Opens a PDF for as long as `read` takes. */
export async function withPdf<T>(bytes: Buffer, read: (pdf: Pdf) => Promise<T>): Promise<T> {
  const { PDFWorker } = await getResolvedPDFJS()
  const port = createPort()
  const worker = PDFWorker.create({ port: port as never, verbosity: 0 })
  ;(globalThis as unknown as WorkerHalf).pdfjsWorker.WorkerMessageHandler.initializeFromPort(port)
  let pdf: Pdf | undefined
  try {
    pdf = await getDocumentProxy(withoutPixels(bytes), {
      worker,
      verbosity: 0,
      maxImageSize: MAX_INLINE_PIXELS,
      disableFontFace: false,
    })
    return await read(pdf)
  } finally {
    await pdf?.loadingTask.destroy()
    worker.destroy()
  }
}

/**
 * Joins the two halves of PDF.js within one thread. Its own port makes a deep copy of every glyph of
 * a page's operators, which are only read here.
 */
function createPort(): object {
  const listeners = new Set<Listener>()
  return {
    addEventListener(_name: string, listener: Listener, options?: { signal?: AbortSignal }): void {
      listeners.add(listener)
      options?.signal?.addEventListener('abort', () => listeners.delete(listener))
    },
    postMessage(message: Message, transfer?: ArrayBuffer[]): void {
      // With no page to give a font to, it asks for each letter's outline instead. None is needed.
      if (message.action === 'FontFallback') Object.assign(message, { data: { id: '' } })
      const { fnArray, argsArray } = message.chunk ?? {}
      // The sender empties the two lists, to fill them again.
      const data =
        fnArray && argsArray
          ? {
              ...message,
              chunk: { ...message.chunk, fnArray: [...fnArray], argsArray: [...argsArray] },
            }
          : structuredClone(message, transfer && { transfer })
      void Promise.resolve().then(() => {
        for (const listener of listeners) listener({ data })
      })
    },
  }
}
