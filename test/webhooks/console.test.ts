import { Webhook } from 'standardwebhooks'
import { expect, test } from 'vitest'
import { ADMIN, startServer } from '../support/server.js'
import { visit } from '../support/site.js'
import { LOOPBACK, receiver, status } from './receiver.js'

test('the owner adds, tries, mends, pauses and deletes a webhook in the console', async () => {
  const server = await startServer(LOOPBACK)
  await server.person(ADMIN.email, { roles: ['admin'], password: ADMIN.password })
  const endpoint = await receiver(status(404))
  const site = await visit(server)
  const { page } = site
  await site.signIn(ADMIN, '/admin/webhooks')

  await page.getByLabel('Send as').selectOption('Signed JSON')
  await page.getByLabel('Access denied').check()
  await site.send({ Address: endpoint.url.replace('//', '//ada:pw@') }, 'Add webhook')
  expect(await site.text('[role=alert]')).toContain('user name or a password')
  await site.send({ Address: endpoint.url }, 'Add webhook')
  const secret = await site.text('.secret code')
  await page.reload()
  expect(await page.content()).not.toMatch(/whsec_|hush-hush/)
  await site.audit()

  await site.press(`127.0.0.1:${endpoint.port}`)
  expect(await page.getByLabel('Access denied').isChecked()).toBe(true)
  await site.press('Send a test')
  expect(await site.text('[role=alert]')).toContain('It answered 404 Not Found.')
  expect(await page.content()).not.toMatch(/whsec_|hush-hush|words of the receiver/)
  await site.audit()

  endpoint.answer = status(200)
  await site.press(/^Send again/)
  expect(await site.text('table')).toMatch(/Delivered\s+It answered 200\. 2 attempts\./)
  const { body, headers } = endpoint.got[1]
  expect(new Webhook(secret).verify(body, headers).type).toBe('test')

  await site.press('Pause')
  expect(await site.text()).toContain('Events wait')
  await page.getByText('Replace the signing secret').click()
  await site.press('Yes, replace the secret')
  expect(await site.text('.secret code')).toSatisfy(
    (next) => /^whsec_/.test(next) && next !== secret,
  )
  await site.press('I have saved it')
  await page.getByText('Delete this webhook').click()
  await site.press('Yes, delete the webhook')
  expect(await site.text()).toContain('There is no webhook yet.')
  expect(site.faults).toEqual([])
})
