import { isIPv4 } from 'node:net'
import ipaddr from 'ipaddr.js'

type Address = ipaddr.IPv4 | ipaddr.IPv6
export type IpRange = [Address, number]

/** Also reads the forms that proxies write: with a port, in brackets, or IPv4 mapped to IPv6. */
export function parseIp(text: string): Address | null {
  // The usual case. The library finds out what a text is by catching errors, which is slow.
  if (isIPv4(text)) return new ipaddr.IPv4(text.split('.').map(Number))
  const trimmed = text.trim()
  const bare = /^\[(.+)\](:\d+)?$/.exec(trimmed)?.[1] ?? trimmed.replace(/^([\d.]+):\d+$/, '$1')
  if (isIPv4(bare)) return parseIp(bare)
  if (!bare.includes(':') || !ipaddr.IPv6.isValid(bare)) return null
  const address = ipaddr.IPv6.parse(bare)
  return address.isIPv4MappedAddress() ? address.toIPv4Address() : address
}

export function parseIpRange(text: string): IpRange | null {
  if (ipaddr.isValidCIDR(text)) return ipaddr.parseCIDR(text)
  const address = parseIp(text)
  return address && [address, address.kind() === 'ipv4' ? 32 : 128]
}

/** Walks X-Forwarded-For from our side, and stops at the first hop that is not a trusted proxy. */
export function findClientIp(
  peer: string | undefined,
  forwardedFor: string | null,
  trustedProxies: IpRange[],
): string | null {
  const isTrusted = (address: Address): boolean =>
    trustedProxies.some((range) => range[0].kind() === address.kind() && address.match(range))

  let client = parseIp(peer ?? '')
  const hops = forwardedFor?.split(',') ?? []
  while (client && hops.length > 0 && isTrusted(client)) {
    const next = parseIp(hops.pop() ?? '')
    if (!next) break
    client = next
  }
  return client?.toString() ?? null
}

/** What limits count by. One IPv6 customer holds a whole /64; unknown addresses share one count. */
export function networkOf(ip: string | null): string {
  const address = parseIp(ip ?? '')
  if (address instanceof ipaddr.IPv6) return `${address.parts.slice(0, 4).join(':')}/64`
  return address?.toString() ?? 'unknown'
}
