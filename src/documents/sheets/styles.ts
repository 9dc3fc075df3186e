import { isOn, scanXml } from './xml.js'

export interface CellStyle {
  isStruck: boolean
  /** The number format, as Excel writes it. */
  format: string
}

/** The formats that a workbook need not spell out, as far as they change what a number means. */
function builtInFormat(id: number): string {
  if (id === 9 || id === 10) return '0%'
  if (id === 17) return 'mmm-yy'
  const isDate =
    (id >= 14 && id <= 16) ||
    id === 22 ||
    (id >= 27 && id <= 31) ||
    id === 36 ||
    (id >= 50 && id <= 58)
  return isDate ? 'yyyy-mm-dd' : ''
}

export async function readStyles(xml: string): Promise<CellStyle[]> {
  const formats = new Map<number, string>()
  const struckFonts: boolean[] = []
  const styles: CellStyle[] = []
  await scanXml(xml, {
    open({ name, attributes: { numFmtId, formatCode = '', fontId, val = '1' } }, inside) {
      const [parent, id] = [inside.at(-1)?.name, Number(numFmtId)]
      if (parent === 'numFmts') formats.set(id, formatCode)
      if (parent === 'fonts') struckFonts.push(false)
      if (name === 'strike' && inside.at(-2)?.name === 'fonts')
        struckFonts[struckFonts.length - 1] = isOn(val)
      if (parent === 'cellXfs')
        styles.push({
          isStruck: struckFonts[Number(fontId)] ?? false,
          format: formats.get(id) ?? builtInFormat(id),
        })
    },
  })
  return styles
}

/** The day that a spreadsheet stores as this number, as YYYY-MM-DD. */
export function dayOfSerial(serial: number, is1904 = false): string {
  const day = Math.floor(serial) + (is1904 ? 1462 : 0)
  return new Date(Date.UTC(1899, 11, 30 + day)).toISOString().slice(0, 10)
}

const LAST_SERIAL = 2_950_000

export function formatNumber(value: number, format: string, is1904: boolean): string {
  const codes = format.slice(0, 255).replace(/"[^"]*"|\\.|\[[^\]]*\]|general/gi, '')
  if (/[dy]|mmm/i.test(codes) && value >= 1 && value < LAST_SERIAL)
    return dayOfSerial(value, is1904).slice(0, /d/i.test(codes) ? 10 : /m/i.test(codes) ? 7 : 4)
  // Excel shows 15 digits, which hides the error of binary fractions.
  const shown = (number: number): string => String(Number(number.toPrecision(15)))
  if (codes.includes('%')) return `${shown(value * 100)}%`
  // A unit, as in 0 "days".
  const unit = /^[#0,.]+\\?( ?)"([^"]*)"$/.exec(format)?.slice(1).join('') ?? ''
  return shown(value).padStart(/^0+$/.test(codes) ? codes.length : 0, '0') + unit
}
