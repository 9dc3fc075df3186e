import fc from 'fast-check'
import { expect, test } from 'vitest'
import { secretOf } from '../support/mailbox.js'
import { startServer } from '../support/server.js'
import { freezeTime, passTime } from '../support/time.js'

const [LINK_SECONDS, ACCESS_SECONDS, SESSION_SECONDS] = [600, 900, 3000]
const now = () => Date.now() / 1000
const recent = (list, back) => list.at(-1 - (back % list.length))

/** Each step does one thing to the server and to a plain model of it, and expects both to agree. */
function stepsOf(app, user) {
  const [links, sessions, pairs] = [[], [], []]
  const attempt = async (call, shouldWork) => {
    const result = await call.catch((error) => (expect(error.status).toBeLessThan(500), null))
    expect(result !== null).toBe(shouldWork)
    return result
  }
  const isLive = ({ hasEnded, until }) => !hasEnded && now() < until
  const end = (...all) => all.forEach((one) => (one.hasEnded = true))

  function hand(session, { tokens }) {
    Object.assign(session, { newest: tokens.refreshToken, until: now() + SESSION_SECONDS })
    pairs.push({ ...tokens, session, until: Math.floor(now()) + ACCESS_SECONDS })
  }
  async function redeem(link, call, shouldWork) {
    const result = await attempt(call, shouldWork)
    if (!result) return
    end(link)
    hand(sessions[sessions.push({}) - 1], result)
  }
  const onLink = (step) => (back) => links.length > 0 && step(recent(links, back))
  const onPair = (step) => (back) => pairs.length > 0 && step(recent(pairs, back))

  return {
    async issue() {
      end(...links)
      links.push({ ...(await app.magicLinks.issue(user)), until: now() + LINK_SECONDS, guesses: 0 })
    },
    follow: onLink((link) =>
      redeem(link, app.magicLinks.verifyLink(secretOf(link.linkUrl)), isLive(link)),
    ),
    type: onLink((link) => {
      const shouldWork = isLive(link) && link.guesses < 5
      links.at(-1).guesses++
      return redeem(link, app.magicLinks.verifyCode({ ...user, code: link.code }), shouldWork)
    }),
    async guessThenType(back) {
      for (let n = 0; links.length > 0 && n < (back ? 4 : 5); n++, links.at(-1).guesses++)
        await attempt(app.magicLinks.verifyCode({ ...user, code: 'wrong' }), false)
      await this.type(0)
    },
    refresh: onPair(async ({ refreshToken, session }) => {
      const result = await attempt(
        app.sessions.refresh(refreshToken),
        isLive(session) && session.newest === refreshToken,
      )
      return result ? hand(session, result) : end(session)
    }),
    logout: onPair(
      ({ refreshToken, session }) => (end(session), app.sessions.logout(refreshToken)),
    ),
    cancelLinks: () => (end(...links), app.magicLinks.invalidate(user)),
    async banAndUnban() {
      end(...links, ...sessions)
      await app.accounts.ban(user)
      await app.accounts.unban(user)
    },
    wait: (n) => passTime([1, 599, 900, 2100][n % 4]),
    check: () =>
      Promise.all(
        pairs.map((pair) =>
          attempt(
            app.sessions.authenticate(pair.accessToken),
            isLive(pair) && isLive(pair.session),
          ),
        ),
      ),
  }
}

test('links, codes and sessions agree with a model, in any order of events', async () => {
  const { app } = await startServer({
    docs: false,
    session: { refreshTtlSeconds: SESSION_SECONDS },
  })
  const weights = {
    issue: 5,
    follow: 4,
    type: 3,
    guessThenType: 3,
    refresh: 6,
    logout: 1,
    cancelLinks: 1,
    banAndUnban: 1,
    wait: 3,
  }
  const name = fc.oneof(
    ...Object.entries(weights).map(([one, weight]) => ({ arbitrary: fc.constant(one), weight })),
  )
  let run = 0
  freezeTime()

  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(name, fc.constantFrom(0, 0, 0, 1, 2, 3)), { minLength: 25, maxLength: 40 }),
      async (script) => {
        const { email } = await app.accounts.create({ email: `user${run++}@example.com` })
        const steps = stepsOf(app, { email })
        for (const [step, back] of script) {
          await steps[step](back)
          await steps.check()
        }
      },
    ),
    { numRuns: 30 },
  )
})
