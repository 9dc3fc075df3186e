import { describe, expect, test } from 'vitest'
import { readerFor } from '../../src/documents/readers/read-file.js'
import { readOne } from '../support/documents.js'

async function read(source, name = 'a.md') {
  const content = await readerFor(name, 0)(Buffer.from(source), name)
  const lines = content.blocks.map(({ text }) => text).filter(Boolean)
  return { ...content, text: lines.join(' ¶ ') }
}

const INCLUDE = 'what it includes from other files is left out'
const COMPONENT = 'what its components or shortcodes would show is left out'
const CONDITION = 'text that depends on a condition is left out'
const CODE = 'what its code would compute is left out'
const UNCLOSED = 'a comment or hidden part is never closed, so all after it is left out'

// prettier-ignore
const MDX = [
  ['imports and exports', "import {\n  A,\n} from './a'\nexport function B() {\n  const c = '}'\n\n  return <p>it's {c}</p>\n}\n\nText.", 'Text.'],
  ['text right after an import', "import A from 'a'\n# Keys\nText.", 'Keys ¶ Text.'],
  ['TypeScript', 'export const a: B = {\n  c: 1,\n\n  d: 2,\n}\n\nText.', 'Text.', CODE],
  ['comments', 'A{/* no } */} b.\n\n{/*\nno `\n\nno\n*/}\n\n{\n// no\n}\n\nC <!-- no\n\nno --> d.', 'A b. ¶ C d.'],
  ['an endless comment', 'A.\n\n{/* no\n\nno', 'A.', CODE, UNCLOSED],
  ['indented components', '<Tabs>\n  <TabItem value="eu" label="Europe">\n    ## Sites\n\n    - Cork\n    - Metz\n\n    | A | B |\n    | - | - |\n    | <Badge>x</Badge> | <Icon icon="check" /> |\n  </TabItem>\n  <TabItem value="Asia">Osaka</TabItem>\n</Tabs>', 'Europe ¶ Sites ¶ Cork ¶ Metz ¶ A | B ¶ x | ✓ ¶ Asia ¶ Osaka'],
  ['labels in a list', "<Tabs items={['One', 'Two']}>\n<Tabs.Tab>a</Tabs.Tab>\n<Tabs.Tab>b</Tabs.Tab>\n</Tabs>", 'One ¶ a ¶ Two ¶ b'],
  ['titles', '<Card\n  title="A > B"\n  icon={<Lock />}\n  description="C"\n/>\n<Accordion title={<>Why <b>so</b>?</>}>Because.</Accordion>\n<Note>One.</Note>\n<Tip>Two.</Tip>', 'A > B ¶ C ¶ Why so? ¶ Because. ¶ One. ¶ Two.'],
  ['a table of elements', '<table style={{ width: 1 }}>\n  <tr><th>A</th><th>B</th></tr>\n  <tr>\n    <td>**x**</td>\n    <td>- 5</td>\n  </tr>\n</table>', 'A | B ¶ x | - 5'],
  ['hidden parts', "A.\n\n<div style={{display: 'none'}}><div>no</div>no</div>\n<Internal>no</Internal>\n<Head><title>no</title></Head>\n<style>{`a { b: c }`}</style>\n\nB.", 'A. ¶ B.'],
  ['conditions', 'A.\n\n{beta && (\n  <p>no</p>\n)}\n\n<If flag="x">no</If>\n\n{false && <p>no</p>}', 'A.', CONDITION],
  ['values', "---\ntitle: Keys\n---\nexport const limits = { days: 30 }\n\n{frontMatter.title}: {limits.days}{' '}days at {props.company}, {{ site.a_b }} {% data c.d %}.", 'Keys: 30 days at {{ props.company }}, {{ site.a_b }} {% data c.d %}.'],
  ['missing content', 'A {new Date().getFullYear()}.\n\n<VendorTable />\n<TOCInline toc={toc} />', 'A .', CODE, `${COMPONENT} (VendorTable)`],
  ['a comment in a tag', '<Frame\n  // no\n  caption="A"><img src="a.png" /></Frame>', 'A'],
  ['loose prose', '## Keys {#k}\n\nIf a < 5 or <3, use {one of these}, \\{x\\} or <Your name>. See <https://a.example>.', 'Keys ¶ If a < 5 or <3, use {one of these}, {x} or <Your name>. See https://a.example.'],
  ['code', '<Step>\n    ```js\n    import a from "a"\n    {/* b */}\n    ```\n</Step>\n\nUse `<Tab>{c}`.', 'import a from "a"\n{/* b */} ¶ Use <Tab>{c}.'],
]

// prettier-ignore
const MARKDOWN = [
  ['Docusaurus', "import A from '@theme/A';\n\n{/* no */}\n\n::::note[Outer *one*]\nA.\n:::tip Inner\nB.\n:::\n::::\nC.", 'Outer one ¶ A. ¶ Inner ¶ B. ¶ C.'],
  ['a comment and no import', 'A {/* no */}b.\n\n```mdx-code-block\n<Note>\n```\nC.\n```mdx-code-block\n</Note>\n```', 'A b. ¶ C.'],
  ['stray backticks', '- a ` b {/* no */}\n- c ` d', 'a ` b ¶ c ` d'],
  ['VitePress', '[[toc]]\n\n::: details More {open}\nA <Badge text="new" />\n:::\n\n<<< @/a.js\n\n<div v-if="x"><div>no</div>no</div>', 'More ¶ A new', `${INCLUDE} (@/a.js)`, CONDITION],
  ['Hugo', '{{< tabs "x" >}}\n{{% tab "Linux" %}}\nA {{< param owner >}}.\n{{% /tab %}}\n{{< /tabs >}}\n{{< figure\n  src="a.png"\n  caption="A map" >}}\n{{% comment %}}no{{% /comment %}}{{/* no */}}\n{{< vendors >}}', 'Linux ¶ A {{ owner }}. ¶ A map', `${COMPONENT} (vendors)`],
  ['MkDocs', '???+ note "Why"\n\n    - a\n    - b\n\n    === "One"\n        | A |\n        | - |\n        | :material-close: |\nAfter :octicons-lock-16:{ .big } [it](a.md){ target=_blank }.\n\n!!! tip\n    C.\n\n*[SSO]: no\n--8<-- "b.md"', 'Why ¶ a ¶ b ¶ One ¶ A ¶ ✗ ¶ After it. ¶ C.', `${INCLUDE} (b.md)`],
  ['GitBook', '{% tabs %}\n{% tab title="100% ours" %}\nA.\n{% endtab %}\n{% endtabs %}\n{% hint style="info" %}\nB.\n{% endhint %}', '100% ours ¶ A. ¶ B.'],
  ['Markdoc', '# A {% #a %}\n\n{% callout title="B" %}\nC {% $firm %}.\n{% /callout %}\n{% if $x %}no{% else /%}no{% /if %}\n{% partial file="d.md" /%}', 'A ¶ B ¶ C {{ firm }}.', CONDITION, `${INCLUDE} (d.md)`],
  ['Jekyll', '---\ntitle: Keys\nold: false\n---\n* TOC\n{:toc}\n\n{% assign n = 7 %}\n{{ page.title }} {{ n }} {% if page.old %}no{% else %}new{% endif %} {% raw %}{% a %}{% endraw %}\n{: .note }\n\n{::comment}\nno\n{:/comment}', 'Keys 7 new {% a %}'],
  ['a conditional row', '| A |\n| - |\n{% if x %}\n| no |\n{% endif %}\n| {{ b | upcase }} |', 'A ¶ {{ b | upcase }}', CONDITION],
  ['an endless condition', 'A.\n\n{% if x %}\nno', 'A.', CONDITION, UNCLOSED],
  ['Obsidian', 'A %%no%% [[Keys|b]] ==c==.\n\n%%\nno\n\nno\n%%\n\n> [!tip]- C', 'A b c. ¶ Tip: C'],
  ['footnotes', 'A[^x] b[^x].\n\n[^x]: C.\n[^y]: no', 'A[1] b[1]. ¶ C.'],
  ['blanks to fill in', 'A <Private key> b <If needed> c %%NAME%% in 2025%%no%%.', 'A b c %%NAME%% in 2025.'],
  ['a tag without its end', 'A {% b {% comment %}no{% endcomment %}', 'A {% b'],
  ['Notion', '<aside>\n💡 **A** b.\n\n</aside>', '💡 A b.'],
  ['markup in code', '`{{< a >}}` `%% b %%`\n\n~~~\n:::note\n{% comment %}\n~~~', '{{< a >}} %% b %% ¶ :::note\n{% comment %}'],
]

describe('a page of a docs site shows what its readers see', () => {
  test.each([...MDX.map((row) => ['a.mdx', ...row]), ...MARKDOWN.map((row) => ['a.md', ...row])])(
    '%s with %s',
    async (name, _what, source, text, ...warnings) => {
      expect(await read(source, name)).toMatchObject({ text, warnings })
    },
  )

  test.each([
    'import duties are paid by us',
    'export default settings first',
    'import data from "the old tool" first',
    'Open 09:00:30 to 17:00, at ::1, for 100%% of {a, b} and {x=1}.',
    '!!! Read this first',
    '=== Part two ===',
  ])('"%s" is prose', async (text) => {
    for (const name of ['a.md', 'a.mdx'])
      expect(await read(text, name)).toMatchObject({ text, warnings: [] })
  })

  test.each([
    ['[a]({{ site.url }}/b)', '{{ site.url }}/b'],
    ['[a](mailto:{% data c.d %})', 'mailto:{% data c.d %}'],
    ['[a][b]\n\n[b]: {{ site.url }}', '{{ site.url }}'],
    ['<a href="{{ site.url }}">a</a>', '{{ site.url }}'],
    ['[a]({{< relref "keys.md#b" >}})', 'keys.md#b'],
    ['[a]({% link keys.md %})', 'keys.md'],
    ['See <Link to={props.url}>a</Link>', '{{ props.url }}'],
  ])('%j leads to %s', async (source, href) => {
    const [{ spans }] = (await read(source)).blocks
    expect(decodeURIComponent(spans[0].href)).toBe(href)
  })

  test.each([
    ['<A b={', /never ends/],
    ['<A>', /nested/],
  ])('%s without end is refused', async (piece, problem) => {
    await expect(read(`${piece.repeat(9000)}</A>`, 'a.mdx')).rejects.toThrow(problem)
  })

  test('a heading keeps its own anchor', async () => {
    const { blocks } = await read('## A { #b .c }\n\n## D {#e}', 'a.mdx')
    expect(blocks.map(({ anchor }) => anchor)).toEqual(['b', 'e'])
  })
})

describe('front matter', () => {
  test.each([
    '+++\ntitle = "{{FIRM}} keys"\ndate = 2025-03-01\nvisibility = "members"\n[params]\nn = 1\n+++',
    '{\n\t"title": "{{FIRM}} keys",\n\t"visibility": "members",\n\t"draft":false\n}',
    '---\ntitle: {{FIRM}} keys\nvisibility: members\n---',
  ])('%j counts', async (front) => {
    expect((await readOne(`${front}\nText.`, 'a.mdx')).document).toMatchObject({
      title: '{{FIRM}} keys',
      visibility: 'members',
      text: 'Text.',
    })
  })

  test.each([
    ['+++\ndraft = true\n+++', /draft/],
    ['+++\nprivate = true\n+++', /only visibility says/],
    ['+++\n[params]\nvisibility = "staff"\n+++', /not where it would count/],
    ['+++\nVisibility = "staff"\nvisibility = "public"\n+++', /twice/],
    ['+++\na = 1\nb = \n+++', /line 2 of its front matter is not valid TOML/],
    [`+++\n${'a.'.repeat(40)}a = 1\n+++`, /nested/],
    ['+++\na = 1', /no closing/],
    ['{ "draft": true }', /draft/],
    ['{\n"title": "A",', /no closing/],
    ['export const meta = { title: "A", draft: true }', /counts only in front matter/],
  ])('%j keeps a page closed', async (front, problem) => {
    expect((await readOne(`${front}\n\nText.`, 'a.mdx')).problem).toMatch(problem)
  })
})

test.each([
  ['a.md', '# Help\n\n=== "Free"\n    No phone.\n\n=== "Paid"\n    Phone.\n\nAll get mail.'],
  [
    'a.mdx',
    '# Help\n\n<Tabs>\n<Tab title="Free">\nNo phone.\n</Tab>\n<Tab title="Paid">\nPhone.\n</Tab>\n</Tabs>\n\nAll get mail.',
  ],
])("a tab's text is quoted under its title, and what follows is not: %s", async (name, source) => {
  const { document } = await readOne(source, name)
  expect(document.passages.map(({ headings, text }) => [headings.join(' › '), text])).toEqual([
    ['Help › Free', 'No phone.'],
    ['Help › Paid', 'Phone.'],
    ['Help', 'All get mail.'],
  ])
})

test('a picture is found however MDX names it', async () => {
  const source =
    "import One from './one.png'\n\nText <img src={One} /> <img src={require('./two.png').default} />"
  const { document } = await readOne(source, 'a.mdx')
  expect(document.blocks[0].images.map(({ src }) => src)).toEqual(['./one.png', './two.png'])
})

test.each(['a.md', 'a.mdx'])('a blank stays in its sentence, and is reported: %s', async (name) => {
  const { document, warnings } = await readOne(
    'We tell <CUSTOMER NAME> within <HOURS> hours,<BR>by [Insert channel].',
    name,
  )
  expect(document.text).toMatch(/^We tell <CUSTOMER NAME> within <HOURS> hours, by/)
  expect(warnings).toEqual([expect.stringContaining('<CUSTOMER NAME>, <HOURS>, [Insert channel]')])
})
