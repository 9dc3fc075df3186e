import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { scratchFolder, startAnteroom } from '../support/processes.js'

const UNLIMITED = { limitPerIp: 1e6, limitPerSession: 1e6, dailyTokens: 0, monthlyTokens: 0 }

/** A server, and a visitor to it. Servers that share `cwd` share their data folder. */
export async function startSearching({ model, ...options }, cwd = scratchFolder()) {
  const server = await startAnteroom({ chat: UNLIMITED, search: { model }, ...options }, cwd)
  const { nonce } = await (await fetch(`${server.origin}/v1/chat/session`)).json()

  async function run(query, variables) {
    const response = await fetch(`${server.origin}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'x-anteroom-nonce': nonce },
      body: JSON.stringify({ query, variables }),
    })
    const { data, errors } = await response.json()
    if (errors) throw new Error(errors[0].message)
    return Object.values(data)[0]
  }

  const log = () =>
    readFileSync(join(cwd, 'log'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
  return {
    ...server,
    run,
    log,
    async warm() {
      let mode
      while ((mode = await run('{ searchMode }')) === 'WARMING') await sleep(100)
      if (mode === 'WORDS' && model !== 'off')
        throw new Error(log().findLast(({ msg }) => msg.startsWith('Search goes')).msg)
    },
    ask: (content) =>
      run(
        'mutation ($input: ChatInput!) { ask(input: $input) { refused citations { quote } related { quote } } }',
        {
          input: { messages: [{ role: 'USER', content }] },
        },
      ),
    search: (query, limit = 5) =>
      run(
        'query ($query: String!, $limit: Int!) { searchDocuments(query: $query, limit: $limit) { passage document { id } } }',
        { query, limit },
      ),
  }
}
