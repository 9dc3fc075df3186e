import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { scratchFolder } from './processes.js'

const SECTION =
  /<h([23]) class="title"><a id="[^"]*"><\/a>[\d.]+\s(.*?)<\/h\1>(.*?)(?=<h[23] class="title">|<div class="navfooter">)/gs

/**
 * Another subject, in several languages, from an unpacked Debian FAQ. Each answer is a document
 * without its question, and that question is the query.
 */
export function debianFaqSets(root) {
  const languages = readdirSync(root).filter((name) =>
    existsSync(join(root, name, `index.${name}.html`)),
  )
  return ['en', ...languages].map((language) => {
    const folder = language === 'en' ? root : join(root, language)
    const docs = join(scratchFolder(), 'docs')
    mkdirSync(docs)
    const questions = readdirSync(folder)
      .filter((name) => name.endsWith(`.${language}.html`))
      .flatMap((name) => [...readFileSync(join(folder, name), 'utf8').matchAll(SECTION)])
      .map(([, , heading, body]) => ({ question: heading.replace(/<.*?>/gs, '').trim(), body }))
      .filter(({ question, body }) => /[?？]/.test(question) && body.includes('<p>'))
      .map(({ question, body }, at) => {
        writeFileSync(join(docs, `a${at}.html`), `<meta charset="utf-8"><title>FAQ</title>${body}`)
        return { question, relevant: [`a${at}`] }
      })
    return { name: language, docs, questions }
  })
}
