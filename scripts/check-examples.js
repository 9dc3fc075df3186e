// Installs both examples against a tarball, type-checks them, and drives the app in Chromium.
// Usage: node scripts/check-examples.js <tarball>
import assert from 'node:assert/strict'
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { chromium } from 'playwright-core'

const scratch = mkdtempSync(join(tmpdir(), 'anteroom-examples-'))
const children = []
let browser

function install(name) {
  const cwd = join(scratch, name)
  cpSync(join(import.meta.dirname, '../examples', name), cwd, {
    recursive: true,
    filter: (path) => !/(node_modules|\.anteroom|generated)$/.test(path),
  })
  const npm = (...args) => execFileSync('npm', args, { cwd, stdio: 'inherit' })
  npm('pkg', 'set', `dependencies.anteroom=file:${resolve(process.argv[2])}`)
  npm('install', '--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error')
  npm('run', '--silent', 'typecheck')
  return cwd
}

async function freePort() {
  const server = createServer()
  await once(server.listen(0, 'localhost'), 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

async function start(url, cwd, [command, ...args], env) {
  const options = {
    cwd,
    env: { PATH: process.env.PATH, NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS, ...env },
    stdio: ['ignore', 'ignore', 'inherit'],
  }
  const child = spawn(`node_modules/.bin/${command}`, args, options)
  children.push(child)
  for (let tries = 0; !(await fetch(url).catch(() => null))?.ok; tries++) {
    assert(child.exitCode === null && tries < 600, `${command} did not start`)
    await sleep(100)
  }
}

async function signUpAndAsk(page) {
  const press = (name) => page.getByRole('button', { name }).click()
  async function submit(button) {
    await page.getByLabel('Email').fill('ada@example.com')
    await page.getByLabel('Password').fill('correct horse battery')
    await press(button)
  }
  const greeting = () =>
    page.evaluate(async () => {
      const { data, errors } = await (await fetch('/graphql?query={greeting}')).json()
      return data?.greeting ?? errors[0].extensions.code
    })

  await submit('Sign in')
  await page
    .getByRole('alert')
    .getByText(/password/)
    .waitFor()
  assert.equal(await greeting(), 'token_missing')
  await submit('Sign up')
  await press('Sign out')
  await submit('Sign in')
  await page.getByText('Signed in as ada@example.com').waitFor()
  await page.reload()

  await page.getByLabel('Question').fill('Where is my data stored?')
  await press('Ask')
  assert.match(
    await page.getByRole('listitem').first().textContent(),
    /^Security overview: .*stored in Frankfurt/,
  )
  assert.match(await page.getByRole('status').textContent(), /Frankfurt.*\[1\]/)
  assert.equal(await greeting(), 'Hello, ada@example.com')
}

try {
  const [serverFolder, appFolder] = ['express', 'react-apollo'].map(install)
  const [serverPort, appPort] = await Promise.all([freePort(), freePort()])
  const [server, app] = [serverPort, appPort].map((port) => `http://localhost:${port}`)
  await start(`${server}/api/time`, serverFolder, ['jiti', 'server.ts'], {
    PORT: serverPort,
    ANTEROOM_FRONTEND_URL: app,
  })
  await start(app, appFolder, ['vite', '--strictPort', '--port', appPort], { ANTEROOM_URL: server })

  browser = await chromium.launch({
    executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
    args: ['--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost'],
  })
  const page = await browser.newPage()
  await page.goto(app)
  await signUpAndAsk(page)
  console.log('The examples type-check, sign in, and show a cited answer.')
} finally {
  await browser?.close()
  for (const child of children) child.kill('SIGKILL')
  rmSync(scratch, { recursive: true, force: true, maxRetries: 3 })
}
