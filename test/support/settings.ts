import { PASSWORD, startServer } from './server.js'

export const OWNER = { email: 'owner@acme.example', password: PASSWORD }

/** A wordmark whose frame reaches into every corner. */
export const WIDE_LOGO =
  '<?xml version="1.0"?>\n<!-- Exported -->\n<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 480 60"><rect x="2" y="2" width="476" height="56" fill="none" stroke="#c00" stroke-width="4"/><text x="14" y="45" font-size="40" font-family="sans-serif" textLength="450">HARBOUR LOGISTICS</text></svg>'

export const fileOf = (content) => ({
  name: 'logo.png',
  base64: Buffer.from(content).toString('base64'),
})

export function settingsOf(client) {
  const mutate = (field, selection) => (input) =>
    client.run(`mutation ($input: SettingsInput!) { ${field}(input: $input) { ${selection} } }`, {
      input,
    })
  return {
    read: (selection) => client.run(`{ settings { ${selection} } }`),
    update: mutate('updateSettings', 'name'),
    testMail: mutate('testMailSettings', 'cause message'),
    testModel: mutate('testModelSettings', 'cause message'),
  }
}

export async function startWithOwner(options = {}) {
  const server = await startServer(options)
  const owner = await server.person(OWNER.email, { password: PASSWORD, roles: ['admin'] })
  return { ...server, owner, ...settingsOf(owner) }
}

/** The fields for a server of `startSmtp`. */
export const mailFieldsOf = ({ url }) => ({
  mailHost: '127.0.0.1',
  mailPort: Number(new URL(url).port),
  mailSecurity: 'NONE',
  mailUser: 'mailer@acme.example',
  mailPassword: 'smtp-p@ss',
})
