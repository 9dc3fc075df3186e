import { expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { times } from '../support/client.js'
import { startGated } from '../support/gated.js'
import { ADA, question } from '../support/server.js'

/** Runs SQL in the server's own database, which may be the embedded one. */
const sqlPlugin = {
  name: 'sql',
  schema: (builder) =>
    builder.mutationField('sql', (t) =>
      t.int({
        authScopes: { anyone: true },
        args: { text: t.arg.string({ required: true }) },
        resolve: (_root, { text }, { services }) => services.db.$executeRawUnsafe(text),
      }),
    ),
}

test('while the audit log takes no rows, nothing gated and no credential goes out', async () => {
  const { app, admin, client, signup, login } = await startGated({ plugins: [sqlPlugin] })
  const userId = (await signup()).user.id
  const alter = (how) => client.run(`mutation { sql(text: "ALTER TABLE audit_events ${how}") }`)
  const status = async (who, path) => (await who.request(path)).status
  const herons = question('What will we buy? Herons?')
  expect(JSON.stringify(await admin.stream(op.ChatDocument, herons))).toContain('buy herons')

  await alter('ADD CONSTRAINT broken CHECK (false) NOT VALID')
  for (const handOut of [
    () => admin.run('{ document(id: "restricted-plans") { title } }'),
    () => admin.run('{ searchDocuments(query: "herons") { __typename } }'),
    () => admin.run(op.AskDocument, herons),
    () => login(),
    () => app.apiKeys.create({ userId }, { name: 'key', scopes: ['*'] }),
  ])
    await expect(handOut()).rejects.toMatchObject({ code: 'service_unavailable' })
  expect(await admin.stream(op.ChatDocument, herons)).toMatchObject([
    { __typename: 'ErrorEvent', code: 'service_unavailable' },
    { __typename: 'DoneEvent', citations: [] },
  ])
  expect(await status(admin, '/documents/restricted-plans/original')).toBe(503)
  expect(await status(client, '/documents/hello/original')).toBe(200)
  expect(await status(client, '/readyz')).toBe(503)
  await admin.run(op.GrantRoleDocument, { userId, role: 'editor' })

  await alter('DROP CONSTRAINT broken')
  expect(await status(client, '/readyz')).toBe(200)
  await expect
    .poll(async () => (await app.system.auditLog({ userId, action: 'role_granted' })).nodes, {
      timeout: 10_000,
    })
    .toMatchObject([{ actorId: admin.userId }])
  expect(await status(admin, '/documents/restricted-plans/original')).toBe(200)
})

test('events that concern no account are sampled, and the others are all kept', async () => {
  const { app, from, signup } = await startGated()
  const userId = (await signup()).user.id
  const guess = (n, email) =>
    from(`203.0.113.${n}`).post(op.LoginDocument, { input: { email, password: 'wrong' } })
  const recorded = async (action) => (await app.system.auditLog({ action })).nodes

  await Promise.all(times(70, (n) => from(`203.0.113.${n}`).request('/documents/hello/original')))
  await Promise.all(times(12, (n) => guess(n, `nobody${n}@example.com`)))
  await guess(1, ADA.email)

  // Sorted, since requests at the same moment are written in any order.
  const counts = (await recorded('document_downloaded')).map(({ details }) => details.countToday)
  expect(counts.sort()).toEqual([16, 32, 64, ...times(10, () => undefined)])
  const users = (await recorded('login_failed')).map((event) => event.userId ?? undefined)
  expect(users.sort()).toEqual([userId, ...times(10, () => undefined)])
})
