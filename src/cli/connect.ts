import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import type { Anteroom } from '../api.js'
import { resolveConfig } from '../core/config/resolve.js'
import { sendControl } from '../core/database/control.js'
import { AnteroomError } from '../core/errors.js'
import { type OperationName, type OPERATIONS, runOperation } from '../operations.js'
import { loadOptions } from './load-options.js'

export type Perform = <Name extends OperationName>(
  name: Name,
  input: Parameters<(typeof OPERATIONS)[Name]>[1],
) => Promise<string>

const READ_DOCUMENTS: OperationName[] = ['ask', 'answerQuestion']
const NEED_NO_DATA: OperationName[] = ['createUser', 'sendTestMail', ...READ_DOCUMENTS]

/** Operations go to the server that has the embedded database open, or else to one of our own. */
export async function withOperations<T>(use: (perform: Perform) => Promise<T>): Promise<T> {
  const options = await loadOptions()
  const { databaseUrl, dataDir } = resolveConfig(options)
  let app: Anteroom | undefined

  async function start(name: OperationName): Promise<Anteroom> {
    if (!databaseUrl && !existsSync(resolve(dataDir, 'database'))) {
      const absent = `There is no database in ${resolve(dataDir)}`
      if (!NEED_NO_DATA.includes(name))
        throw new AnteroomError(
          'invalid_config',
          `${absent}. Run this in the server's folder, with its settings.`,
        )
      console.error(`${absent}, so one is created.`)
    }
    if (READ_DOCUMENTS.includes(name) && options.docs === undefined)
      console.error(
        'Warning: ANTEROOM_DOCS is not set, so these answers are about a made-up sample company.',
      )
    const { createAnteroom } = await import('../index.js')
    const log = { level: 'warn' as const, write: (line: string) => void process.stderr.write(line) }
    return createAnteroom({ ...options, docs: READ_DOCUMENTS.includes(name) && options.docs, log })
  }

  try {
    return await use(async (name, input) => {
      const reply =
        (app ?? databaseUrl) ? null : await sendControl(resolve(dataDir), { name, input })
      return reply
        ? String(reply.result)
        : runOperation((app ??= await start(name)), { name, input })
    })
  } finally {
    await app?.close()
  }
}
