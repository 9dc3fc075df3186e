import { expect, test } from 'vitest'
import { AUDITED_ACTIONS } from '../../src/core/observability/audit-log.js'
import { slackMessage } from '../../src/webhooks/slack.js'

const SITE = { url: 'https://trust.example', pages: true }
const LINK = ' <https://trust.example/admin|Review the request>'
const textOf = (type, { email = 'ada@acme.example', company = null, details = {} }) =>
  slackMessage({ type, data: { user: { id: 'u', email }, actor: null, company, details } }, SITE)
    .text

test.each([
  '<!channel> <@U123> <!subteam^S1>',
  '@here @everyone ada@all',
  '<https://evil.example|Review the request>',
  '[Review](https://evil.example) www.evil.example',
  'ht\u200btps:/\u200b/evil.\u200bexample',
  'Acme\n\n*Approved* `x` \u202e',
])('the company %j pings nobody and makes no link', (company) => {
  const text = textOf('access_requested', { company })
  expect(text.endsWith(LINK)).toBe(true)
  const words = text.slice('ada@acme.example of '.length, -LINK.length)
  expect(words).not.toMatch(/[<>@[\]*`\n\p{Cf}]|:\/\/|\.\w\w/u)
})

test('an address cannot ping either, and ordinary words stay as they are', () => {
  for (const email of ['a@everyone.example', 'a-@bob.example', 'evil.example/a@b.example'])
    expect(textOf('access_requested', { email })).not.toContain('@')
  expect(textOf('access_requested', { company: "O'Neil & Söhne S.A." })).toBe(
    `ada@acme.example of O'Neil &amp; Söhne S.A. asks for access.${LINK}`,
  )
})

test('every audited action has a sentence and a link', () => {
  for (const action of AUDITED_ACTIONS)
    expect(textOf(action, {})).toMatch(/^(?!.*undefined)[^_<]{10,}\. <https:[^|]+\|[\w ]+>$/)
})
