import express from 'express'
import { expect, test } from 'vitest'
import { LoginDocument } from '../generated/operations.js'
import { clientFor } from '../support/client.js'
import { listen } from '../support/listen.js'
import { ADA, startServer } from '../support/server.js'

const PARSERS = {
  raw: express.raw({ type: '*/*' }),
  form: express.urlencoded(),
  json: express.json(),
}

test.each(Object.keys(PARSERS))(
  "behind a host's %s parser, forms work and its own headers stay",
  async (name) => {
    const { app, signup } = await startServer()
    await signup()
    const host = express().use(
      PARSERS[name],
      (_request, response, next) => (response.cookie('host', '1').vary('X-Host'), next()),
      app.listener,
    )
    const client = clientFor((await listen(host)).origin, { 'x-anteroom-auth': 'cookie' })

    const login = () => client.post(LoginDocument, { input: ADA })
    for (const { headers } of [
      await login(),
      await login(),
      await client.submit('/sign-in', { do: 'password', ...ADA }),
    ]) {
      expect(headers.getSetCookie().map((line) => line.split('=')[0])).toEqual([
        'host',
        'anteroom_access',
        'anteroom_refresh',
      ])
      expect(headers.get('vary')).toBe('X-Host, Origin')
    }
  },
)
