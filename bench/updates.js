// Mails an update to many subscribers over SMTP, with a restart halfway, and times sign-in mail meanwhile.
// Usage: npm run bench:updates -- [subscribers] [--postgres]
import { randomBytes, randomUUID } from 'node:crypto'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { PGlite } from '@electric-sql/pglite'
import { SMTPServer } from 'smtp-server'
import { createKeyring, randomToken } from '../dist/core/crypto/crypto.js'
import { createAnteroom } from '../dist/index.js'
import {
  atEnd,
  endAll,
  scratchFolder,
  sql,
  startAnteroom,
  startPostgres,
} from './support/processes.js'
import { median, round } from './support/report.js'

const count = Number(process.argv.slice(2).find((one) => /^\d+$/.test(one)) ?? 5000)
const nodeCount = process.argv.includes('--postgres') ? 2 : 1
const STALL_MS = 60_000

const copies = new Map()
const signInMails = new Map()
let lastMailAt = performance.now()

async function startSmtp() {
  const smtp = new SMTPServer({
    disabledCommands: ['STARTTLS', 'AUTH'],
    disableReverseLookup: true,
    closeTimeout: 50,
    async onData(stream, { envelope }, done) {
      await text(stream)
      const [{ address }] = envelope.rcptTo
      if (address.startsWith('reader')) {
        copies.set(address, (copies.get(address) ?? 0) + 1)
        lastMailAt = performance.now()
      }
      signInMails.get(address)?.()
      done()
    },
  })
  await new Promise((resolve) => smtp.listen(0, '127.0.0.1', resolve))
  atEnd(() => new Promise((resolve) => smtp.close(resolve)))
  return `smtp://127.0.0.1:${smtp.server.address().port}`
}

/** Returns an admin's API key. */
async function prepare(storage) {
  const app = await createAnteroom({
    ...storage,
    docs: false,
    search: { model: 'off' },
    log: { level: 'error' },
  })
  const { id: userId } = await app.accounts.create({
    email: 'owner@example.com',
    emailVerified: true,
    roles: ['admin'],
  })
  const { secret } = await app.apiKeys.create({ userId }, { name: 'bench', scopes: ['*'] })
  for (let n = 0; n < 200; n++) await app.accounts.create({ email: `user${n}@example.com` })
  await app.close()

  const keyring = createKeyring(storage.secret)
  const rows = Array.from({ length: count }, (_, n) => {
    const key = keyring.seal('update-subscriber', randomToken(18))
    return `('${randomUUID()}', 'reader${n}@example.com', '${key}', now())`
  })
  const insert = `INSERT INTO update_subscribers (id, email, "sealedKey", "confirmedAt") VALUES ${rows}`
  if (storage.databaseUrl) await sql(storage.databaseUrl, insert)
  else {
    const database = new PGlite(join(storage.dataDir, 'database'))
    await database.exec(insert).finally(() => database.close())
  }
  return secret
}

async function call({ origin }, query, headers) {
  const response = await fetch(`${origin}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify({ query }),
  })
  const { data, errors } = await response.json()
  if (errors) throw new Error(errors[0].message)
  return Object.values(data)[0]
}

/** From the request until the mail server has the mail. */
async function timeSignInMail(node) {
  const n = signInMails.size
  const email = `user${n}@example.com`
  const arrived = new Promise((resolve) => signInMails.set(email, resolve))
  const started = performance.now()
  const query = `mutation { requestMagicLink(input: { email: "${email}" }) }`
  await call(node, query, { 'x-forwarded-for': `10.0.0.${n}` })
  await Promise.race([arrived, sleep(STALL_MS, undefined, { ref: false })])
  return performance.now() - started
}

async function run() {
  const storage = {
    dataDir: scratchFolder(),
    secret: randomBytes(32).toString('hex'),
    ...(nodeCount > 1 && (await startPostgres()('updates'))),
  }
  const owner = { authorization: `Bearer ${await prepare(storage)}` }
  const options = {
    ...storage,
    docs: false,
    search: { model: 'off' },
    mail: { smtpUrl: await startSmtp() },
  }
  const start = () => Promise.all(Array.from({ length: nodeCount }, () => startAnteroom(options)))
  let nodes = await start()

  const idle = []
  while (idle.length < 5) idle.push(await timeSignInMail(nodes[0]))
  const busy = []
  async function sendUntil(wanted) {
    lastMailAt = performance.now()
    while (copies.size < wanted) {
      if (performance.now() - lastMailAt > STALL_MS)
        throw new Error(`It stalled at ${copies.size}.`)
      if (copies.size > (busy.length * count) / 20) busy.push(await timeSignInMail(nodes[0]))
      else await sleep(20)
    }
  }

  const save =
    'mutation { saveUpdate(input: { title: "News", body: "A new subprocessor." }) { id } }'
  const { id } = await call(nodes[0], save, owner)
  const started = performance.now()
  await call(nodes[0], `mutation { publishUpdate(id: "${id}", mail: true) { id } }`, owner)
  const publishMs = performance.now() - started
  await sendUntil(count / 2)
  await Promise.all(nodes.map(({ stop }) => stop()))
  const beforeRestart = copies.size
  nodes = await start()
  await sendUntil(count)
  const seconds = (performance.now() - started) / 1000
  await sleep(1000)
  const { progress } = await call(
    nodes[0],
    `{ update(id: "${id}") { progress { sent waiting } } }`,
    owner,
  )

  const repeated = [...copies.values()].filter((times) => times > 1).length
  console.table({
    nodes: nodeCount,
    'subscribers reached': copies.size,
    'of those, before the restart': beforeRestart,
    'reached more than once': repeated,
    'ms to publish': round(publishMs),
    'seconds in all': round(seconds),
    'ms for a sign-in mail when idle, median': round(median(idle)),
    'ms for a sign-in mail meanwhile, median': round(median(busy)),
    'ms for a sign-in mail meanwhile, slowest': round(Math.max(...busy)),
  })
  if (repeated > 0 || progress.sent !== count || progress.waiting > 0) process.exitCode = 1
}

await run().finally(endAll)
