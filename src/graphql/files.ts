import { AnteroomError } from '../core/errors.js'
import type { NamedFile } from '../documents/controller.js'
import type { Builder } from './builder.js'

export function addFileInput(builder: Builder): void {
  builder.inputType('FileInput', {
    description: 'A file of up to 10 MB.',
    fields: (t) => ({
      name: t.string({ required: true, description: 'With its extension.' }),
      base64: t.string({ required: true, description: 'Its bytes.' }),
    }),
  })
}

export function bytesOf({ name, base64 }: { name: string; base64: string }): NamedFile {
  // Buffer would skip whatever is not base64, and store the remains.
  if (/[^\w+/=\s-]/.test(base64))
    throw new AnteroomError(
      'invalid_input',
      'file.base64 must be plain base64, without a data: prefix.',
    )
  return { name, bytes: Buffer.from(base64, 'base64') }
}
