import { join } from 'node:path'
import * as op from '../generated/operations.js'
import { folderWith } from './files.js'
import { ADMIN, startServer } from './server.js'

export const NDA = 'Tell nobody.'
export const GATED_DOCS = {
  'hello.md': 'Visitors wear badges.',
  'restricted/audits/soc2.md': '---\nlisted: true\n---\n# SOC 2\n\nThe auditor found two otters.',
  'restricted/plans.md': '# Secret plans\n\nWe will buy herons.',
}

/** A server with an NDA and an admin. `ask` has a person request access. */
export async function startGated({ files = GATED_DOCS, access, ...options } = {}) {
  const docs = await folderWith(files)
  const nda = join(await folderWith({ 'nda.txt': NDA }), 'nda.txt')
  const server = await startServer({
    docs,
    access: { nda, ndaVersion: '2026-1', ...access },
    ...options,
  })
  const admin = await server.person(ADMIN.email, { roles: ['admin'] })
  const { hash: ndaHash } = await server.client.run(op.NdaDocument)
  const ask = (who, input) =>
    who.run(op.RequestAccessDocument, {
      input: { company: 'Acme', reason: 'Review', ndaHash, ...input },
    })
  const approve = ({ id }, terms) => admin.run(op.ApproveAccessDocument, { id, ...terms })
  return { ...server, docs, admin, ask, approve }
}

export async function readable(who) {
  return (await who.run(op.DocumentsDocument)).filter(({ locked }) => !locked).map(({ id }) => id)
}
