import type { Plugin as YogaPlugin } from 'graphql-yoga'
import type { HookPlugin } from './core/hooks/types.js'
import type { SchemaExtension } from './graphql/schema.js'

export interface Plugin extends HookPlugin {
  /** Adds types and fields with the server's Pothos builder. */
  schema?: SchemaExtension
  yogaPlugins?: YogaPlugin[]
}

/** Only supplies the types. */
export function definePlugin(plugin: Plugin): Plugin {
  return plugin
}
