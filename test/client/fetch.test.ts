import { expect, test } from 'vitest'
import { createClient } from '../../src/client/index.js'
import { times } from '../support/client.js'
import { listen } from '../support/listen.js'
import { startApi, watchedClient } from '../support/sdk.js'
import { ADA, startServer } from '../support/server.js'
import { freezeTime, passTime } from '../support/time.js'

const REFRESH = /refresh\(/

async function signedIn() {
  const server = await startServer()
  const api = await startApi(server.app)
  const { auth, wire } = watchedClient(server.origin, { origins: [api.origin] })
  freezeTime()
  await auth.signUp(ADA)
  return { ...server, api, auth, wire }
}

test('takes what fetch takes, and resends the body after a refresh', async () => {
  const { auth, api } = await signedIn()
  const init = () => ({ method: 'PUT', headers: new Headers({ 'x-tag': 'a' }), body: 'hello' })
  for (const args of [
    [api.origin, init()],
    [new URL(api.origin), { ...init(), headers: [['x-tag', 'a']] }],
    [new Request(api.origin, init())],
    [api.origin, { ...init(), body: new Blob(['hello']).stream(), duplex: 'half' }],
  ]) {
    passTime(1000)
    expect(await (await auth.fetch(...args)).json()).toEqual({
      email: ADA.email,
      method: 'PUT',
      tag: 'a',
      body: 'hello',
    })
  }
  expect(api.seen).toHaveLength(8)
})

test('concurrent callers share one refresh', async () => {
  const { auth, api, wire } = await signedIn()
  passTime(1000)
  const [token, ...responses] = await Promise.all([
    auth.getToken(),
    ...times(10, () => auth.fetch(api.origin)),
  ])
  expect(responses.map(({ status }) => status)).toEqual(times(10, () => 200))
  expect([wire.count(REFRESH), api.seen.at(-1)]).toEqual([1, `Bearer ${token}`])
})

test('a second 401 is returned, and an ended session signs out', async () => {
  const { app, auth, api, wire } = await signedIn()
  expect((await auth.fetch(`${api.origin}/never`)).status).toBe(401)
  expect([api.seen.length, wire.count(REFRESH), auth.getState().status]).toEqual([2, 1, 'signedIn'])

  await app.sessions.revoke({ email: ADA.email })
  expect((await auth.fetch(api.origin)).status).toBe(401)
  expect([api.seen.length, auth.getState().status]).toEqual([3, 'signedOut'])
})

test('streams, and aborts a stream or a wait for the refresh', async () => {
  const { auth, api, wire } = await signedIn()
  const reading = new AbortController()
  const reader = (
    await auth.fetch(`${api.origin}/stream`, { signal: reading.signal })
  ).body.getReader()
  expect(Buffer.from((await reader.read()).value).toString()).toBe('first')
  reading.abort()
  await expect(reader.read()).rejects.toMatchObject({ name: 'AbortError' })

  passTime(1000)
  const waiting = new AbortController()
  wire.before = (body) => void (REFRESH.test(body) && waiting.abort())
  await expect(auth.fetch(api.origin, { signal: waiting.signal })).rejects.toMatchObject({
    name: 'AbortError',
  })
  expect((await auth.fetch(api.origin)).status).toBe(200)
})

test('no other origin gets the token, directly or by a redirect', async () => {
  const { app, origin } = await startServer()
  const other = await startApi(app)
  const redirecting = await listen((_request, response) =>
    response.writeHead(302, { location: other.origin }).end(),
  )
  const auth = createClient({ url: origin, origins: [redirecting.origin] })
  await auth.signUp(ADA)
  for (const target of [
    other.origin,
    other.origin.slice('http:'.length),
    new Request(other.origin),
    redirecting.origin,
  ])
    await auth.fetch(target)
  expect(new Set(other.seen)).toEqual(new Set([undefined]))
})

test('getToken refreshes shortly before the end', async () => {
  const { auth } = await signedIn()
  const first = await auth.getToken()
  passTime(860)
  expect(await auth.getToken()).toBe(first)
  passTime(20)
  expect(await auth.getToken()).not.toBe(first)
})
