// Brings a checkout up to date, doing only what is missing or stale. Uses nothing but Node,
// because it runs before anything is installed.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import * as fs from 'node:fs'
import { join } from 'node:path'

const root = join(import.meta.dirname, '..')
const at = (path) => join(root, path)
const stampOf = (step) => at(`node_modules/.anteroom-${step}`)

function filesBelow(path) {
  if (!fs.statSync(at(path)).isDirectory()) return [path]
  return fs
    .readdirSync(at(path))
    .sort()
    .flatMap((name) => filesBelow(join(path, name)))
}

function fingerprint(inputs) {
  const hash = createHash('sha256')
  for (const file of inputs.filter((path) => fs.existsSync(at(path))).flatMap(filesBelow)) {
    hash.update(file).update(fs.readFileSync(at(file)))
  }
  return hash.digest('hex')
}

function run(command) {
  console.error(`> ${command}`)
  // Output goes to stderr, so that stdout holds only the server's log or npm's own result.
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] })
  if (status !== 0) process.exit(status ?? 1)
}

function whenStale(step, { inputs, output }, work) {
  const current = fingerprint(inputs)
  const built = fs.existsSync(stampOf(step)) && fs.existsSync(at(output))
  if (built && fs.readFileSync(stampOf(step), 'utf8') === current) return
  work()
  fs.writeFileSync(stampOf(step), current)
}

export function prepare({ install }) {
  const lock = 'package-lock.json'
  const installed = { inputs: [lock], output: 'node_modules/typescript' }
  whenStale('install', installed, () => {
    // Without the flag, npm is the caller and has just installed.
    if (install) run('npm ci --include=dev --no-audit --no-fund --loglevel=error')
  })

  const client = 'src/core/database/generated'
  whenStale('generate', { inputs: [lock, 'prisma/schema.prisma'], output: client }, () => {
    run('npx --no prisma generate')
  })

  const main = 'dist/cli/main.js'
  whenStale('build', { inputs: [lock, 'tsconfig.json', 'src'], output: main }, () => {
    fs.rmSync(at('dist'), { recursive: true, force: true })
    run('npx --no tsc')
    fs.chmodSync(at(main), 0o755)
  })
}

if (fs.realpathSync(process.argv[1]) === import.meta.filename) {
  prepare({ install: process.argv.includes('--install') })
}
