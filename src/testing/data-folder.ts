import { createHash } from 'node:crypto'
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs'
import { appendFile, mkdir, mkdtemp, rename, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { openDatabase } from '../core/database/open.js'
import { createLog } from '../core/observability/log.js'
import { packagePath } from '../core/runtime/package-files.js'

/** A temporary folder with an empty database. Creating one takes seconds, so this copies a cached one. */
export async function freshDataFolder(): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'anteroom-test-'))
  const cache = packagePath('node_modules/.cache/anteroom')
  // Where the cache cannot be written, the server creates its database as usual.
  const template = await ensureTemplate(cache).catch(() => null)
  if (template) cpSync(join(template, 'database'), join(folder, 'database'), { recursive: true })
  return folder
}

async function ensureTemplate(cache: string): Promise<string> {
  const migrations = readdirSync(packagePath('prisma/migrations'), {
    recursive: true,
    encoding: 'utf8',
  }).filter((name) => name.endsWith('.sql'))
  const hash = createHash('sha256').update(readFileSync(packagePath('package.json')))
  for (const name of migrations.sort())
    hash.update(readFileSync(packagePath('prisma/migrations', name)))
  const template = join(cache, hash.digest('hex').slice(0, 16))
  if (existsSync(template)) return template

  await mkdir(cache, { recursive: true })
  const draft = await mkdtemp(join(cache, 'draft-'))
  await createTemplate(draft)
  // Another test process may have been quicker.
  await rename(draft, template).catch(() => rm(draft, { recursive: true }))
  return template
}

/** An empty database that is quick to copy and to open. */
export async function createTemplate(dataDir: string): Promise<void> {
  const log = createLog({ level: 'silent' })
  const { query, close } = await openDatabase({ dataDir }, log, () => Promise.resolve(null))
  // PostgreSQL's own templates are never used, and are two thirds of the files.
  for (const name of ['template0', 'template1']) {
    await query(`ALTER DATABASE ${name} IS_TEMPLATE false`)
    await query(`DROP DATABASE ${name}`)
  }
  await close()
  // Setting up the usual 128 MB takes half of the time to open it.
  await appendFile(join(dataDir, 'database/postgresql.auto.conf'), 'shared_buffers = 8MB\n')
}
