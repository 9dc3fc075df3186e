import { once } from 'node:events'
import type { Socket } from 'node:net'
import { text } from 'node:stream/consumers'
import { AnteroomError, type ErrorCode, messageOf } from '../errors.js'
import { connectToHolder } from './folder-lock.js'

// Only one process can open an embedded database, so a command hands its work to the process that
// has it, over the lock's socket. Whoever can reach that can read the database's files anyway.

export type ControlHandler = (request: unknown) => Promise<unknown>

interface Reply {
  result?: unknown
  error?: { code: ErrorCode; message: string }
}

export async function answerControl(socket: Socket, handler: ControlHandler): Promise<void> {
  let request = ''
  socket.setEncoding('utf8').on('data', (chunk: string) => (request += chunk))
  while (!request.endsWith('\n')) await once(socket, 'data')

  let reply: Reply
  try {
    reply = { result: await handler(JSON.parse(request)) }
  } catch (error) {
    const code = error instanceof AnteroomError ? error.code : 'internal_error'
    reply = { error: { code, message: messageOf(error) } }
  }
  socket.end(JSON.stringify(reply))
}

/** Null when no process has the folder open. */
export async function sendControl(
  dataDir: string,
  request: unknown,
): Promise<{ result: unknown } | null> {
  const socket = await connectToHolder(dataDir)
  if (!socket) return null
  socket.write(`${JSON.stringify(request)}\n`)
  const answer = await text(socket).catch(() => '')
  if (!answer)
    throw new AnteroomError('service_unavailable', 'The server stopped before it answered.')
  const { result, error } = JSON.parse(answer) as Reply
  if (error) throw new AnteroomError(error.code, error.message)
  return { result }
}
