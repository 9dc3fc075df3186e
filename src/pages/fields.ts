import type { Context } from 'hono'
import { AnteroomError } from '../core/errors.js'
import type { NamedFile } from '../documents/controller.js'
import { isFromForeignOrigin } from '../http/origin.js'
import type { HttpEnv } from '../http/visit.js'

export const MAX_UPLOAD_BYTES = 10 * 1024 * 1024
const MAX_FIELDS = 2000

/** What a form sent, over what the address says. */
export interface Fields {
  /** Empty if it is missing. */
  text(name: string): string
  /** Undefined if it is missing or empty. */
  optional(name: string): string | undefined
  all(name: string): string[]
  file(name: string): Promise<NamedFile | undefined>
  /** Of any size that the request may have. */
  files(name: string): File[]
}

export function readQuery({ req }: Context<HttpEnv>, form = new FormData()): Fields {
  const query = new URL(req.url).searchParams
  const all: Fields['all'] = (name) =>
    (form.has(name) ? form : query).getAll(name).filter((value) => typeof value === 'string')
  return {
    all,
    text: (name) => all(name)[0] ?? '',
    optional: (name) => all(name).find(Boolean),
    files: (name) =>
      form.getAll(name).flatMap((file) => (typeof file !== 'string' && file.name ? file : [])),
    async file(name) {
      const file = form.get(name)
      // With no file chosen, a browser sends one without a name.
      if (!file || typeof file === 'string' || !file.name) return undefined
      if (file.size > MAX_UPLOAD_BYTES)
        throw new AnteroomError('payload_too_large', 'A file can have at most 10 MB.')
      return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }
    },
  }
}

/** Another site's form is refused before a byte of it is read. */
export async function readForm(context: Context<HttpEnv>): Promise<Fields> {
  const request = context.req.raw
  if (isFromForeignOrigin(request, context.var.config)) {
    const message =
      'This form was sent from another site, or from an address that is not ANTEROOM_URL.'
    throw new AnteroomError('forbidden', message)
  }
  const form = await parseForm(request).catch((error: unknown) => {
    if (error instanceof AnteroomError) throw error
    throw new AnteroomError('invalid_input', 'What was sent is not a whole form.')
  })
  return readQuery(context, form)
}

/** The fields are counted first, since a million empty ones take seconds to parse. */
async function parseForm(request: Request): Promise<FormData> {
  const type = request.headers.get('content-type') ?? ''
  const body = Buffer.from(await request.arrayBuffer())
  const separator = /multipart/i.test(type) ? (/boundary="?([^";]+)/i.exec(type)?.[1] ?? '--') : '&'
  for (let [count, at] = [0, -1]; (at = body.indexOf(separator, at + 1)) >= 0;)
    if (++count > MAX_FIELDS)
      throw new AnteroomError('payload_too_large', `A form can have at most ${MAX_FIELDS} fields.`)
  return new Response(body, { headers: { 'content-type': type } }).formData()
}
