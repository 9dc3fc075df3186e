import { randomUUID } from 'node:crypto'
import { createKeyring } from '../../src/core/crypto/crypto.js'
import { withSql } from '../support/database.js'

export const SAVE = `mutation ($input: TrustUpdateInput!) { saveUpdate(input: $input) { id revision reach } }`
export const PUBLISH = `mutation ($id: ID!, $mail: Boolean!, $revision: Int) {
  publishUpdate(id: $id, mail: $mail, revision: $revision) { id } }`
export const SUBSCRIBE = `mutation ($email: String!) { subscribeToUpdates(email: $email) }`

export async function post(owner, input, mail = false) {
  const saved = await owner.run(SAVE, { input: { body: 'Some news.', ...input } })
  await owner.run(PUBLISH, { id: saved.id, mail })
  return saved
}

export async function progressOf(owner, id) {
  const query = `query ($id: ID!) { update(id: $id) { progress { recipients sent waiting failed skipped } } }`
  return (await owner.run(query, { id })).progress
}

export async function subscribersOf(owner) {
  const { nodes } = await owner.run('{ updateSubscribers { nodes { email } } }')
  return nodes.map(({ email }) => email).sort()
}

/** Confirmed subscribers, written into the database of a server that is closed. */
export function seedSubscribers(storage, addresses) {
  const keyring = createKeyring(storage.secret)
  const rows = addresses.map((email) => {
    const key = keyring.seal('update-subscriber', randomUUID().slice(0, 24))
    return `('${randomUUID()}', '${email}', '${key}', now())`
  })
  return withSql(storage, (sql) =>
    sql(`INSERT INTO update_subscribers (id, email, "sealedKey", "confirmedAt") VALUES ${rows}`),
  )
}
