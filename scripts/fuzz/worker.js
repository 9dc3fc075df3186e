import { setTimeout } from 'node:timers/promises'
import { parentPort } from 'node:worker_threads'
import { textOf } from './inputs.js'
import { isCoded, TARGETS } from './targets.js'

parentPort.on('message', async ({ target, recipe }) => {
  const text = textOf(recipe)
  const before = process.cpuUsage()
  const outcome = {}
  try {
    await TARGETS[target](text)
  } catch (error) {
    if (isCoded(error)) outcome.refusal = error.message
    else outcome.fault = `it threw ${String(error).slice(0, 200)}`
  }
  const cpuMs = process.cpuUsage(before).user / 1000
  // An error that nobody listens for comes a moment later, and belongs to this input.
  await setTimeout(1)
  parentPort.postMessage({ ...outcome, cpuMs })
})
parentPort.postMessage('ready')
