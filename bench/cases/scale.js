import { collect, emailOf, loadMe, withLibrary } from '../support/accounts.js'
import { expectReply, graphql, load } from '../support/load.js'
import { sql, startAnteroom, startPostgres } from '../support/processes.js'
import { alternate, target } from '../support/report.js'

const SESSIONS = 1000
const LINKS_A_ROUND = 1500
const ROUNDS = 5
const REFRESH =
  'mutation ($token: String) { refresh(refreshToken: $token) { user { email } tokens { refreshToken } } }'
const VERIFY = `mutation ($input: VerifyMagicLinkInput!) {
  verifyMagicLink(input: $input) { ... on AuthPayload { user { email } } }
}`

/** Each user also has a session, an unused token and an audit event, so that every table is large. */
function fill(databaseUrl, users) {
  return sql(
    databaseUrl,
    `INSERT INTO users (id, email, "emailVerified", "createdAt")
     SELECT gen_random_uuid(), 'user' || n || '@example.com', true, now() FROM generate_series(0, ${users - 1}) n`,
    `INSERT INTO sessions (id, "userId", method, "refreshHash", "signedInAt", "refreshedAt", "expiresAt")
     SELECT gen_random_uuid(), id, 'password', md5(id), now(), now(), now() + interval '9 days' FROM users`,
    `INSERT INTO one_time_tokens (selector, purpose, subject, "userId", "verifierHash", details, "expiresAt")
     SELECT left(md5(id), 16), 'verify_email', email, id, md5(id), '{}', now() + interval '2 days' FROM users`,
    `INSERT INTO audit_events (action, "userId", details, "createdAt") SELECT 'login', id, '{}', now() FROM users`,
    'VACUUM ANALYZE',
    'CHECKPOINT',
  )
}

async function prepare(database, users) {
  await withLibrary(database, async () => {})
  await fill(database.databaseUrl, users)
  // A prime stride spreads the users who act over the whole table.
  const someone = (n) => ({ email: emailOf((n * 7919) % users) })
  const { sessions, links } = await withLibrary(
    { ...database, magicLinks: { ttlSeconds: 3600 } },
    async (app) => ({
      sessions: await collect(SESSIONS, (n) => app.sessions.open(someone(n))),
      links: await collect(LINKS_A_ROUND * (ROUNDS + 1), async (n) => ({
        ...someone(n),
        ...(await app.magicLinks.issue(someone(n))),
      })),
    }),
  )
  const { origin } = await startAnteroom(database)
  const idle = sessions.map(({ tokens }) => tokens.refreshToken)

  return {
    me: () => loadMe(origin, sessions, 3),
    refresh: () =>
      load(origin, { workers: 32, seconds: 3 }, async (send) => {
        const reply = await send(graphql(REFRESH, { token: idle.shift() }))
        expectReply(reply, '"refreshToken":"')
        idle.push(JSON.parse(reply.text).data.refresh.tokens.refreshToken)
      }),
    'link verification': () =>
      load(origin, { workers: 32, calls: LINKS_A_ROUND }, async (send) => {
        const { email, selector, linkUrl } = links.pop()
        const input = { selector, verifier: new URL(linkUrl).searchParams.get('v') }
        expectReply(await send(graphql(VERIFY, { input })), `"${email}"`)
      }),
  }
}

export async function run() {
  const createDatabase = startPostgres()
  const large = await prepare(await createDatabase('large'), 1_000_000)
  const small = await prepare(await createDatabase('small'), 10_000)
  for (const work of Object.keys(small)) {
    console.log(work)
    const rates = await alternate(
      { '10,000 users': small[work], '1,000,000 users': large[work] },
      ROUNDS,
    )
    target(
      `${work}, 1,000,000 users over 10,000`,
      rates['1,000,000 users'].perSecond / rates['10,000 users'].perSecond,
      { atLeast: 0.8 },
    )
  }
}
