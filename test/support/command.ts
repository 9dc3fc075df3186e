import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { onTestFinished, vi } from 'vitest'
import { clientFor } from './client.js'

const MAIN = join(import.meta.dirname, '../../dist/cli/main.js')

/** Runs the built command in a process of its own, with only the given settings. */
export function runCommand(args, { storage, env, cwd = storage.dataDir, input = '' }) {
  const child = spawn(process.execPath, [MAIN, ...args], {
    cwd,
    env: {
      PORT: '0',
      ANTEROOM_DATA_DIR: storage.dataDir,
      DATABASE_URL: storage.databaseUrl,
      ANTEROOM_SECRET: storage.secret,
      ANTEROOM_SEARCH_MODEL: 'off',
      ...env,
    },
  })
  child.stdin.end(input)
  const output = { stdout: '', stderr: '' }
  child.stdout.on('data', (chunk) => (output.stdout += chunk))
  child.stderr.on('data', (chunk) => (output.stderr += chunk))
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }))
  const stop = (signal) => (child.kill(signal), ended)
  onTestFinished(() => stop('SIGKILL'))
  return { output, ended, stop, pid: child.pid }
}

export async function serve(settings) {
  const command = runCommand(['serve'], settings)
  const port = await vi.waitFor(
    () => {
      const ready = /"port":(\d+),"msg":"Ready/.exec(command.output.stdout)
      if (!ready) throw new Error(`Not ready: ${command.output.stderr}`)
      return ready[1]
    },
    { timeout: 40_000 },
  )
  return { ...command, port, client: clientFor(`http://127.0.0.1:${port}`) }
}
