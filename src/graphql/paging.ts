import type { OutputRef } from '@pothos/core'
import type { Page } from '../core/database/paging.js'
import type { Builder } from './builder.js'

export type ConnectionOf = <Node extends { id: string }>(
  name: string,
  node: OutputRef<Node>,
) => OutputRef<Page<Node>>

export const FIRST = { description: 'How many: 1 to 100.', defaultValue: 20 }
export const AFTER = { description: 'The `endCursor` of the page before.' }

/** Forward-only connections, in the shape that Relay and Apollo's relayStylePagination read. */
export function addPaging(builder: Builder): ConnectionOf {
  const PageInfo = builder.objectRef<Page<unknown>>('PageInfo').implement({
    description: 'Where a page stands.',
    fields: (t) => ({
      hasNextPage: t.exposeBoolean('hasNextPage', { description: 'Whether there is more.' }),
      endCursor: t.exposeString('endCursor', {
        nullable: true,
        description: 'Pass it as `after` for the next page.',
      }),
    }),
  })

  return <Node extends { id: string }>(name: string, node: OutputRef<Node>) => {
    const type = node as OutputRef<{ id: string }>
    const Edge = builder.objectRef<{ id: string }>(`${name}Edge`).implement({
      description: 'An item with its cursor.',
      fields: (t) => ({
        cursor: t.exposeString('id', {
          description: 'Pass it as `after` for what follows this item.',
        }),
        node: t.field({ type, description: 'The item.', resolve: (item) => item }),
      }),
    })
    const Connection = builder.objectRef<Page<{ id: string }>>(`${name}Connection`).implement({
      description: 'One page of a list.',
      fields: (t) => ({
        nodes: t.expose('nodes', { type: [type], description: 'The items.' }),
        edges: t.expose('nodes', { type: [Edge], description: 'The items with their cursors.' }),
        pageInfo: t.field({
          type: PageInfo,
          description: 'How to go on.',
          resolve: (page) => page,
        }),
      }),
    })
    return Connection as OutputRef as OutputRef<Page<Node>>
  }
}
