import { Client } from 'undici'
import { collect, createSessions, emailOf, loadMe, meRequest } from '../support/accounts.js'
import { expectReply, graphql, load, send } from '../support/load.js'
import { peer, sql, startAnteroom, startPostgres, startServer } from '../support/processes.js'
import { alternate, target } from '../support/report.js'

const SESSIONS = 1000

async function startBetterAuth({ databaseUrl, secret }, cookieCache) {
  const env = { DATABASE_URL: databaseUrl, SECRET: secret, COOKIE_CACHE: cookieCache }
  const { origin } = await startServer([peer('better-auth')], { env })
  const post = (path, body, cookie = '') =>
    fetch(`${origin}/api/auth/${path}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', origin, cookie },
      body: JSON.stringify(body),
    })
  const requests = await collect(SESSIONS, async (n) => {
    const { headers } = await post('sign-up/email', {
      email: emailOf(n),
      password: 'not measured',
      name: 'A',
    })
    const cookie = headers
      .getSetCookie()
      .map((line) => line.split(';')[0])
      .join('; ')
    return { method: 'GET', path: '/api/auth/get-session', headers: { cookie } }
  })
  await sql(databaseUrl, 'ANALYZE')
  return {
    measure: () =>
      load(origin, { workers: 32, seconds: 4 }, async (ask, n) =>
        expectReply(await ask(requests[n % SESSIONS]), `"${emailOf(n % SESSIONS)}"`),
      ),
    async seesRevocation() {
      await post('sign-out', {}, requests[0].headers.cookie)
      return !(await sendOnce(origin, requests[0])).text.includes(emailOf(0))
    },
  }
}

function sendOnce(origin, request) {
  const client = new Client(origin)
  return send(client, request).finally(() => client.close())
}

export async function run() {
  const createDatabase = startPostgres()
  const database = await createDatabase('anteroom')
  const sessions = await createSessions(database, SESSIONS)
  await sql(database.databaseUrl, 'ANALYZE')
  const { origin } = await startAnteroom(database)
  const uncached = await startBetterAuth(await createDatabase('uncached'), 'off')
  const cached = await startBetterAuth(await createDatabase('cached'), 'on')

  const rates = await alternate({
    Anteroom: () => loadMe(origin, sessions),
    'Better Auth': uncached.measure,
    'Better Auth, cookie cache': cached.measure,
  })

  const [first] = sessions
  await sendOnce(origin, graphql('mutation { logout }', undefined, meRequest(first).headers))
  const isRefused = (await sendOnce(origin, meRequest(first))).status === 401
  if (!isRefused) throw new Error('A session that had ended was accepted.')
  console.log('Refuses a session on the request after its sign-out:', {
    Anteroom: isRefused,
    'Better Auth': await uncached.seesRevocation(),
    'Better Auth, cookie cache': await cached.seesRevocation(),
  })
  target('me, over Better Auth', rates.Anteroom.perSecond / rates['Better Auth'].perSecond, {
    atLeast: 7,
  })
}
