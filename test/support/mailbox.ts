import { readdir, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { simpleParser } from 'mailparser'
import { vi } from 'vitest'

export function secretOf(link) {
  const { searchParams } = new URL(link)
  return { selector: searchParams.get('s'), verifier: searchParams.get('v') }
}

export async function parseMail(source) {
  const mail = await simpleParser(source)
  return {
    ...mail,
    source: source.toString(),
    to: mail.to.text,
    link: /^https?:\S+$/m.exec(mail.text)?.[0],
    token: /\?token=(\S+)/.exec(mail.text)?.[1],
    code: /: ([\dA-Z]{3,4}-?[\dA-Z]{3,4})$/m.exec(mail.text)?.[1],
  }
}

/** Hands out each mail once, waiting for it if need be. `read` gives every mail so far, by name. */
export function mailboxOf(read) {
  const seen = new Set()
  return {
    all: async () => [...(await read()).values()],
    next: (subject = /./) =>
      vi.waitFor(
        async () => {
          const unseen = [...(await read())].find(
            ([name, mail]) => !seen.has(name) && subject.test(mail.subject),
          )
          if (!unseen) throw new Error(`No new mail matches ${subject}`)
          seen.add(unseen[0])
          return unseen[1]
        },
        { timeout: 15_000, interval: 20 },
      ),
  }
}

/** The .eml files that a server without SMTP writes. */
export function fileMailbox(dataDir) {
  const folder = join(dataDir, 'mailbox')
  return mailboxOf(async () => {
    const names = (await readdir(folder).catch(() => [])).filter((name) => name.endsWith('.eml'))
    const read = async (name) => [name, await parseMail(await readFile(join(folder, name)))]
    return new Map(await Promise.all(names.sort().map(read)))
  })
}
