// Stands in for a Chat Completions server and for Turnstile. The model's name picks its behaviour.
import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'

const open = new Set()
const chunk = (delta, reason = null) =>
  `data: ${JSON.stringify({ choices: [{ index: 0, delta, finish_reason: reason }] })}\n\n`
const WORD = chunk({ content: 'word ' })
const ENDING = `${chunk({ content: '[S1.1]' }, 'stop')}data: [DONE]\n\n`

const BEHAVIOURS = {
  prompt: (response) => response.end(WORD + ENDING),
  // A word each second, until /finish is called.
  patient(response) {
    response.write(WORD)
    const timer = setInterval(() => response.writableEnded || response.write(WORD), 1000)
    response.on('close', () => clearInterval(timer))
  },
  // As fast as it is read, for ever.
  endless(response) {
    const pour = () => {
      while (response.write(WORD));
    }
    response.on('drain', pour)
    pour()
  },
}

createServer(async (request, response) => {
  if (request.url === '/siteverify') return response.end('{"success":true}')
  if (request.url === '/finish') for (const one of open) one.end(ENDING)
  if (request.method === 'GET') return response.end(String(open.size))
  const { model } = await json(request)
  open.add(response)
  response.on('close', () => open.delete(response))
  BEHAVIOURS[model](response.writeHead(200, { 'content-type': 'text/event-stream' }))
}).listen(process.env.PORT, '127.0.0.1', 4096)
