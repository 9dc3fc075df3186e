import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import pg from 'pg'
import { callsModel, UNUSED_MODEL } from '../chat/providers/select.js'
import type { Config } from '../core/config/options.js'
import { resolveConfig } from '../core/config/resolve.js'
import { findSecret, FINGERPRINT, secretToMoveFrom } from '../core/crypto/secret.js'
import { connectToHolder } from '../core/database/folder-lock.js'
import { messageOf } from '../core/errors.js'
import { createLog } from '../core/observability/log.js'
import { requireFolder } from '../documents/folder/source.js'
import type { AnteroomOptions } from '../index.js'
import { providersOf } from '../library/plugin.js'
import { connectSmtp } from '../mail/transport.js'
import { mailServerOf } from '../settings/mail-server.js'
import { askSample } from '../settings/trials.js'
import { readFolder } from './check.js'
import { checkSearch } from './search-model.js'
import { readStoredConfig, readTable } from './stored-config.js'
import { printable } from './terminal.js'

/** Tries each configured service for real, and prints a line for each. False if any failed. */
export async function doctor(options: AnteroomOptions): Promise<boolean> {
  const given = resolveConfig(options)
  const config = await readStoredConfig(options).catch((error: unknown) => {
    const warning = `those from the console are left out, since they cannot be read. ${messageOf(error)}`
    console.log(printable(`WARNING Settings: ${warning}`))
    return given
  })
  const secrets = [config.ai.apiKey, mailServerOf(config.mail.smtpUrl).mailPassword]
  const checks = {
    Database: config.databaseUrl ? checkPostgres : checkEmbedded,
    ...(config.redisUrl && { Redis: checkRedis }),
    Mail: checkMail,
    Documents: checkDocuments,
    Search: checkSearch,
    Model: () => checkModel(config, options),
  }
  let healthy = true
  for (const [name, check] of Object.entries(checks)) {
    const line = await check(config).then(
      (finding) =>
        typeof finding === 'string'
          ? `ok      ${name}: ${finding}`
          : `WARNING ${name}: ${finding.warning}`,
      (error: unknown) => {
        healthy = false
        const cause = error instanceof Error && error.cause ? ` (${messageOf(error.cause)})` : ''
        return `FAILED  ${name}: ${messageOf(error)}${cause}`
      },
    )
    console.log(
      printable(
        secrets.reduce<string>((text, one) => (one ? text.replaceAll(one, '…') : text), line),
      ),
    )
  }
  return healthy
}

/** Only reads, so that it is safe against a database that an older release is serving. */
async function checkPostgres(config: Config): Promise<string> {
  const { databaseUrl } = config
  const client = new pg.Client({ connectionString: databaseUrl, connectionTimeoutMillis: 5000 })
  await client.connect()
  try {
    const {
      rows: [server],
    } = await client.query<{ version: string; ready: boolean; mayCreate: boolean }>(
      `SELECT current_setting('server_version') AS version, to_regclass('facts') IS NOT NULL AS ready,
              has_schema_privilege(current_schema(), 'CREATE') AS "mayCreate"`,
    )
    const { version = '', ready, mayCreate } = server ?? {}
    if (parseInt(version) < 15)
      throw new Error(`PostgreSQL ${version} is too old; 15 or later is needed.`)
    if (!mayCreate) throw new Error('The user may not create tables, which migrations need.')
    if (!ready) return `PostgreSQL ${version}, empty; the first start sets it up`
    const { rows } = await client.query<{ value: string }>(
      'SELECT value FROM facts WHERE key = $1',
      [FINGERPRINT],
    )
    return `PostgreSQL ${version}, and ${await checkSecret(config, rows[0]?.value)}`
  } finally {
    await client.end()
  }
}

async function checkEmbedded(config: Config): Promise<string> {
  const folder = resolve(config.dataDir)
  if (!existsSync(resolve(folder, 'database')))
    return `embedded; the first start creates it in ${folder}`
  if ((await connectToHolder(folder))?.destroy())
    return `embedded in ${folder}, and open in a running server`
  const [fact] =
    (await readTable(config, 'facts', (query) =>
      query<{ value: string }>('SELECT value FROM facts WHERE key = $1', [FINGERPRINT]),
    )) ?? []
  return `embedded in ${folder}, and ${await checkSecret(config, fact?.value)}`
}

async function checkSecret(config: Config, fingerprint: string | undefined): Promise<string> {
  return secretToMoveFrom(config, await findSecret(config), fingerprint)
    ? 'the next start moves it to the new secret'
    : 'the secret matches'
}

async function checkRedis({ redisUrl = '' }: Config): Promise<string> {
  const { openRedisStore } = await import('../core/limits/redis.js')
  const store = await openRedisStore(redisUrl, 'anteroom', createLog({ level: 'silent' }))
  await store.claim('doctor', 1).finally(() => void store.close())
  return `${new URL(redisUrl).host} takes writes`
}

async function checkMail({ mail: { smtpUrl, from } }: Config): Promise<string> {
  if (!smtpUrl)
    return 'no server is set, in the console or by SMTP_URL, so mail is written to files'
  await connectSmtp(smtpUrl).verify()
  return `${new URL(smtpUrl).host} accepts the login${from ? '' : '; set a sender too, in the console or by ANTEROOM_MAIL_FROM'}`
}

async function checkDocuments({ docs }: Config): Promise<string> {
  if (!docs)
    return docs === false
      ? 'no folder is used'
      : 'ANTEROOM_DOCS is not set, so the samples are served, unless they were removed in the console'
  const { files } = await readFolder(await requireFolder(docs, 'ANTEROOM_DOCS'))
  const skipped = files.filter(({ problem }) => problem).length
  if (skipped === files.length)
    throw new Error('The folder has no file that can be published. `anteroom check` says why.')
  return `${files.length - skipped} files are published${skipped > 0 ? `, and ${skipped} skipped; \`anteroom check\` says why` : ''}`
}

async function checkModel(config: Config, { plugins = [], ai }: AnteroomOptions): Promise<string> {
  const { provider } = config.ai
  // The console keeps a model for later when its owner goes back to quotes, and that is no mistake.
  if (provider === 'quotes' && (ai?.model ?? ai?.apiKey)) throw new Error(UNUSED_MODEL)
  if (!callsModel(provider)) return `the provider is ${provider}, which calls no model`
  const { cause, message } = await askSample(config, providersOf(plugins))
  if (cause) throw new Error(message)
  return message
}
