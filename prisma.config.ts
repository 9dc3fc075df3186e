import { defineConfig } from 'prisma/config'

// For development only: the server applies its migrations without the Prisma CLI.
export default defineConfig({
  schema: 'prisma/schema.prisma',
  datasource: {
    url: process.env.DATABASE_URL ?? 'postgresql://localhost/anteroom',
    shadowDatabaseUrl: process.env.SHADOW_DATABASE_URL,
  },
})
