import fc from 'fast-check'

// An input is a recipe: a list of [text, times]. Repeating a few pieces thousands of times is what
// shows a pattern that backtracks, a loop in a loop, or recursion, and a recipe stays short to print.
// In its text, ¤ stands for the number of the repetition.

const pieces = (list) => list.split('¦')
const ODD = pieces(' ¦\n¦\t¦\r¦a¦A¦1¦¤¦.¦é¦\u0301¦\u0316¦\u2028¦\u00a0¦😀¦\ud800¦\x1b[¦\x1b]¦;¦。')
const YAML = pieces(
  '---\n¦: ¦- ¦? ¦[¦]¦{¦}¦,¦"¦\'¦#¦|¦>¦&a ¦*a¦!!a ¦<<: ¦  ¦\\¦%¦k¤: v\n¦k¤,¦title: ¦visibility¦restricted¦groups: ¦draft: ¦url: ¦__proto__: ¦=¦-',
)
const HTML = pieces(
  '<¦>¦</¦<b>¦</b>¦<i>x</i>¦</u>¦<p>¦<div>¦<h1>¦<h2>x</h2>¦{#¦<li>¦<ol>¦<ul>¦<pre>¦<table>¦<tr>¦<td>¦<th>¦<tr><td>x¦</table>¦<a href="¦">¦<a href=#>¦<svg>¦<form>¦<main>¦<!--¦-->¦<script>¦<style>¦</style>¦<title>¦/*¦*/¦@media¦{¦}¦.a,¦display:none¦<meta ¦name="¦charset=¦ class="¦ a¤¦&¦&amp;¦&#x301;&#x316;¦<td colspan=999>x¦<td rowspan=0>x¦<thead>¦<br>¦<img src=a>¦<a name=¤></a>¦<input type=radio>¦<div role=tablist>¦<header>¦<p class=a>',
)
const WORD = pieces(
  '<w:p>¦</w:p>¦<w:p/>¦<w:r>¦</w:r>¦<w:t>¦<w:t>x</w:t>¦<w:br/>¦<w:r><w:t>x</w:t></w:r>¦<w:tbl>¦<w:tr>¦</w:tr>¦<w:tc>¦</w:tc>¦<w:tc><w:p><w:r><w:t>x</w:t></w:r></w:p></w:tc>¦<w:tcPr><w:gridSpan w:val="99999"/></w:tcPr>¦<w:tcPr><w:vMerge/></w:tcPr>¦<w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr>¦<w:pPr><w:pStyle w:val="¤"/></w:pPr>¦<w:style w:styleId="¤"><w:basedOn w:val="1"/></w:style>¦<w:fldChar w:fldCharType="begin"/>¦<w:fldChar w:fldCharType="separate"/>¦<w:fldChar w:fldCharType="end"/>¦<w:instrText>HYPERLINK "¦<w:sdt><w:sdtContent>¦<w:drawing><w:txbxContent>¦<w:footnoteReference w:id="1"/>¦<w:bookmarkStart w:name="a¤"/>¦<w:sym w:font="Wingdings" w:char="¦"/>¦<![CDATA[¦&#',
)
const MARKDOWN = pieces(
  '\n\n¦# ¦> ¦>¦- ¦1. ¦  ¦*¦**¦_¦~~¦`¦```¦[¦]¦(¦)¦](¦![¦[a]¦[a] ¦[a]: ¦\\¦|¦|a¦|-¦x\n¦+-+\n¦+¦=¦{%¦%}¦{{¦{:¦}¦{% comment %}¦[!NOTE]¦\\newpage¦<¦>¦<b>¦</u>¦<!--¦<?¦<a href="¦&¦http://¦Word. ',
)
const CSV = pieces(
  ',¦;¦|¦"¦""¦ "¦" ¦\n¦a,¦x\n¦a¤,¦sep=¦Question¦Answer¦Quote,Needs a person¦Do you?¦?¦1.1¦=¦name¦visibility¦**¦[',
)
const SHEET = pieces(
  '<row>¦</row>¦<row r="¦<c>¦</c>¦<c r="¦">¦"/>¦<c/>¦<c><v>a</v></c>¦<c t="s"><v>0</v></c>¦<c t="s"><v>1</v></c>¦<row><c t="s"><v>1</v></c></row>¦<v>¦</v>¦<f/>¦<is><t>¦<mergeCell ref="¦<mergeCell ref="A¤:Z¤"/>¦<dimension ref="¦<col min="1" max="9">¦<cols>¦</x>¦<x:a>¦ZZZ¦9¦:¦-¦$¦_x0041_¦<![CDATA[¦<!--¦&#¦Do you?',
)
const PAGE = pieces(
  "q ¦Q ¦BT ¦ET ¦/F 9 Tf ¦/F 0 Tf ¦/G 9 Tf ¦(a) Tj ¦(Word-) ' ¦(¦) Tj ¦[(a) -4000] TJ ¦3 Tr ¦7 Tr ¦0 Tz ¦9 TL ¦0 -1 Td ¦9 9 0 0 0 0 cm ¦2 0 0 2 0 0 cm ¦0 0 600 800 re ¦¤ ¤ l ¦1 2 3 4 5 ¤ c ¦9 9 m ¦f ¦f* ¦S ¦W n ¦h ¦9 w ¦1 g ¦/X Do ¦/A gs ¦/OC /L BDC ¦EMC ¦BI /W 1 /H 1 ¦ID ¦EI ¦[¦<<¦-",
)
const LINES = pieces('. ¦.¦-¦word-\n¦word\n¦Word.\n¦• ¦1. ¦ | ¦\f¦Page ¤\n¦#¦=\n')
const ANSWER = pieces(
  '[¦]¦【¦】¦S¦S1¦[S1]¦[S1.1-2]¦[S9]¦[0]¦,¦^¦-¦](¦)¦!¦http://¦//¦www.¦a.com¦a.¦@¦a@¦:¦/¦?¦(¦"¦mailto:¦<think>¦</think>',
)

/** The pieces that each target's input is made of, and how an input that gets far may start. */
const GRAMMARS = {
  'front matter': [YAML, '---\n', '---\na: '],
  markdown: [MARKDOWN, '', 'a|b\n-|-\n', '[a]: http://a/'],
  html: [HTML, '', '<table><tr><th>', '<style>'],
  docx: [WORD, '', '<w:p>', '<w:p><w:r>', '<w:tbl><w:tr>'],
  text: [LINES, ''],
  'csv records': [CSV, '', 'question,answer\n', 'question,answer,'],
  'yaml records': [YAML, '', '- question: a\n  answer: ', '- '],
  'pdf page': [PAGE, 'BT /F 9 Tf 50 700 Td (Seen) Tj '],
  'pdf layout': [LINES, ''],
  'csv form': [CSV, '', 'Question\nDo you?\n', 'Id,Question\n1,Do you?'],
  'xlsx form': [SHEET, '', '<row><c t="s"><v>0</v></c></row><row><c t="s"><v>1</v></c>'],
  'citation markers': [ANSWER, '', 'http://a'],
  date: [pieces('/¦-¦31¦01¦2026¦Jan¦th¦Q1¦T00:00¦年'), ''],
}

const loose = (arbitrary) => fc.oneof({ weight: 9, arbitrary }, fc.jsonValue({ maxDepth: 1 }))
const some = (fields) =>
  loose(
    fc.record(
      Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, loose(value)])),
      { requiredKeys: fields.type ? ['type'] : [] },
    ),
  )
const one = fc.constantFrom
const few = (arbitrary) => fc.array(arbitrary, { minLength: 1, maxLength: 2 })
const words = one('', 'a', '<think>', '</think>', ' ', '{"a":', '1}', 'id¤')
const usage = some({ prompt_tokens: fc.nat(), total_tokens: fc.nat(), input_tokens: fc.nat() })

const OPENAI = some({
  usage,
  choices: few(
    some({
      finish_reason: one(null, null, 'stop', 'length', 'tool_calls'),
      delta: some({
        content: fc.oneof(words, few(some({ type: one('text'), text: words }))),
        refusal: words,
        reasoning_details: few(some({ text: words })),
        tool_calls: few(
          some({ index: fc.nat(2), id: words, function: some({ name: words, arguments: words }) }),
        ),
      }),
    }),
  ),
})
const citation = some({
  type: one('search_result_location'),
  cited_text: words,
  search_result_index: one(0, 0, 1, 'length'),
  start_block_index: fc.nat(1),
  end_block_index: fc.nat(2),
})
const ANTHROPIC = fc.record({
  type: one('content_block_start', 'content_block_delta', 'content_block_stop', 'message_delta'),
  index: loose(fc.nat(1)),
  usage,
  content_block: some({ type: one('text', 'tool_use', 'thinking'), id: words, name: words }),
  delta: some({
    type: one('text_delta', 'input_json_delta', 'citations_delta'),
    text: words,
    partial_json: words,
    stop_reason: one('tool_use', 'end_turn'),
    citation,
  }),
})
const EVENTS = { 'openai stream': OPENAI, 'anthropic stream': ANTHROPIC }

export const TARGET_NAMES = [...Object.keys(GRAMMARS), ...Object.keys(EVENTS)]

/** Recipes of about `size` characters at most. The same seed gives the same ones. */
export function recipesFor(target, { seed, count, size }) {
  // PDF.js takes quadratic time for nested saves. The time limit of its thread is what ends that.
  const room = target === 'pdf page' ? size / 16 : size
  const [own, ...starts] = GRAMMARS[target] ?? [null, '']
  const piece = own
    ? fc.oneof({ weight: 3, arbitrary: one(...own) }, one(...ODD))
    : EVENTS[target].map((event) => `${JSON.stringify(event)}\n`)
  const part = fc.tuple(fc.array(piece, { minLength: 1, maxLength: 3 }), one(false, false, true))
  const recipe = fc
    .tuple(one(...starts), fc.array(part, { minLength: 1, maxLength: 6 }))
    .map(([start, parts]) => {
      const share = room / parts.filter(([, repeats]) => repeats).length
      const sized = parts.map(([chosen, repeats]) => {
        const text = chosen.join('')
        const length = Buffer.byteLength(text.replaceAll('¤', '1000'))
        return [text, repeats ? Math.ceil(share / length) : 1]
      })
      return [[start, 1], ...sized]
    })
  return fc.sample(recipe, { seed, numRuns: count, unbiased: true })
}

export function textOf(recipe) {
  const repeated = ([text, times]) =>
    Array.from({ length: times }, (_, at) => text.replaceAll('¤', at + 1)).join('')
  return recipe.map(repeated).join('')
}
