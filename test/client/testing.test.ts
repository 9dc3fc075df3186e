import { expect, onTestFinished, test } from 'vitest'
import { startTestServer } from '../../src/testing/index.js'
import { RequestMagicLinkDocument } from '../generated/operations.js'

test('one call gives a server, people to act as, and their mail', async () => {
  const server = await startTestServer()
  onTestFinished(server.close)
  const [admin, member] = [await server.as({ roles: ['admin'] }), await server.as()]
  const USERS = '{ users { nodes { id } } }'
  expect((await admin.graphql(USERS)).users.nodes).toHaveLength(2)
  await expect(member.graphql(USERS)).rejects.toMatchObject({ code: 'forbidden' })
  expect((await server.fetch('/auth/me')).status).toBe(401)
  expect(await (await member.fetch('/auth/me')).json()).toMatchObject({ id: member.user.id })

  for (const { user } of [admin, member])
    await server.graphql(RequestMagicLinkDocument, { input: { email: user.email } })
  const { token } = await server.mailbox.next({ to: member.user.email })
  const response = await server.fetch('/auth/magic-link/verify', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ token }),
  })
  expect((await response.json()).user.id).toBe(member.user.id)
  const { to: email, code } = await server.mailbox.next()
  expect((await server.app.magicLinks.verifyCode({ email, code })).user.id).toBe(admin.user.id)

  await server.close()
  await expect(server.fetch('/healthz')).rejects.toThrow()
})
