import { createServer } from 'node:http'
import { betterAuth } from 'better-auth'
import { getMigrations } from 'better-auth/db/migration'
import { toNodeHandler } from 'better-auth/node'
import pg from 'pg'

const { PORT, DATABASE_URL, SECRET, COOKIE_CACHE } = process.env
const options = {
  baseURL: `http://127.0.0.1:${PORT}`,
  secret: SECRET,
  database: new pg.Pool({ connectionString: DATABASE_URL }),
  session: { cookieCache: { enabled: COOKIE_CACHE === 'on', maxAge: 900 } },
  // Only the set-up signs up, so its hashing is left out.
  emailAndPassword: {
    enabled: true,
    password: { hash: async (text) => text, verify: async () => false },
  },
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
}
await (await getMigrations(options)).runMigrations()
createServer(toNodeHandler(betterAuth(options))).listen(PORT, '127.0.0.1')
