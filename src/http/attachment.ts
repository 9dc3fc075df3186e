import type { NamedFile } from '../documents/controller.js'

/** Never shown in place, where an HTML file would run on this origin. */
export function attachment({ name, bytes }: NamedFile): Response {
  const encoded = encodeURIComponent(name.replace(/\p{Cs}/gu, '')).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  )
  return new Response(bytes as Uint8Array<ArrayBuffer>, {
    headers: {
      'content-type': /\.pdf$/i.test(name) ? 'application/pdf' : 'application/octet-stream',
      'content-disposition': `attachment; filename="${name.replace(/[^\w .-]/g, '_')}"; filename*=UTF-8''${encoded}`,
      'content-security-policy': 'sandbox',
    },
  })
}
