import { scanXml } from '../../documents/sheets/xml.js'
import { applyEdits, type Edit } from './edits.js'

/** Excel keeps cells' texts in one list. Those of no cell are emptied, so that the others keep their numbers. */
export async function withoutUnusedStrings(strings: string, sheets: string[]): Promise<string> {
  const used = new Set<number>()
  for (const sheet of sheets) {
    let value = ''
    await scanXml(sheet, {
      text(text, inside) {
        if (inside.at(-1)?.name === 'v' && inside.at(-2)?.attributes.t === 's') value += text
      },
      close() {
        if (value) used.add(Number(value))
        value = ''
      },
    })
  }
  const edits: Edit[] = []
  let number = 0
  await scanXml(strings, {
    close({ name, prefix: x, start }, _closing, end) {
      if (name === 'si' && !used.has(number++))
        edits.push({ start, end, xml: `<${x}si><${x}t></${x}t></${x}si>` })
    },
  })
  return applyEdits(strings, edits)
}
