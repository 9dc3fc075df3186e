import { existsSync } from 'node:fs'
import { mkdir, rename, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { PGlite } from '@electric-sql/pglite'
import { PrismaPGlite } from 'pglite-prisma-adapter'
import { AnteroomError, messageOf } from '../errors.js'
import { answerControl, type ControlHandler } from './control.js'
import { lockFolder } from './folder-lock.js'
import { migrate } from './migrate.js'
import type { Driver } from './open.js'

export async function openEmbedded(dataDir: string, control: ControlHandler): Promise<Driver> {
  await mkdir(dataDir, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    const message = `ANTEROOM_DATA_DIR must name a folder that can be written: ${messageOf(error)}`
    throw new AnteroomError('invalid_config', message)
  })
  const unlock = await lockFolder(dataDir, (socket) => {
    answerControl(socket, control).catch(() => socket.destroy())
  })
  let pglite: PGlite | undefined
  const close = async (): Promise<void> => {
    await pglite?.close()
    await unlock()
  }

  try {
    const folder = join(dataDir, 'database')
    if (!existsSync(folder)) await create(folder)
    pglite = await PGlite.create(folder)
    await migrate(pglite)
    return { adapter: new PrismaPGlite(pglite), close }
  } catch (error) {
    await close()
    throw error
  }
}

/** Made aside and renamed, so that a first start that is killed leaves no half of a database. */
async function create(folder: string): Promise<void> {
  const draft = `${folder}.new`
  await rm(draft, { recursive: true, force: true })
  await mkdir(draft, { mode: 0o700 })
  await (await PGlite.create(draft)).close()
  await rename(draft, folder)
}
