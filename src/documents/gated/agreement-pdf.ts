import type { Core } from '../../core/core.js'
import type { NamedFile } from '../controller.js'
import { createFileParser } from '../readers/parser.js'
import type { Nda } from './nda.js'

/**
 * The NDA as a PDF, for a mail that goes out before it is signed. Anyone can have that mail sent to
 * a stranger, so the file has nothing that was typed, and is made once for all.
 */
export function createAgreementPdf({ config }: Core): (nda: Nda) => Promise<NamedFile> {
  let latest: { key: string; file: Promise<NamedFile> } | undefined

  async function make({ version, hash, text }: Nda, discloser: string): Promise<NamedFile> {
    const thread = createFileParser()
    try {
      const bytes = await thread.receipt({
        title: 'Non-disclosure agreement',
        summary:
          'This is the text that you are asked to accept. Once you have, the trust center keeps a receipt for you, with your name, the time and the same SHA-256.',
        facts: [
          { label: 'Disclosing party', value: discloser },
          { label: 'Version', value: version },
          { label: 'SHA-256 of the text', value: hash },
        ],
        text,
        reference: hash.slice(0, 8),
        issuedAt: new Date(),
      })
      return { name: 'non-disclosure-agreement.pdf', bytes }
    } finally {
      await thread.close()
    }
  }

  return (nda) => {
    const { name } = config.brand
    const key = JSON.stringify([nda.hash, nda.version, name])
    if (latest?.key !== key) {
      latest = { key, file: make(nda, name) }
      latest.file.catch(() => (latest = undefined))
    }
    return latest.file
  }
}
