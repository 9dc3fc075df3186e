import { expect, test, vi } from 'vitest'
import { dateWarnings, readingsOf } from '../../src/documents/records/dates.js'
import { Certifications } from '../../src/pages/home/records.js'

const certification = (fields) => ({
  kind: 'certification',
  fields: { name: 'ISO 27001', status: 'Certified', ...fields },
})

test('a date is read as people write it', () => {
  const spellings =
    '2026-01-31|2026/1/31|20260131|2026-01-31T23:59:00.000Z|31/01/2026|1/31/2026|31.01.26|1/31/26 12:00 AM|31-Jan-26|31JAN2026|January 31st, 2026|Sat, 31 Jan. 2026|the 31st of January 2026|31. Januar 2026|31 de enero de 2026|2026年1月31日|Jan 2026|01/2026|2026-01|end of January 2026'
  for (const written of spellings.split('|'))
    expect(readingsOf(written), written).toEqual(['2026-01-31'])
  expect(['Q1 2026', '2026', '1er août 2026', '05/05/2026'].flatMap(readingsOf)).toEqual([
    '2026-03-31',
    '2026-12-31',
    '2026-08-01',
    '2026-05-05',
  ])
})

test.each([
  ['31/01/2026', false],
  ['15 June 2026', true],
  ['14 June 2026', false],
  ['June 2026', true],
  ['Never', true],
  ['08/07/2026', true, /may mean 2026-07-08 or 2026-08-07/],
  ['03/09/2026', false, /may mean 2026-03-09 or 2026-09-03/],
  ['09/03/2026', false, /may mean/],
  ...['soon', '31/02/2027', '2027-13-01', 'Jan 27', '46418', 'not 2027'].map((written) => [
    written,
    false,
    /cannot be read as a date/,
  ]),
])('on 15 June 2026, a certification that expires %s has a tick: %s', (expires, hasTick, doubt) => {
  vi.setSystemTime('2026-06-15T12:00:00Z')
  const record = certification({ expires })
  expect(String(Certifications({ records: [{ record }] })).includes('seal good')).toBe(hasTick)
  expect(dateWarnings(record)).toEqual(doubt ? [expect.stringMatching(doubt)] : [])
})

test('the date of issue is reported too', () => {
  expect(dateWarnings(certification({ issued: '1/2/2026' }))).toEqual([
    'ISO 27001 was issued "1/2/2026", which may mean 2026-01-02 or 2026-02-01; write it as YYYY-MM-DD',
  ])
})
