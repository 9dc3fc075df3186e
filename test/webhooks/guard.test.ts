import { isIP } from 'node:net'
import { expect, test, vi } from 'vitest'
import { parseIpRange } from '../../src/core/limits/ip.js'
import { permittedAddresses, readUrl } from '../../src/webhooks/guard.js'
import { post } from '../../src/webhooks/post.js'
import { receiver, status } from './receiver.js'

// `permittedAddresses` only judges, and its resolver is a stand-in, so these addresses are mere data.
// What does connect is given nothing but this test's own servers.

const networkOf = (answers, allowed = []) => ({
  allowed: allowed.map(parseIpRange),
  resolve: vi.fn(async () => answers.map((address) => ({ address, family: isIP(address) }))),
})
const verdict = (url, answers = [], allowed = []) =>
  Promise.resolve()
    .then(() => permittedAddresses(readUrl(url), networkOf(answers, allowed)))
    .then(
      () => 'permitted',
      ({ message }) => message,
    )
const hostOf = (address) => (address.includes(':') ? `[${address}]` : address)
const PUBLIC = '93.184.215.14'

test('an address that is not public is refused, as a host and as the answer for a name', async () => {
  const addresses = `0.0.0.0 0.1.2.3 10.0.0.1 100.64.0.1 100.100.100.200 127.0.0.1 127.255.0.9
    168.63.129.16 169.254.169.254 172.16.0.1 172.31.255.255 192.0.0.192 192.168.1.1 198.18.0.1
    224.0.0.1 240.0.0.1 255.255.255.255 :: ::1 fe80::1 fec0::1 fc00::1 fd00:ec2::254 ff02::1
    ::ffff:127.0.0.1 ::ffff:a9fe:a9fe ::7f00:1 ::ffff:0:a00:1 64:ff9b::a00:1 64:ff9b:1::1
    2002:7f00:1:: 2001:0:1::1 2001:db8::1 2606:4700::5efe:a00:1 2606:4700::200:5efe:a00:1`
  for (const address of addresses.split(/\s+/)) {
    expect(await verdict(`https://${hostOf(address)}/`), address).toMatch(/private or reserved/)
    expect(await verdict('https://a.test/', [PUBLIC, address]), address).toMatch(/private or/)
  }
  for (const host of ['2130706433', '0x7f.1', '0177.0.0.1', '127.1', '１２７.0.0.1', '127.0.0.1.'])
    expect(await verdict(`https://${host}/`, [PUBLIC]), host).toMatch(/private or reserved/)
  for (const address of [PUBLIC, '172.32.0.1', '2606:4700::1111', '64:ff9b::5db8:d70e'])
    expect(await verdict('https://a.test/', [address]), address).toBe('permitted')
})

test.each([
  ['http://a.test/', ['10.1.2.3'], ['10.1.0.0/16'], /permitted/],
  ['https://[::ffff:10.1.2.3]/', [], ['10.1.0.0/16'], /permitted/],
  ['https://a.test/', ['10.2.0.1'], ['10.1.0.0/16'], /private/],
  ['https://a.test/', ['fe80::1%eth0'], ['10.1.0.0/16'], /private/],
  ['https://a.test/', ['nonsense'], ['0.0.0.0/0'], /private/],
  ['http://a.test/', [PUBLIC], ['0.0.0.0/0'], /must begin with https/],
  ['http://a.test/', ['10.1.2.3', PUBLIC], ['10.1.0.0/16'], /must begin with https/],
  ['https://a.test/', [], [], /could not be found/],
  ['https://ada:pw@a.test/', [PUBLIC], [], /user name or a password/],
  ['https://ada@a.test/', [PUBLIC], [], /user name or a password/],
  ['ftp://a.test/', [PUBLIC], [], /must be a URL/],
  ['a.test/hook', [PUBLIC], [], /must be a URL/],
  ['https://a.test/a\nb', [PUBLIC], [], /must be a URL/],
])('%j at %j, with %j allowed: %s', async (url, answers, allowed, expected) => {
  expect(await verdict(url, answers, allowed)).toMatch(expected)
})

const send = (url, network, seconds) =>
  post(
    { url: new URL(url), headers: {}, body: '{}' },
    network,
    new AbortController().signal,
    seconds,
  )

test('each connection goes to the address that was checked for it', async () => {
  const endpoint = await receiver()
  const url = `http://localhost:${endpoint.port}/`
  expect((await send(url, networkOf(['127.0.0.1']))).failure).toMatch(/private or reserved/)
  expect(endpoint.connections).toBe(0)

  const network = networkOf(['127.0.0.1'], ['127.0.0.1'])
  const dns = vi
    .spyOn((await import('node:dns')).default, 'lookup')
    .mockImplementation(() => undefined)
  expect(await send(url, network)).toEqual({ httpStatus: 200, failure: null })
  expect(network.resolve).toHaveBeenCalledOnce()
  expect(dns).not.toHaveBeenCalled()
  dns.mockRestore()
  expect(endpoint.got[0].headers.host).toBe(`localhost:${endpoint.port}`)
})

test('a failure is named, no redirect is followed, and no answer can go on for ever', async () => {
  const [endpoint, elsewhere] = [await receiver(), await receiver()]
  const network = networkOf([], ['127.0.0.1'])
  for (const [answer, failure, seconds] of [
    [status(307, { location: elsewhere.url }), /307 Temporary Redirect\. Redirects are not/],
    [status(500), /^It answered 500 Internal Server Error\.$/],
    [status(200, { long: 'x'.repeat(20_000) }), /headers of its answer were too long/],
    [({ socket }) => socket.destroy(), /closed before an answer/],
    [({ socket }) => socket.end('hello\r\n\r\n'), /not HTTP/],
    [() => undefined, /No answer came within/, 0.1],
  ]) {
    endpoint.answer = answer
    expect((await send(endpoint.url, network, seconds)).failure).toMatch(failure)
  }
  expect(elsewhere.connections).toBe(0)
  const secure = endpoint.url.replace('http', 'https')
  expect((await send(secure, network)).failure).toMatch(/No secure connection/)

  const hungUp = new Promise((resolve) => {
    endpoint.answer = (response) => response.on('close', resolve).write('without end')
  })
  expect(await send(endpoint.url, network)).toEqual({ httpStatus: 200, failure: null })
  await hungUp
})
