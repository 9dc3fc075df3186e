import { expect, test } from 'vitest'
import { ADA, startServer } from '../support/server.js'
import { startSmtp } from '../support/smtp.js'

async function sendWith(filters) {
  const smtp = await startSmtp()
  const server = await startServer({
    mail: { smtpUrl: smtp.url },
    plugins: [{ name: 'mail', filters }],
  })
  await server.signup()
  const link = await server.app.magicLinks.issue({ email: ADA.email, send: true })
  return { ...server, smtp, link }
}

test('each filter changes its part, and the later ones see the changed args', async () => {
  const { smtp } = await sendWith({
    email_template_args: (args) => ({ ...args, companyName: 'Acme', team: 'Security' }),
    email_html: (html, { args }) => html.replace('</body>', `<p>${args.team}</p></body>`),
    email_plaintext: (text, { user }) => `${text}\nFor ${user.email}`,
    email_subject: (_subject, { args }) => `Sign in to ${args.companyName}`,
    email_from: () => ({ name: 'Acme', address: 'hello@acme.example' }),
    email_headers: (headers) => ({ ...headers, 'Reply-To': 'help@acme.example' }),
  })
  const mail = await smtp.next()

  expect(mail.subject).toBe('Sign in to Acme')
  expect(mail.html).toContain('<p>Security</p>')
  expect(mail.text).toMatch(/sign in to Acme:[^]*For ada@example.com/)
  expect([mail.from.value[0].address, mail.replyTo.text]).toEqual([
    'hello@acme.example',
    'help@acme.example',
  ])
})

test('neither a header nor a line break adds a recipient', async () => {
  const { smtp } = await sendWith({
    email_subject: () => 'Hello\r\nBcc: eve@example.com',
    email_headers: () => ({ Cc: 'eve@example.com', 'X-Note': 'a\r\nX-Smuggled: yes' }),
  })
  const mail = await smtp.next()

  expect(mail.recipients).toEqual([ADA.email])
  expect([mail.headers.has('bcc'), mail.headers.has('x-smuggled')]).toEqual([false, false])
})

test('email_send replaces SMTP, and is tried again after it fails', async () => {
  const messages = []
  const { app, smtp, link } = await sendWith({
    email_send(_sent, { message }) {
      if (messages.push(message) === 1) throw new Error('The provider is down')
      return true
    },
  })
  await expect.poll(() => messages.length).toBe(2)
  await app.close()

  expect(messages[1]).toMatchObject({ to: ADA.email, text: expect.stringContaining(link.linkUrl) })
  expect(await smtp.all()).toEqual([])
})
