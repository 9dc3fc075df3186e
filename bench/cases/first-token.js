import { Client } from 'undici'
import { ANSWERED, QUESTION, questionOf, startChat, startModel } from '../support/chat.js'
import { expectReply, send } from '../support/load.js'
import { atEnd, startPostgres } from '../support/processes.js'
import { alternate, median, target } from '../support/report.js'

const VISITORS = 20
const QUESTIONS_EACH = 6

async function timeFirstWord(client, request, ending) {
  const started = performance.now()
  let elapsed
  const reply = await send(client, request, (text) => {
    if (text.includes('"word ')) elapsed ??= performance.now() - started
  })
  expectReply(reply, ending)
  return elapsed
}

/** One question at a time. A visitor's first also has the server call Turnstile. */
function contender(server, requestOf, ending) {
  const client = new Client(server.origin)
  atEnd(() => client.destroy())
  let visitors = 0
  return async () => {
    const [first, later] = [[], []]
    for (let n = 0; n < VISITORS; n++) {
      const request = await requestOf(server, visitors++)
      first.push(await timeFirstWord(client, request, ending))
      for (let again = 1; again < QUESTIONS_EACH; again++)
        later.push(await timeFirstWord(client, request, ending))
    }
    return { firstQuestionMs: median(first), laterMs: median(later) }
  }
}

export async function run() {
  const model = await startModel()
  const body = JSON.stringify({
    model: 'prompt',
    stream: true,
    messages: [{ role: 'user', content: QUESTION }],
  })
  const times = await alternate({
    directly: contender(
      model,
      () => ({ method: 'POST', path: '/v1/chat/completions', body }),
      '[DONE]',
    ),
    PostgreSQL: contender(
      await startChat(model, 'prompt', await startPostgres()('anteroom')),
      questionOf,
      ANSWERED,
    ),
    embedded: contender(await startChat(model, 'prompt'), questionOf, ANSWERED),
  })
  for (const name of ['PostgreSQL', 'embedded'])
    target(
      `ms added to the first token, ${name}`,
      times[name].firstQuestionMs - times.directly.firstQuestionMs,
      { atMost: 15 },
    )
}
