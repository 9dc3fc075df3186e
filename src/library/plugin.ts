import type { Plugin as YogaPlugin } from 'graphql-yoga'
import type { ProviderFactory } from '../chat/model/provider.js'
import type { HookPlugin } from '../core/hooks/types.js'
import type { SchemaExtension } from '../graphql/schema.js'

export interface Plugin extends HookPlugin {
  /** Adds types and fields with the server's Pothos builder. */
  schema?: SchemaExtension
  /** Model providers, by the name that `ai.provider` selects them with. */
  providers?: Record<string, ProviderFactory>
  yogaPlugins?: YogaPlugin[]
}

/** Only supplies the types. */
export function definePlugin(plugin: Plugin): Plugin {
  return plugin
}

export function providersOf(plugins: Plugin[]): Record<string, ProviderFactory> {
  return Object.fromEntries(plugins.flatMap((plugin) => Object.entries(plugin.providers ?? {})))
}
