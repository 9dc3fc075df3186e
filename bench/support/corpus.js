import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { scratchFolder } from './processes.js'

const PARAGRAPHS_EACH = 8
const PLAIN_PARAGRAPH = /^\p{L}[^<>{}|]{120,1200}$/u

function seeded(seed) {
  return (below) => (seed = (seed * 48_271) % 2_147_483_647) % below
}

/** Documents of eight real paragraphs each, drawn with a fixed seed, and queries from their words. */
export function drawFrom(source) {
  const paragraphs = [
    ...new Set(
      readdirSync(source, { recursive: true })
        .filter((name) => /\.(md|txt)$/.test(name))
        .sort()
        .flatMap((name) => readFileSync(join(source, name), 'utf8').split(/\n\s*\n/))
        .filter((text) => PLAIN_PARAGRAPH.test(text)),
    ),
  ]
  if (paragraphs.length === 0) throw new Error(`${source} has no Markdown or text with paragraphs.`)
  const pick = seeded(20_261_220)
  const wordsOf = () => paragraphs[pick(paragraphs.length)].match(/\p{L}+/gu)
  const phrase = (length) => {
    const words = wordsOf()
    return words.splice(pick(Math.max(1, words.length - length)), length).join(' ')
  }

  return {
    paragraphCount: paragraphs.length,
    paragraph: () => paragraphs[pick(paragraphs.length)],
    /** Three long words of one paragraph, as someone types them into a search box. */
    keywords: () => {
      const long = wordsOf().filter(({ length }) => length >= 6)
      return [0, 1, 2].map(() => long[pick(long.length)]).join(' ')
    },
    /** Eight words in a row, as a question has them. */
    sentence: () => phrase(8),
    folderOf(count) {
      const folder = scratchFolder()
      for (let n = 0; n < count; n++) {
        const parts = Array.from(
          { length: PARAGRAPHS_EACH },
          (_, at) =>
            `${at % 4 === 0 ? `## ${phrase(3)}\n\n` : ''}${paragraphs[pick(paragraphs.length)]}`,
        )
        writeFileSync(join(folder, `d${n}.md`), `# ${phrase(4)}\n\n${parts.join('\n\n')}\n`)
      }
      return folder
    },
  }
}
