import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { decodeText } from '../../src/core/text/decode.js'

const inList = (text) =>
  `name,purpose,location\n${'Alder,Hosting and backups,Germany\n'.repeat(300)}Birch,${text},Norway\n`

test.each([
  ['Shift-JIS', 'お客様のデータは東京に保存されます。'],
  ['EUC-JP', 'お客様のデータは東京に保存されます。'],
  ['GBK', '客户的数据存储在上海，并且全部加密。'],
  ['Big5', '客戶的資料儲存在台北，並且全部加密。'],
  ['EUC-KR', '고객의 데이터는 서울에 저장됩니다.'],
  ['Windows-1251', 'Данные клиентов хранятся в Москве.'],
  ['Shift-JIS', 'Данные клиентов хранятся в 東京.'],
  ['KOI8-R', 'Данные клиентов хранятся в Москве.'],
  ['Windows-1253', 'Τα δεδομένα των πελατών φυλάσσονται στην Αθήνα.'],
  ['Windows-1250', 'Dane klientów są przechowywane wyłącznie w Łodzi i będą usunięte.'],
  ['Windows-1254', 'Müşteri kayıtları İstanbul dışına çıkarılmaz ve şifrelenmiş olarak saklanır.'],
])('%s is told and named, alone and in a list that is mostly ASCII', (encoding, line) => {
  for (const text of [line, inList(line)])
    expect(decodeText(iconv.encode(text, encoding))).toEqual({
      text,
      guess: 'likely',
      doubt: expect.stringContaining(`read as ${encoding.replace('-R', '')}`),
    })
})

test.each([
  'é',
  'We’re “ready” – it’s €5 • ½ day… ©®™',
  'Größe, Füße, ÖSTERREICH, MÜNCHEN',
  'São Paulo; Malmö; Tromsø; Genève; Logroño; Århus; Zürich; Reykjavík',
  'INFORMAÇÃO, proteção, ações',
  'créée à l’été, « déjà » n°\u00a01',
  'Hämeenlinna: päätös ja käyttöönotto',
  'Þórður á Ísafirði',
  '5 m² at 20 °C ± 1, 10 µs, §§ 3–4, £9, ¥900',
])('Western text stays Western: %s', (line) => {
  for (const text of [line, inList(line)])
    expect(decodeText(iconv.encode(text, 'windows-1252'))).toMatchObject({ text, guess: 'likely' })
})

test.each([
  ['GBK', '北京'],
  ['EUC-KR', '서울'],
  ['Shift-JIS', '大阪'],
  ['Shift-JIS', '東京'],
  ['Windows-1251', 'Уфа'],
  ['Windows-1251', 'Яндекс'],
  ['Windows-1250', 'Łódź'],
])('one word of %s is right, or its encoding is named in the doubt: %s', (encoding, word) => {
  const { text, doubt } = decodeText(iconv.encode(inList(word), encoding))
  expect(doubt).toMatch(
    new RegExp(`${text === inList(word) ? 'read as ' : 'may be .*'}${encoding}`),
  )
})

test('ISO-2022-JP is not taken for ASCII', () => {
  expect(decodeText(Buffer.from('\x1b$BF|K\\\x1b(B')).text).toBe('日本')
})
