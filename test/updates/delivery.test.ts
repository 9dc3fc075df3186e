import { expect, test, vi } from 'vitest'
import { times } from '../support/client.js'
import { freshStorage, POSTGRES_URL } from '../support/database.js'
import { ADMIN, startServer } from '../support/server.js'
import { startSmtp } from '../support/smtp.js'
import { post, progressOf, seedSubscribers, SUBSCRIBE } from './support.js'

const COUNT = 200
const refusal = (responseCode, text) => Object.assign(new Error(text), { responseCode })

test('each subscriber gets one mail, across a restart, and sign-in mail goes first', async () => {
  const tried = new Set()
  const smtp = await startSmtp({
    onRcptTo({ address }, _session, done) {
      const isFirstTry = !tried.has(address)
      tried.add(address)
      if (address === 'gone@example.com') return done(refusal(550, '5.1.1 No such user'))
      done(address === 'r7@example.com' && isFirstTry ? refusal(451, '4.7.1 Later') : undefined)
    },
  })
  const storage = { ...(await freshStorage()), secret: 's'.repeat(40) }
  const options = { storage, docs: false, mail: { smtpUrl: smtp.url } }
  await (await startServer(options)).app.close()
  const addresses = times(COUNT, (at) => `r${at}@example.com`)
  await seedSubscribers(storage, ['gone@example.com', ...addresses])

  const first = await startServer(options)
  const { id } = await post(
    await first.person(ADMIN.email, { roles: ['admin'] }),
    { title: 'News' },
    true,
  )
  await smtp.next(/News/)
  await first.client.submit('/sign-in', { email: ADMIN.email })
  await smtp.next(/sign/i)
  await first.app.close()
  expect((await smtp.all()).length).toBeLessThan(COUNT / 2)

  const second = await startServer(options)
  if (POSTGRES_URL) await startServer(options)
  const owner = await second.person('second@example.com', { roles: ['admin'] })
  const progress = { recipients: COUNT + 1, sent: COUNT, waiting: 0, failed: 1, skipped: 0 }
  await vi.waitFor(async () => expect(await progressOf(owner, id)).toEqual(progress), {
    timeout: 80_000,
    interval: 250,
  })
  const mails = (await smtp.all()).filter(({ subject }) => subject.includes('News'))
  expect(mails.flatMap(({ recipients }) => recipients).sort()).toEqual(addresses.sort())
  expect(new Set(mails.map(({ messageId }) => messageId)).size).toBe(COUNT)
  expect(mails[0].messageId).toContain(id)
  expect((await owner.run(`{ update(id: "${id}") { reach } }`)).reach).toBe(COUNT)
}, 120_000)

test('a mail that had to wait goes only to those who still want it and may read it', async () => {
  const smtp = await startSmtp()
  await smtp.stop()
  const { app, person } = await startServer({ docs: false, mail: { smtpUrl: smtp.url } })
  const owner = await person(ADMIN.email, { roles: ['admin'] })
  const readers = []
  for (const email of ['stays@a.com', 'leaves@a.com', 'banned@a.com']) {
    readers.push(await person(email))
    await readers.at(-1).run(SUBSCRIBE, { email })
  }
  const { id } = await post(owner, { title: 'News', visibility: 'MEMBERS' }, true)
  await readers[1].run('mutation { unsubscribeFromUpdates }')
  await app.accounts.ban({ email: 'banned@a.com' })
  await smtp.start()

  const progress = { recipients: 3, sent: 1, waiting: 0, failed: 0, skipped: 2 }
  await vi.waitFor(async () => expect(await progressOf(owner, id)).toEqual(progress), 20_000)
  expect((await smtp.all()).map(({ to }) => to)).toEqual(['stays@a.com'])
})
