import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { createBackground } from '../../src/core/runtime/background.js'
import { createQuestionMatcher } from '../../src/search/questions/matcher.js'
import { createSearch } from '../../src/search/search.js'
import { createAnalyzer } from '../../src/search/words/analyzer.js'
import { lacksModel, MODEL, storageWithTopics } from '../support/search-model.js'

const byWords = createQuestionMatcher(
  { model: () => undefined, updateQuestions: () => undefined },
  createAnalyzer([]),
)
const entry = (...wordings) => ({ wordings })
const rows = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.split(' | ').map((one) => one.trim()))

/** The pairs of which either is given the other's answer. */
async function matching(pairs, holds = (one, other) => one || other) {
  const isSame = async (a, b) => Boolean((await byWords.match([entry(a)], b)).same)
  const found = []
  for (const [a, b] of pairs) if (holds(await isSame(a, b), await isSame(b, a))) found.push([a, b])
  return found
}

const SAME = rows(`
  Is data encrypted at rest? | 4.2) IS DATA ENCRYPTED, AT REST
  Is data encrypted at rest? | Q7: is data encrypted at rest ?
  Werden Daten verschlüsselt? | (b) werden daten verschlüsselt
  数据是否加密？ | 1. 数据是否加密
  Is data encrypted at rest? | Do you encrypt customer data at rest?
  Is data encrypted at rest? | Please confirm that our information is encrypted when stored.
  Is data encrypted at rest? | Does the vendor encrypt stored data? If yes, please describe.
  Do you support SSO? | Is single sign-on (SSO) available?
  Do you support SSO? | Does your product offer single sign on?
  Must staff use MFA? | Are employees required to use two-factor authentication?
  Must staff use MFA? | Do you require your personnel to use 2FA?
  Do you have a data retention policy? | Is there a data retention policy in place?
  Do you have a password policy? | Does your company maintain a policy for passwords?
  How often are access rights reviewed? | How frequently do you review access rights?
  Do you test backups every year? | Are backups tested annually?
  Do you perform penetration tests? | do you run pentests
  Do managers approve changes? | Are changes approved by managers?
  Are you ISO 27001 certified? | Does the vendor have ISO/IEC 27001 certification?
  Where do you store our data? | Where is customer data stored?
  Will you sign a BAA? | Is the vendor willing to sign a Business Associate Agreement?
  Do you notify customers of breaches? | Will you inform us of a data breach?
  Are logs kept for six months? | Do you retain logs for 6 months?
`)

const DIFFERENT = rows(`
  Is data encrypted at rest? | Is data encrypted in transit?
  Is data encrypted at rest? | Is data encrypted?
  Is data encrypted at rest? | Is data not encrypted at rest?
  Is data encrypted at rest? | Is data unencrypted at rest?
  Is data encrypted at rest? | Is all data encrypted at rest?
  Is data encrypted at rest? | Is any data encrypted at rest?
  Is data encrypted at rest? | Can data be encrypted at rest?
  Is data encrypted at rest? | Will data be encrypted at rest?
  Is data encrypted at rest? | Was data encrypted at rest?
  Is data encrypted at rest? | How is data encrypted at rest?
  Is data encrypted at rest? | Is data encrypted at rest? If not, why?
  Is data encrypted at rest? | This part is about your suppliers. Is data encrypted at rest?
  Do employees sign an NDA? | Do contractors sign an NDA?
  Do employees sign an NDA? | Do employees (including interns) sign an NDA?
  Do you have internal audits? | Do you have international audits?
  Is the product monitored? | Is production monitored?
  Do you support HTTP? | Do you support HTTPS?
  Do you support TLS 1.2? | Do you support TLS 1.3?
  Do you have SOC 2 Type 1? | Do you have SOC 1 Type 2?
  Is uptime > 99.9%? | Is uptime < 99.9%?
  Is the fee $100? | Is the fee €100?
  Do you use C++? | Do you use C#?
  27001: are you certified? | 9001: are you certified?
  Is data stored in the US? | Is data stored in the EU?
  Is data transferred to the EU? | Is data transferred in the EU?
  Is data transferred to the EU? | Is data transferred from the EU?
  Is test data copied to production? | Is production data copied to test?
  Do you monitor your network? | Do you monitor our network?
  Is your data centre audited? | Is our data centre audited?
  Do you notify customers? | Do you notify our customers?
  Do you audit suppliers? | Do suppliers audit you?
  Do you audit customers? | Do you audit for customers?
  Are you audited? | Do you audit?
  Are admins monitored by users? | Do admins monitor users?
  Who is notified of a breach? | Who notifies of a breach?
  Who is data sold to? | Who sells data?
  How secure is my data? | How is my data secured?
  Is data stored there? | Is data stored?
  Is access logged? | Are logs accessed?
  Can customers delete data? | Can customer data be deleted?
  Can staff use MFA? | Must staff use MFA?
  Do you support MFA? | Do you use MFA?
  Do you use personal data? | Do you have personal data?
  Do you use cardholder data? | Do you have cardholder data?
  Do admins have root access? | Do admins use root access?
  Do you require encryption? | Are you required to encrypt?
  Do you test backups daily? | Do you test daily backups?
  Do you test backups? | How often do you test backups?
  Do you test backups? | Who tests backups?
  Do you use SAST and DAST? | Do you use SAST or DAST?
  Are keys rotated, and can we export logs? | Can keys be rotated, and do we export logs?
  Können wir Sie prüfen? | Können Sie uns prüfen?
  Ele pode acessar? | Ele pôde acessar?
  数据是否加密？ | 数据是否未加密？
  ??? | !!!
`)

describe('the same question', () => {
  test('is found in any wording that leaves its answer as it is', async () => {
    expect(await matching(SAME, (one, other) => one && other)).toEqual(SAME)
  })

  test('is never one that differs in a telling way', async () => {
    expect(await matching(DIFFERENT)).toEqual([])
  })

  test('is the one with the very words, in any of its wordings, and else the first', async () => {
    const [loose, exact, twin] = [
      entry('Are backups tested?'),
      entry('Restores', 'Do you test backups?'),
      entry('Do you test backups?'),
    ]
    expect((await byWords.match([loose, exact, twin], 'do you test backups')).same).toBe(exact)
  })
})

const [REST, NDA, LEAVING, VETTING] = [
  entry('Is data encrypted at rest?'),
  entry('Do employees sign an NDA?'),
  entry('How quickly are accounts disabled when someone leaves?'),
  entry('Do you run background checks on new hires?'),
]
const LIBRARY = [REST, NDA, LEAVING, VETTING]

test('by words alone, near questions are suggested and grouped', async () => {
  const match = (text) => byWords.match(LIBRARY, text)
  expect(await match('Do contractors sign an NDA?')).toEqual({ near: [NDA], contrary: [NDA] })
  expect(await match('background checks')).toEqual({ near: [VETTING], contrary: [] })
  expect(await match('Do you sell data?')).toEqual({ near: [], contrary: [] })
  expect(
    await byWords.group(['Do you test backups?', 'Any SSO?', 'backup tests', 'single sign-on']),
  ).toEqual([
    [0, 2],
    [1, 3],
  ])
})

/** The search alone, with the real model, a library and no documents. */
async function startMatching(dataDir, library) {
  const embedded = []
  const log = {
    info: (fields) => embedded.push(fields.entries ?? 0),
    warn: console.warn,
    error: console.error,
  }
  const [background, closing] = [createBackground(log), new AbortController()]
  const config = { dataDir, search: { model: MODEL, synonyms: [] } }
  const search = await createSearch({ config, log, background, closing: closing.signal })
  const close = () => (closing.abort(), background.close())
  onTestFinished(close)
  const ready = () => expect.poll(() => search.status().mode, { timeout: 120_000 }).toBe('meaning')
  search.questions.update(library)
  await ready()
  return { ...search, ready, close, embedded: () => embedded.reduce((a, b) => a + b, 0) }
}

test.skipIf(lacksModel)('by meaning, entries are suggested, kept apart and forgotten', async () => {
  const { dataDir } = await storageWithTopics()
  const files = () =>
    readdirSync(join(dataDir, 'cache/questions'), { recursive: true, withFileTypes: true }).filter(
      (one) => one.isFile(),
    )
  const first = await startMatching(dataDir, LIBRARY)
  const match = (text) => first.questions.match(LIBRARY, text)
  const OFFBOARDING = 'How fast do departing staff lose their logins?'
  const before = await match(OFFBOARDING)
  expect(before).toEqual({ near: [LEAVING], contrary: [] })
  expect(await match('Is data encrypted in transit?')).toEqual({ near: [REST], contrary: [REST] })
  expect((await match('Do you run credit checks on new hires?')).contrary).toEqual([VETTING])
  expect(await match('What is a good recipe for soup?')).toEqual({ near: [], contrary: [] })

  // One that is hidden changes neither a result nor the mode.
  const hidden = entry('Offboarding', 'How fast do departing admins lose their logins?')
  first.questions.update([hidden, ...LIBRARY])
  expect([first.status().mode, first.modeOf([], LIBRARY)]).toEqual(['warming', 'meaning'])
  await first.ready()
  expect(await match(OFFBOARDING)).toEqual(before)
  expect((await first.questions.match([...LIBRARY, hidden], OFFBOARDING)).near[0]).toBe(hidden)

  expect(
    await first.questions.group([
      'Is data encrypted at rest?',
      'How much does it cost?',
      'Is data encrypted in transit?',
      'What is the price?',
    ]),
  ).toEqual([[0], [1, 3], [2]])
  await expect.poll(first.embedded).toBe(5)
  expect(files()).toHaveLength(5)
  await first.close()

  const second = await startMatching(dataDir, LIBRARY)
  expect(await second.questions.match(LIBRARY, OFFBOARDING)).toEqual(before)
  await expect.poll(files).toHaveLength(4)
  expect(second.embedded()).toBe(0)
})
