import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createLinkFilter, linksIn } from '../../src/chat/model/links.js'
import { createOutput } from '../../src/chat/model/output.js'
import { createSources } from '../../src/chat/model/sources.js'
import { layOut } from '../../src/documents/passages.js'

const TEXT =
  'Keys rotate yearly. Logs are kept a month. See https://acme.example/status or mail help@acme.com.'

const {
  passages: [passage],
} = await layOut({ id: 'a', title: 'A', url: 'https://trust.example/a' }, [
  { kind: 'paragraph', text: TEXT },
])

/** What a visitor gets for these chunks, with each citation's quote in angle brackets. */
function shown(chunks) {
  const links = createLinkFilter()
  const sources = createSources(({ text }) => links.allow(linksIn(text)))
  sources.show(passage)
  const output = createOutput(sources, links)
  const parts = [...chunks.flatMap((chunk) => output.write(chunk)), ...output.flush()]
  return parts.map(({ text, quote }) => text ?? (quote ? `<${quote}>` : '')).join('')
}

test.each([
  ['Yearly [S1.1].', 'Yearly <Keys rotate yearly.>.'],
  ['Both [S1.1, S1.2]', 'Both <Keys rotate yearly.><Logs are kept a month.>'],
  ['Both【S1.1-2】', 'Both<Keys rotate yearly. Logs are kept a month.>'],
  ['Keys turn. We keep logs. [S1]', 'Keys turn. We keep logs. <Logs are kept a month.>'],
  ['Invented [S2.1][S1.9][3][^1] [[S7]1]', 'Invented  '],
  ['Take list[0].', 'Take list[0].'],
  ['In [2024] [sic], cut off [S1.', 'In [2024] [sic], cut off '],
  [
    'See https://acme.example/status, or help@acme.com.',
    'See https://acme.example/status, or help@acme.com.',
  ],
  [
    'See https://acme.example/status/../x or https://acme.example/status?q=secret',
    'See (link removed) or (link removed)',
  ],
  [
    'Go to evil.com, eve@evil.com or //evil.example.',
    'Go to (link removed), (link removed) or (link removed).',
  ],
  [
    '![x](https://evil.example/p.png) [y](javascript:go)',
    '![x]((link removed)) [y]((link removed))',
  ],
  ['https:/[S9]/evil.example', '(link removed)'],
  ['详见https://evil.example。谢谢', '详见(link removed)。谢谢'],
  [
    'We use Node.js, e.g. for TLS 1.2 and/or more.',
    'We use Node.js, e.g. for TLS 1.2 and/or more.',
  ],
])('%j is shown as %j, however it is cut', (written, expected) => {
  expect(shown([written])).toBe(expected)
  expect(shown([...written])).toBe(expected)
})

test('no mix of fragments yields a marker or a foreign link', () => {
  const fragment = fc.constantFrom(
    '[',
    ']',
    'S',
    '1',
    '9',
    '.',
    ' ',
    '(',
    ')',
    '[S9]',
    '[S1.1]',
    'https:',
    '/',
    'evil',
    '.com',
    'www.',
    'a',
  )
  fc.assert(
    fc.property(fc.array(fragment, { maxLength: 25, size: 'max' }), (chunks) => {
      const text = shown(chunks)
      expect(text).not.toMatch(
        /\[S?\d{1,3}(\.\d+)?\]|https:\/\/(?!acme)\w|\bwww\.\w|(^| )evil\.com( |$)/,
      )
      expect(shown([chunks.join('')])).toBe(text)
    }),
    { numRuns: 3000 },
  )
})
