import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { bundle } from '../support/bundle.js'

test('the client is under 10 kB gzipped, and holds nothing but itself', async () => {
  const { code, inputs } = await bundle("export * from 'anteroom/client'")
  expect(gzipSync(code).length).toBeLessThan(10_000)
  expect(inputs.filter((name) => !name.startsWith('dist/client/'))).toEqual([])
})
