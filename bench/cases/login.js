import { verify } from 'argon2'
import { collect, createSessions, loadMe, withLibrary } from '../support/accounts.js'
import { addressOf, expectReply, graphql, load, repeat } from '../support/load.js'
import { sql, startAnteroom, startPostgres } from '../support/processes.js'
import { alternate, target } from '../support/report.js'

const USERS = 256
const PASSWORD = 'correct horse battery'
const LOGIN = `mutation ($input: LoginInput!) {
  login(input: $input) { ... on AuthPayload { user { email } tokens { accessToken refreshToken } } }
}`
const emailOf = (n) => `login${n % USERS}@example.com`
const loginOf = (n) =>
  graphql(
    LOGIN,
    { input: { email: emailOf(n), password: PASSWORD } },
    { 'x-forwarded-for': addressOf(n % USERS) },
  )

export async function run() {
  const database = await startPostgres()('anteroom')
  const sessions = await createSessions(database, 1000)
  await withLibrary(database, (app) =>
    collect(USERS, (n) => app.accounts.create({ email: emailOf(n), password: PASSWORD })),
  )
  const [{ hash }] = await sql(
    database.databaseUrl,
    'ANALYZE',
    'SELECT hash FROM passwords LIMIT 1',
  )
  const { origin } = await startAnteroom(database)

  const shape = { workers: 16, seconds: 5 }
  const rates = await alternate({
    login: () =>
      load(origin, shape, async (send, n) =>
        expectReply(await send(loginOf(n)), `"${emailOf(n)}"},"tokens"`),
      ),
    'bare argon2': () =>
      repeat(shape, async () => {
        if (!(await verify(hash, PASSWORD))) throw new Error('The hash did not match.')
      }),
  })
  target('login, over bare argon2', rates.login.perSecond / rates['bare argon2'].perSecond, {
    atLeast: 0.85,
  })

  async function duringFlood() {
    const tally = { logins: 0, shed: 0 }
    const flood = load(origin, { workers: USERS, seconds: 4 }, async (send, _n, worker) => {
      const reply = await send(loginOf(worker))
      const wasShed = reply.text.includes('"status":429')
      if (!wasShed) expectReply(reply, `"${emailOf(worker)}"},"tokens"`)
      tally[wasShed ? 'shed' : 'logins']++
    })
    const [me] = await Promise.all([loadMe(origin, sessions), flood])
    return { ...me, ...tally }
  }
  const me = await alternate({
    'me alone': () => loadMe(origin, sessions),
    'me in a flood': duringFlood,
  })
  target(
    'p99 of me in a login flood, over alone',
    me['me in a flood'].p99Ms / me['me alone'].p99Ms,
    { atMost: 5 },
  )
}
