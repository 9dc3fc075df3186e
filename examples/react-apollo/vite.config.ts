import { defineConfig } from 'vite'

const anteroom = process.env.ANTEROOM_URL ?? 'http://localhost:4000'

export default defineConfig({ server: { proxy: { '/graphql': anteroom, '/auth': anteroom } } })
