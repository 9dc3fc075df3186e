import { once } from 'node:events'
import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'
import { atEnd, scratchFolder } from '../support/processes.js'
import { evidenceSets, holdsEvidence, OFF_SUBJECT } from '../support/questions.js'
import { mean, round, target } from '../support/report.js'
import { startSearching } from './server.js'

/** Stands in for a language model, and keeps what it was last sent. */
async function startListener() {
  const listener = {}
  const server = createServer(async (request, response) => {
    listener.request = await json(request)
    const choices = [{ index: 0, delta: { content: 'No. [S0]' }, finish_reason: 'stop' }]
    response.writeHead(200, { 'content-type': 'text/event-stream' })
    response.end(`data: ${JSON.stringify({ choices })}\n\ndata: [DONE]\n\n`)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  atEnd(() => server.close().closeAllConnections())
  listener.ai = {
    provider: 'openai',
    model: 'any',
    baseUrl: `http://127.0.0.1:${server.address().port}/v1`,
  }
  return listener
}

const quotesOf = (list) => list.map(({ quote }) => quote)

function summarize(results) {
  const answerable = results.filter(({ evidence }) => evidence.length > 0)
  const share = (holds) => round(mean(answerable.map((one) => Number(holds(one)))))
  const isRight = (one) => !one.refused && holdsEvidence(quotesOf(one.citations), one)
  const shown = ({ citations, related }) => quotesOf([...citations, ...related])
  const length = (of, texts) => Math.round(mean(of.map((one) => texts(one).join('').length)))
  return {
    questions: results.length,
    'in the first request': share((one) => holdsEvidence([one.sent], one)),
    'its tokens': Math.round(mean(results.map(({ tokens }) => tokens))),
    'in the top five of a search': share((one) => holdsEvidence(one.passages, one)),
    'in citations or related': share((one) => holdsEvidence(shown(one), one)),
    'their characters': length(answerable, shown),
    'answered, with it': share(isRight),
    'characters cited': length(
      results.filter(({ refused }) => !refused),
      ({ citations }) => quotesOf(citations),
    ),
    'answered, without it': share((one) => !one.refused && !isRight(one)),
    'unanswerable, refused': round(
      mean(
        results
          .filter(({ evidence }) => evidence.length === 0)
          .map(({ refused }) => Number(refused)),
      ),
    ),
  }
}

/** The held-out questions run only when asked for, so that nobody tunes to them by habit. */
export async function measureEvidence(data, model, withHeldOut) {
  const [listener, cwd] = [await startListener(), scratchFolder()]
  const [results, offSubject] = [[], []]
  for (const { docs, questions: all } of evidenceSets(data)) {
    const questions = all.filter(({ group }) => withHeldOut || group !== 'held-out')
    if (questions.length === 0) continue
    const quoting = await startSearching({ docs, model }, cwd)
    await quoting.warm()
    for (const one of questions) {
      const passages = (await quoting.search(one.question)).map(({ passage }) => passage)
      results.push(Object.assign(one, await quoting.ask(one.question), { passages }))
    }
    for (const question of OFF_SUBJECT) offSubject.push(await quoting.ask(question))
    await quoting.stop()

    const writing = await startSearching({ docs, model, ai: listener.ai }, cwd)
    await writing.warm()
    for (const one of questions) {
      await writing.ask(one.question)
      const { messages, tools } = listener.request
      one.sent = messages.at(-1).content.replace(/\[S\d+\.\d+\]/g, '')
      one.tokens =
        (messages.map(({ content }) => content).join('') + JSON.stringify(tools)).length / 4
    }
    await writing.stop()
  }

  const groups = [...new Set(results.map(({ group }) => group))]
  const columns = Object.fromEntries(
    groups.map((name) => [name, summarize(results.filter(({ group }) => group === name))]),
  )
  const rows = Object.keys(columns[groups[0]]).map((row) => [
    row,
    Object.fromEntries(groups.map((name) => [name, columns[name][row]])),
  ])
  console.table(Object.fromEntries(rows))
  console.log('Off the subject:', {
    asked: offSubject.length,
    refused: offSubject.filter(({ refused }) => refused).length,
    'with nothing': offSubject.filter(({ refused, related }) => refused && related.length === 0)
      .length,
  })

  const wanted = {
    'in the first request': { atLeast: 0.95 },
    'its tokens': { atMost: 4000 },
    'in citations or related': { atLeast: 0.85 },
    'their characters': { atMost: 2800 },
    'answered, with it': { atLeast: 0.6 },
    'characters cited': { atMost: 1200 },
    'answered, without it': { atMost: 0.1 },
    'unanswerable, refused': { atLeast: 0.85 },
  }
  for (const [row, bounds] of Object.entries(columns.shared ? wanted : {}))
    target(row, columns.shared[row], bounds)
}
