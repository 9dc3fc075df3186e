import { type Caller, HOST_PROGRAM } from '../caller.js'
import type { Log } from '../observability/log.js'
import type { Actions, FilterHandlers, Filters, HookPlugin } from './types.js'

export interface Hooks {
  /**
   * Tells the audit log, and then every plugin, in order. A plugin that throws is logged and changes
   * nothing. Rejects if the action hands out a credential or a document and cannot be recorded.
   */
  emit<Name extends keyof Actions>(
    name: Name,
    payload: Actions[Name],
    caller?: Caller,
  ): Promise<void>
  /** For Anteroom's own parts. The listener must not throw, and nothing waits for it. */
  listen(name: keyof Actions, listener: () => void): void
  /** Like `emit`, but false as soon as a plugin returns false or throws. */
  allows<Name extends keyof Actions>(name: Name, payload: Actions[Name]): Promise<boolean>
  /**
   * Passes a value through every plugin, in order. A filter that throws or returns nothing is
   * skipped, unless it guards something: then the result is `guard.onFailure`.
   */
  filter<Name extends keyof Filters>(
    name: Name,
    value: Filters[Name]['value'],
    context: Filters[Name]['context'],
    guard?: { onFailure: Filters[Name]['value'] },
  ): Promise<Filters[Name]['value']>
  /** Whether any plugin has this filter. */
  isFiltered(name: keyof Filters): boolean
}

export type RecordAction = <Name extends keyof Actions>(
  name: Name,
  payload: Actions[Name],
  caller: Caller,
) => Promise<void>

const FAILED = Symbol('failed')

export function createHooks(plugins: HookPlugin[], log: Log, record: RecordAction): Hooks {
  const listeners: [keyof Actions, () => void][] = []

  async function attempt<T>(
    plugin: HookPlugin,
    hook: string,
    call: () => T | Promise<T>,
  ): Promise<T | typeof FAILED> {
    try {
      return await call()
    } catch (error) {
      log.error({ err: error, plugin: plugin.name, hook }, 'A hook failed')
      return FAILED
    }
  }

  return {
    isFiltered: (name) => plugins.some((plugin) => plugin.filters?.[name]),

    listen: (name, listener) => void listeners.push([name, listener]),

    async emit(name, payload, caller = HOST_PROGRAM) {
      await record(name, payload, caller)
      for (const [wanted, listener] of listeners) if (wanted === name) listener()
      for (const plugin of plugins) {
        const handler = plugin.on?.[name]
        if (handler) await attempt(plugin, name, () => handler(payload))
      }
    },

    async allows(name, payload) {
      for (const plugin of plugins) {
        const verdict = await attempt(plugin, name, () => plugin.on?.[name]?.(payload))
        if (verdict === false || verdict === FAILED) return false
      }
      return true
    },

    async filter(name, initial, context, guard) {
      let value = initial
      for (const plugin of plugins) {
        const handler: FilterHandlers[typeof name] = plugin.filters?.[name]
        if (!handler) continue
        const result = await attempt(plugin, name, async () => {
          const next = (await handler(value, context)) as typeof value | undefined
          if (next === undefined) throw new Error('The filter returned nothing.')
          return next
        })
        if (result !== FAILED) value = result
        else if (guard) return guard.onFailure
      }
      return value
    },
  }
}
