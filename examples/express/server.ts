import { createAnteroom, definePlugin } from 'anteroom'
import express from 'express'

const port = Number(process.env.PORT ?? 4000)

const greeting = definePlugin({
  name: 'greeting',
  schema(builder) {
    builder.queryField('greeting', (t) =>
      t.string({
        description: 'Only for someone who is signed in.',
        authScopes: { signedIn: true },
        resolve: (_root, _args, { viewer }) => `Hello, ${viewer.user?.email ?? ''}`,
      }),
    )
  },
})

const anteroom = await createAnteroom({
  url: `http://localhost:${port}`,
  frontendUrl: process.env.ANTEROOM_FRONTEND_URL ?? 'http://localhost:5173',
  plugins: [greeting],
})

const app = express()
app.use(anteroom.listener)
app.get('/api/time', (_request, response) => {
  response.json({ now: new Date() })
})

const server = app.listen(port, 'localhost', (error) => {
  if (error) throw error
  console.log(`Ready at ${anteroom.url}`)
})

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => {
    server.close()
    void anteroom.close()
  })
}
