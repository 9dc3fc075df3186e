import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    setupFiles: 'test/support/setup.ts',
    // Node must load one copy of graphql for us and for every library that extends it.
    alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }],
    maxWorkers: 2,
    // Loading the server anew for each file takes seconds, and every test starts its own anyway.
    isolate: false,
    onConsoleLog: (text) => !text.includes('oidc-provider WARNING: a quick start'),
    // Optimising PGlite's WebAssembly again for each test would cost more than it saves.
    execArgv: ['--liftoff-only'],
    // The search model gives way to everything else, so on busy cores it takes a while to read its topics.
    testTimeout: 180_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 15_000, interval: 25 } },
  },
})
