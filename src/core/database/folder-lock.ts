import { createHash, randomBytes, randomInt } from 'node:crypto'
import { once } from 'node:events'
import { mkdir, mkdtemp, readdir, realpath, rm, symlink } from 'node:fs/promises'
import { connect, createServer, type Server, type Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { AnteroomError, hasCode } from '../errors.js'

export type Unlock = () => Promise<void>
type OnVisit = (socket: Socket) => void

const ATTEMPTS = 4
// A socket's whole path must fit in about 100 bytes.
const MAX_FOLDER_BYTES = 80

/**
 * Keeps a second process out of a data folder. The lock is a listening socket: the system closes
 * it when its process dies, and unlike a process id it cannot come to mean someone else.
 */
export async function lockFolder(
  dataDir: string,
  onVisit: OnVisit = (socket) => socket.destroy(),
): Promise<Unlock> {
  const folder = join(dataDir, 'lock')
  await mkdir(folder, { recursive: true, mode: 0o700 })
  const tryLock = process.platform === 'win32' ? tryPipe : trySocket

  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const unlock = await tryLock(await realpath(folder), onVisit)
    if (unlock) return unlock
    // Two processes that start together each see the other; a random wait lets one through.
    await sleep(randomInt(10, 100))
  }
  throw new AnteroomError(
    'data_dir_locked',
    `The data folder ${dataDir} is in use by another Anteroom process. Stop that one, set ANTEROOM_DATA_DIR to another folder, or set DATABASE_URL to share a PostgreSQL server.`,
  )
}

/** A connection to the process that holds the lock, if one does. */
export async function connectToHolder(dataDir: string): Promise<Socket | null> {
  const folder = await realpath(join(dataDir, 'lock')).catch(() => null)
  if (!folder) return null
  return withShortPath(folder, async (path) => {
    const candidates =
      process.platform === 'win32'
        ? [pipeOf(folder)]
        : (await readdir(folder)).map((name) => join(path, name))
    for (const candidate of candidates) {
      const socket = connect(candidate)
      if (await once(socket, 'connect').catch(() => null)) return socket
    }
    return null
  })
}

/** Each contender announces itself first and looks for others second, so two never both win. */
function trySocket(folder: string, onVisit: OnVisit): Promise<Unlock | null> {
  return withShortPath(folder, async (path) => {
    const own = randomBytes(6).toString('hex')
    const server = await listen(join(path, own), onVisit)
    const unlock = async (): Promise<void> => {
      server.close()
      await rm(join(folder, own), { force: true })
    }

    const names = await readdir(folder)
    let contested = !names.includes(own)
    for (const other of names.filter((name) => name !== own)) {
      if (await isListening(join(path, other))) contested = true
      else await rm(join(folder, other), { force: true })
    }
    if (!contested) return unlock
    await unlock()
    return null
  })
}

async function tryPipe(folder: string, onVisit: OnVisit): Promise<Unlock | null> {
  try {
    const server = await listen(pipeOf(folder), onVisit)
    return async () => {
      await once(server.close(), 'close')
    }
  } catch (error) {
    if (hasCode(error, 'EADDRINUSE')) return null
    throw error
  }
}

function pipeOf(folder: string): string {
  return `\\\\.\\pipe\\anteroom-${createHash('sha256').update(folder.toLowerCase()).digest('hex')}`
}

async function listen(path: string, onVisit: OnVisit): Promise<Server> {
  const server = createServer((socket) => {
    // A visitor that only probes hangs up at once.
    onVisit(socket.on('error', () => undefined).unref())
  }).unref()
  await once(server.listen(path), 'listening')
  return server
}

async function isListening(path: string): Promise<boolean> {
  const socket = connect(path)
  try {
    await once(socket, 'connect')
    return true
  } catch (error) {
    // Any other failure leaves it open whether the owner lives.
    return !hasCode(error, 'ECONNREFUSED', 'ENOENT', 'ENOTSOCK')
  } finally {
    socket.destroy()
  }
}

async function withShortPath<T>(folder: string, use: (path: string) => Promise<T>): Promise<T> {
  if (Buffer.byteLength(folder) <= MAX_FOLDER_BYTES) return use(folder)
  const scratch = await mkdtemp(join(tmpdir(), 'anteroom-'))
  try {
    await symlink(folder, join(scratch, 'l'))
    return await use(join(scratch, 'l'))
  } finally {
    await rm(scratch, { recursive: true })
  }
}
