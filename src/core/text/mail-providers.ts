import { createRequire } from 'node:module'
import { domainToASCII } from 'node:url'

const LISTS = [
  'email-providers/all.json',
  'disposable-email-domains-js/dist/dict/disposable_email_blocklist.json',
]

// Providers and forwarding services that those lists lack.
const MORE = `addy.io anonaddy.com anonaddy.me disroot.org duck.com firemail.de icloud.com.cn
  keemail.me mailfence.com mozmail.com murena.io passinbox.com passmail.com passmail.net
  simplelogin.co simplelogin.com simplelogin.io slmail.me aleeas.com startmail.com tuta.com tuta.io
  tutamail.com`.split(/\s+/)

// These have a domain in most countries, such as gmx.ch or yahoo.com.vn.
const BRANDS =
  'aol fastmail gmail gmx googlemail hotmail live msn outlook posteo protonmail tutanota yahoo yandex ymail zohomail'
const COUNTRY_VARIANT = new RegExp(
  `^(${BRANDS.replaceAll(' ', '|')})\\.(com|net|((com?|net?|org)\\.)?[a-z]{2})$`,
)

// Listed, but reserved for examples, where it stands for a company.
const RESERVED = /(^|\.)example\.(com|net|org)$/
// Such as com.ar or co.uk, of which a list may name one, and under which companies register.
const REGISTRY = /^(ac|com?|edu|gov|net?|org?)\.[a-z]{2}$/

let listed: Set<string> | undefined

function loadLists(): Set<string> {
  const load = createRequire(import.meta.url)
  return new Set([...LISTS.flatMap((list) => load(list) as string[]), ...MORE])
}

/** Whether anyone can get an address there, so that having one says nothing about an employer. */
export function isPublicMailDomain(domain: string): boolean {
  const name = domainToASCII(domain.trim().replace(/^@|\.$/g, ''))
  if (RESERVED.test(name)) return false
  const known = (listed ??= loadLists())
  // Some hand out whole subdomains, such as ada.anonaddy.com.
  return name
    .split('.')
    .map((_label, index, labels) => labels.slice(index).join('.'))
    .filter((parent) => parent.includes('.') && !REGISTRY.test(parent))
    .some((parent) => known.has(parent) || COUNTRY_VARIANT.test(parent))
}
