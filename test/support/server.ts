import { onTestFinished } from 'vitest'
import { startTestServer } from '../../src/testing/index.js'
import { ChatSessionDocument, LoginDocument, SignupDocument } from '../generated/operations.js'
import { clientFor } from './client.js'
import { freshStorage } from './database.js'
import { fileMailbox } from './mailbox.js'

export const PASSWORD = 'correct horse battery'
export const ADA = { email: 'ada@example.com', password: PASSWORD }
export const BOB = { email: 'bob@example.com', password: PASSWORD }
export const ADMIN = { email: 'admin@example.com', password: PASSWORD }

export const question = (content) => ({ input: { messages: [{ role: 'USER', content }] } })

/** A running server with a database, a client, a mailbox and a log of its own. */
export async function startServer({ storage: reused, ...options } = {}) {
  const storage = reused ?? (await freshStorage())
  const logs = []
  const {
    app,
    url: origin,
    as,
    close,
  } = await startTestServer({
    // So that a test can come from any address, by X-Forwarded-For.
    trustedProxies: ['127.0.0.1'],
    log: { level: 'debug', write: (line) => logs.push(JSON.parse(line)) },
    ...storage,
    ...options,
  })
  onTestFinished(close)

  const client = clientFor(origin)
  const from = (ip) => clientFor(origin, { 'x-forwarded-for': ip })
  return {
    app,
    origin,
    storage,
    logs,
    client,
    from,
    // The written mail is read back, so that its encoding is tested too.
    mailbox: fileMailbox(storage.dataDir),
    browser: () => clientFor(origin, { 'x-anteroom-auth': 'cookie' }),
    signup: (input = ADA) => client.run(SignupDocument, { input }),
    login: (input = ADA) => client.run(LoginDocument, { input }),
    /** A new verified user, signed in. */
    async person(email, fields = {}) {
      const session = await as({ email, ...fields })
      return { ...client.as(session), session, userId: session.user.id }
    },
    bearer: (token) => client.with({ authorization: `Bearer ${token}` }),
    async visitor(ip = '127.0.0.1') {
      const { nonce } = await from(ip).run(ChatSessionDocument)
      return from(ip).with({ 'x-anteroom-nonce': nonce })
    },
  }
}

/** A plugin that notes every firing of the named actions. */
export function recorder(...names) {
  const fired = []
  const on = Object.fromEntries(
    names.map((name) => [name, (payload) => void fired.push({ name, ...payload })]),
  )
  return { fired, plugins: [{ name: 'recorder', on }] }
}
