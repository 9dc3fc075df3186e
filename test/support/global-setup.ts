import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createTemplate } from '../../src/testing/data-folder.js'

/** Creating an embedded database takes seconds, so each test gets a copy of this one. */
export default async function setup({ provide }) {
  const scratch = await mkdtemp(join(tmpdir(), 'anteroom-test-'))
  await createTemplate(join(scratch, 'template'))
  provide('scratch', scratch)
  return () => rm(scratch, { recursive: true, force: true })
}
