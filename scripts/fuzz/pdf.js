const stream = (entries, data) => `<<${entries}/Length ${data.length}>>\nstream\n${data}\nendstream`
const picture = (more = '') =>
  stream(`/Subtype/Image/Width 1/Height 1/ColorSpace/DeviceGray/BitsPerComponent 8${more}`, 'x')

/**
 * A PDF of one page, 600 by 800, with these operators. They may use the font /F, the picture /I and
 * the see-through one /M, the layer /L that is off, the group /X, which draws `form`, and the states
 * /A (no opacity), /H (half) and /D (multiply).
 */
export function pdfWith(operators, { form = '/X Do', page = '' } = {}) {
  const resources =
    '/Resources<</Font<</F<</Subtype/Type1/BaseFont/Helvetica>>>>/Properties<</L 5 0 R>>' +
    '/XObject<</I 6 0 R/M 7 0 R/X 8 0 R>>/ExtGState<</A<</ca 0>>/H<</ca 0.5>>/D<</BM/Multiply>>>>>>'
  const objects = [
    '<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[5 0 R]/D<</OFF[5 0 R]>>>>>>',
    '<</Type/Pages/Kids[3 0 R]/Count 1>>',
    `<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents 4 0 R${resources}${page}>>`,
    stream('', operators),
    '<</Type/OCG/Name(Notes)>>',
    picture(),
    picture('/SMask 6 0 R'),
    stream('/Subtype/Form/BBox[0 0 600 800]/Group<</S/Transparency>>', form),
  ]
  let file = '%PDF-1.7\n'
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`
  for (const [at, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, '0')} 00000 n \n`
    file += `${at + 1} 0 obj\n${object}\nendobj\n`
  }
  const trailer = `trailer\n<</Size ${objects.length + 1}/Root 1 0 R>>\nstartxref\n${file.length}\n%%EOF`
  return Buffer.from(file + table + trailer, 'latin1')
}
