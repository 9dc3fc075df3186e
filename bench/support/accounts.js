import { createAnteroom } from '../../dist/index.js'
import { expectReply, graphql, load, repeat } from './load.js'
import { scratchFolder } from './processes.js'

export const emailOf = (n) => `user${n}@example.com`

/** Prepares a database through the library, as the server itself would have written it. */
export async function withLibrary(database, use) {
  const app = await createAnteroom({
    ...database,
    dataDir: scratchFolder(),
    docs: false,
    log: { level: 'error' },
  })
  return use(app).finally(app.close)
}

export async function collect(calls, make) {
  const made = []
  await repeat({ workers: 8, calls }, async (n) => (made[n] = await make(n)))
  return made
}

export function createSessions(database, count) {
  return withLibrary(database, (app) =>
    collect(count, async (n) => {
      const { id: userId } = await app.accounts.create({ email: emailOf(n) })
      return app.sessions.open({ userId })
    }),
  )
}

export function meRequest({ tokens }) {
  const query = '{ me { id email emailVerified name roles createdAt sessionId } }'
  return graphql(query, undefined, { authorization: `Bearer ${tokens.accessToken}` })
}

/** `me` on 32 connections, going round the sessions. Each reply must name its own user. */
export function loadMe(origin, sessions, seconds = 4) {
  const requests = sessions.map(meRequest)
  return load(origin, { workers: 32, seconds }, async (send, n) => {
    const at = n % sessions.length
    expectReply(await send(requests[at]), `"${sessions[at].user.email}"`)
  })
}
