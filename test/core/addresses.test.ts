import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { findClientIp, networkOf, parseIpRange } from '../../src/core/limits/ip.js'
import { parseEmail } from '../../src/core/text/email-address.js'
import { parseRedirect } from '../../src/identity/redirect.js'

describe('an email address', () => {
  test.each([
    [' Ada@Example.COM\u00a0', 'ada@example.com'],
    ["o'neil+trust@mail.example.co.uk", "o'neil+trust@mail.example.co.uk"],
    ['ada@Bücher.example', 'ada@xn--bcher-kva.example'],
  ])('%j is read as %s', (typed, address) => expect(parseEmail(typed)).toBe(address))

  test.each([
    '',
    'ada',
    'ada@',
    'ada@example',
    'ada@example.com.',
    'a da@example.com',
    'a..da@example.com',
    'ada@example.com,eve@example.com',
    'Ada <ada@example.com>',
    '"ada"@example.com',
    'ada@example.com\r\nBcc: x',
    'ada@example.com/evil',
    'ada@127.0.0.1',
    'eve%evil.example@example.com',
    '=?utf-8?q?eve=40x?=@example.com',
    '\u212aim@example.com',
    'аda@example.com',
    'a\u200bda@example.com',
    `${'a'.repeat(65)}@example.com`,
  ])('%j is refused', (typed) => expect(parseEmail(typed)).toBeNull())
})

describe('a redirect target', () => {
  const origins = {
    frontendUrl: 'https://trust.example',
    allowedOrigins: ['https://trust.example', 'https://app.example'],
  }

  test.each([
    ['/account?tab=1#top', 'https://trust.example/account?tab=1#top'],
    ['https://app.example/done', 'https://app.example/done'],
    ['/.//evil.example', 'https://trust.example//evil.example'],
  ])('%s leads to %s', (target, url) => expect(parseRedirect(target, origins)).toBe(url))

  test.each([
    '//evil.example',
    '/\\evil.example',
    '/\t/evil.example',
    ' //evil.example',
    'https:evil.example',
    'account',
    'https://app.example.evil.example',
    'https://app.example@evil.example',
    'http://app.example',
    'javascript:alert(1)',
    'blob:https://app.example/1',
    '/a\r\nSet-Cookie: x=1',
  ])('%j is refused', (target) => expect(parseRedirect(target, origins)).toBeNull())

  test('never leaves the allowed origins', () => {
    const part = fc.constantFrom(
      '/',
      '\\',
      '.',
      '@',
      ':',
      '#',
      '?',
      '\t',
      '%2f',
      'https:',
      'app.example',
      'evil.example',
    )
    fc.assert(
      fc.property(fc.string({ unit: part }), (target) => {
        const url = parseRedirect(target, origins) ?? origins.frontendUrl
        expect(origins.allowedOrigins).toContain(new URL(url, 'https://elsewhere.example').origin)
      }),
      { numRuns: 3000 },
    )
  })
})

describe("a client's IP", () => {
  const proxies = ['10.0.0.0/8', '::1'].map(parseIpRange)

  test.each([
    ['203.0.113.9', '1.1.1.1', '203.0.113.9'],
    ['10.0.0.1', '1.1.1.1, 203.0.113.9', '203.0.113.9'],
    ['::ffff:10.0.0.1', '1.1.1.1, 203.0.113.9:4711, 10.0.0.2', '203.0.113.9'],
    ['::1', '[2001:DB8::1]:443', '2001:db8::1'],
    ['10.0.0.1', '1.1.1.1, junk', '10.0.0.1'],
    [undefined, '1.1.1.1', null],
  ])('from %s forwarding for %j is %s', (peer, header, ip) =>
    expect(findClientIp(peer, header, proxies)).toBe(ip),
  )

  test('counts a /64 as one client, however it is spelt', () => {
    const spellings = ['2001:db8:0:1::1', '2001:0DB8:0000:0001:ffff::2', '2001:db8::1:0:0:0:3']
    expect(new Set(spellings.map(networkOf)).size).toBe(1)
    expect(networkOf('2001:db8:0:2::1')).not.toBe(networkOf(spellings[0]))
    expect(networkOf('::ffff:cb00:7109')).toBe('203.0.113.9')
  })
})
