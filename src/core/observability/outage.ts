import { messageOf } from '../errors.js'

/** A store that the request needed did not answer. Callers see `service_unavailable`. */
export class Outage extends Error {}

// Prisma's, and PostgreSQL's own for a lost connection, a shutdown, a full disk and too many clients.
const CODE = /^(P10(01|02|08|17)|P20(24|37)|08...|57P0[123]|53[13]00)$/
const KIND = /^(DatabaseNotReachable|ConnectionClosed|SocketTimeout|TooManyConnections)$/
// The driver gives these no code.
const MESSAGE =
  /^(Connection terminated|timeout exceeded when trying to connect|Client has encountered a connection error)|Unable to start a transaction/

interface Described {
  code?: unknown
  originalCode?: unknown
  kind?: unknown
  message?: unknown
  cause?: unknown
  meta?: { driverAdapterError?: unknown }
}

/** Looks through Prisma's wrappings for the sign of a database that is down. */
export function isOutage(error: unknown, depth = 0): boolean {
  if (error instanceof Outage) return true
  if (typeof error !== 'object' || error === null || depth > 4) return false
  const { code, originalCode, kind, message, cause, meta } = error as Described
  return (
    CODE.test(String(originalCode ?? code)) ||
    KIND.test(String(kind)) ||
    MESSAGE.test(String(message)) ||
    isOutage(meta?.driverAdapterError ?? cause, depth + 1)
  )
}

/** For a call to a store that has no way to fail but being down. */
export function asOutage(store: string): (cause: unknown) => never {
  return (cause) => {
    throw new Outage(`${store} failed: ${messageOf(cause)}`)
  }
}
