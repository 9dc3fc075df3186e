import { join } from 'node:path'
import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { folderWith } from '../support/files.js'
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
  expect(['cc', 'bcc', 'x-smuggled'].filter((name) => mail.headers.has(name))).toEqual([])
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

test('a folder overrides single templates, however they were saved, and text stays text', async () => {
  const templates = await folderWith({
    'magic-link.txt': iconv.encode(
      'Subject: Grüße, {{codeDisplay}}\r\n\r\n{{link}}\r\n',
      'utf-16le',
      { addBOM: true },
    ),
    'layout.html': '<main>{{companyName}} {{> body}}</main>',
  })
  const { app, mailbox } = await startServer({
    mail: { templates },
    brand: { name: '<b>Acme</b>' },
  })
  await app.system.sendTestMail(ADA.email)
  const mail = await mailbox.next()

  expect([mail.subject, mail.text.trim()]).toEqual(['Grüße, 000-000', mail.link])
  expect(mail.html).toMatch(/^<main>&lt;b&gt;Acme&lt;\/b&gt; <p>Use this button/)
})

test('template_path and locate_template choose the files', async () => {
  const folder = await folderWith({
    'magic-link.txt': 'Subject: From the folder\n\nText',
    'other.html': '<p>Located</p>',
  })
  const looked = new Map()
  const { smtp } = await sendWith({
    template_path: () => folder,
    locate_template(path, { filename, candidates }) {
      looked.set(filename, candidates)
      return filename === 'magic-link.html' ? join(folder, 'other.html') : path
    },
  })

  expect(await smtp.next()).toMatchObject({
    subject: 'From the folder',
    html: expect.stringContaining('Located'),
  })
  expect(looked.get('layout.html')).toEqual([
    join(folder, 'layout.html'),
    expect.stringContaining('templates/mail'),
  ])
})

test('the disabled notice has filters of its own, and shares the sender and the headers', async () => {
  const messages = []
  const filters = {
    email_subject: () => 'Not this one',
    email_from: () => ({ name: 'Acme', address: 'hello@acme.example' }),
    email_headers: () => ({ 'X-Team': 'trust' }),
    disabled_notice_template_args: (args) => ({ ...args, team: 'IT' }),
    disabled_notice_html: (_html, { args }) => `<p>Ask ${args.team}</p>`,
    disabled_notice_plaintext: (_text, { args }) => `Ask ${args.team}`,
    disabled_notice_subject: (subject) => `${subject}!`,
    disabled_notice_send: (_sent, { message }) => messages.push(message) > 0,
  }
  const { app } = await startServer({ plugins: [{ name: 'mail', filters }] })
  await app.accounts.create({ email: ADA.email })
  await app.accounts.update({ email: ADA.email }, { magicLinksDisabled: true })
  await app.magicLinks.request(ADA)

  await expect
    .poll(() => messages)
    .toEqual([
      {
        to: ADA.email,
        from: filters.email_from(),
        headers: { 'X-Team': 'trust' },
        subject: 'Signing in to Anteroom!',
        html: '<p>Ask IT</p>',
        text: 'Ask IT',
      },
    ])
})
