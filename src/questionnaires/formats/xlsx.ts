import { UnreadableFile } from '../../documents/document.js'
import { unpacker } from '../../documents/readers/zip.js'
import { MAX_XML_MEGABYTES, openWorkbook } from '../../documents/sheets/workbook.js'
import type { Worksheet } from '../../documents/sheets/worksheet.js'
import { childOf, isOn, type Node, placedTree } from '../../documents/sheets/xml.js'
import { applyEdits, insert, repack, replace, withAttribute } from './edits.js'
import type { FormSheet, Workbook } from './workbook.js'
import { listReader } from './xlsx-lists.js'
import { withoutUnusedStrings } from './xlsx-strings.js'
import { openStyles, type Styles } from './xlsx-styles.js'
import { columnAt, isProtected, styleAt, withChange } from './xlsx-write.js'

// The standard fixes the order of a workbook's elements.
const BEFORE_CALCULATION = ['sheets', 'functionGroups', 'externalReferences', 'definedNames']

/**
 * Changes only the sheets that get answers, and there only the cells that do. A library that loads
 * and saves a workbook loses what it does not know, such as charts.
 */
export async function readXlsx(bytes: Buffer): Promise<Workbook> {
  const workbook = await openWorkbook(bytes)
  const { zip, main } = workbook
  const root = await placedTree(main.xml)
  const links = await workbook.linksOf(main.path)
  const pathOf = (wanted: string): string => links.find(({ kind }) => kind === wanted)?.path ?? ''
  const styles = await openStyles(zip.file(pathOf('styles')) ? await workbook.readStyles() : '')
  const listsOf = listReader(workbook, root)
  const parts = new Map<FormSheet, { path: string; worksheet: Worksheet }>()
  for (const { name, path, worksheet } of workbook.sheets)
    parts.set(
      { name, lists: await listsOf(name, worksheet), ...viewOf(worksheet, styles) },
      { path, worksheet },
    )

  async function forgetDroppedTexts(changed: Map<string, string>): Promise<void> {
    const unpack = unpacker(MAX_XML_MEGABYTES)
    async function read(path: string): Promise<string> {
      const part = zip.file(path)
      if (!part) throw new UnreadableFile('a part of it is missing')
      return changed.get(path) ?? unpack(part)
    }
    const strings = pathOf('sharedStrings')
    if (!strings) return
    const sheets: string[] = []
    for (const { kind, path } of links)
      if (/sheet$/i.test(kind ?? '')) sheets.push(await read(path))
    changed.set(strings, await withoutUnusedStrings(await read(strings), sheets))
  }

  return {
    sheets: [...parts.keys()],
    async write(changes) {
      const changed = new Map<string, string>()
      const writer = styles.writer()
      for (const change of changes) {
        const part = parts.get(change.sheet)
        if (part) changed.set(part.path, withChange(part.worksheet, change, writer))
      }
      const newStyles = writer.toXml()
      if (newStyles) changed.set(pathOf('styles'), newStyles)
      if (changes.some(({ cells }) => cells.length > 0))
        changed.set(main.path, withRecalculation(main.xml, root))
      if (changes.some(({ dropped }) => dropped)) await forgetDroppedTexts(changed)
      return repack(bytes, changed)
    },
  }
}

function viewOf(worksheet: Worksheet, styles: Styles): Omit<FormSheet, 'name' | 'lists'> {
  const { texts, merges, rows } = worksheet
  return {
    rows: texts,
    merges,
    isHiddenRow: (row) =>
      isOn(rows.get(row)?.attributes.hidden) || rows.get(row)?.attributes.ht === '0',
    isHiddenColumn: (column) => isOn(columnAt(worksheet, column)?.hidden),
    hasFormula: (row, column) => rows.get(row)?.cells.get(column)?.formula !== undefined,
    isLocked: (row, column) =>
      isProtected(worksheet) && styles.isLocked(styleAt(worksheet, row, column)),
  }
}

/** Scores and follow-up prompts depend on the answers, and were saved with their old values. */
function withRecalculation(xml: string, root: Node | undefined): string {
  const settings = childOf(root, 'calcPr')
  if (settings) {
    const { start, contentStart: end } = settings
    return applyEdits(xml, [
      replace({ start, end }, withAttribute(xml.slice(start, end), 'fullCalcOnLoad', 1)),
    ])
  }
  const last = root?.children.findLast(({ name }) => BEFORE_CALCULATION.includes(name))
  return last
    ? applyEdits(xml, [insert(last.end, `<${last.prefix}calcPr fullCalcOnLoad="1"/>`)])
    : xml
}
