// What text usually looks like in each code page. Letters are listed with the commonest first.

export interface CodePage {
  /** As people know it, and as iconv-lite takes it. */
  name: string
  /** What chardet calls it. */
  detected?: RegExp
  script: 'latin' | 'alphabet' | 'east-asian'
  /** For each of its languages, the letters beyond ASCII, or the commonest of thousands. */
  languages: string[]
  /** The two-byte codes that the standard gives to everyday characters. */
  everyday?: [from: number, to: number]
}

const CENTRAL = 'łęąóżśćńź íáěéřčžýšůúňťďó áéóöőíüúű áíčéýžúšľťôňóäď čšžćđ ăîţşâ'.split(' ')
const CYRILLIC = [
  'оеаинтсрвлкмдпуяыьзгбчйхжюшцщэфъё',
  'оаниівтерсдклумпязьбгчйхжцюшєїфщґ',
  'аеоинтрсвдклпзмъяугбчжцщйфшхюь',
]
const JAPANESE =
  '日本人大年中出国会社合上下入力内外部分時間行事業者用使理定情報保護管個利的関対応要必確認証名前設変更新表示指場所文字数値成作実効無有可能得取削除選択方法規約契提供委託先目東京米監査暗号化全安全期限通信開発問題質回答存在客様自動最後以不正当同意明記録処'
const CHINESE =
  '的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过发后作里用道行所然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主理心本前开但因只从实日者意无力它与长把机公使工已情明性知全关点正业外将两高间由问很最重并物应向文体美新利被加信息数据安服务户件名称系统置保护存储密管提供处目标选项输入错误示请指包序需'
const TRADITIONAL =
  '的一是不了在人有我他這個們中來上大為和國地到以說時要就出會可也你對生能而子那得於著下自之年過發後作裡用道行所然家種事成方多經麼去法學如都同現當沒動面起看定天分還進好小部其些主理心本前開但因只從實日者意無力它與長把機公使工已情明性知全關點正業外將兩高間由問很最重並物應向文體美新利被加資訊料數安服務戶件名稱系統設保護存密管提供處目標選項輸入錯誤示請指檔案式需'
const KOREAN =
  '이다는의에을를하가한로지고서기사은리자니수스정시대도인어일으보있용해합습나그것들적제부과와상전아라할여만성구주개데터되된됩경우설명모안관파트드문요없않음입비위국내면소화동치업계공처호장저미행법및'

export const WESTERN: CodePage = {
  name: 'Windows-1252',
  detected: /8859-1$|1252/,
  script: 'latin',
  languages:
    'éèàêçôîùâûœëï üäöß óíáéñúü ãçáéíóõêúâàô àèùòéì äåö åøæé éëïè óàéèíçúòï ðíáþóæúöéý äõüöšž'.split(
      ' ',
    ),
}

export const CODE_PAGES: CodePage[] = [
  WESTERN,
  { name: 'Windows-1250', detected: /8859-2|1250/, script: 'latin', languages: CENTRAL },
  { name: 'ISO-8859-2', detected: /8859-2|1250/, script: 'latin', languages: CENTRAL },
  { name: 'Windows-1254', detected: /8859-9|1254/, script: 'latin', languages: ['ıİşüçğöâ'] },
  {
    name: 'Windows-1257',
    detected: /1257/,
    script: 'latin',
    languages: ['ėšųįžąūčę', 'āēīšūņļžķģč'],
  },
  { name: 'Windows-1251', detected: /1251/, script: 'alphabet', languages: CYRILLIC },
  { name: 'KOI8-U', detected: /KOI8/, script: 'alphabet', languages: CYRILLIC },
  { name: 'CP866', script: 'alphabet', languages: CYRILLIC },
  { name: 'ISO-8859-5', detected: /8859-5/, script: 'alphabet', languages: CYRILLIC },
  ...['Windows-1253', 'ISO-8859-7'].map((name): CodePage => ({
    name,
    detected: /8859-7|1253/,
    script: 'alphabet',
    languages: ['ατοενιρσηπμκυςλίόάέγδήωχύθφώβξζψϊ'],
  })),
  {
    name: 'Windows-1255',
    detected: /8859-8|1255/,
    script: 'alphabet',
    languages: ['יותהלמראבשנעקדפחםכסןצגטזךףץ'],
  },
  {
    name: 'Windows-1256',
    detected: /1256/,
    script: 'alphabet',
    languages: ['اليمورتنةدبفعسكحقهأجصخطإشزضذغىثئءظآؤ'],
  },
  {
    name: 'Windows-874',
    detected: /874/,
    script: 'alphabet',
    languages: ['านร่อกเมง้ัยลดีวิทสตบไปหแคะพืใชขจุูำ็์ถโผึซณธศษภฟญ'],
  },
  {
    name: 'Shift-JIS',
    detected: /JIS/,
    script: 'east-asian',
    languages: [JAPANESE],
    everyday: [0x889f, 0x9872],
  },
  {
    name: 'EUC-JP',
    detected: /EUC-JP/,
    script: 'east-asian',
    languages: [JAPANESE],
    everyday: [0xb0a1, 0xcfd3],
  },
  {
    name: 'GB18030',
    detected: /GB/,
    script: 'east-asian',
    languages: [CHINESE],
    everyday: [0xb0a1, 0xd7f9],
  },
  {
    name: 'Big5',
    detected: /Big5/,
    script: 'east-asian',
    languages: [TRADITIONAL],
    everyday: [0xa440, 0xc67e],
  },
  {
    name: 'EUC-KR',
    detected: /EUC-KR/,
    script: 'east-asian',
    languages: [KOREAN],
    everyday: [0xb0a1, 0xc8fe],
  },
]
