import { GraphQLError } from 'graphql'
import type { Builder } from '../builder.js'

export function addRoots(builder: Builder): void {
  builder.queryType({ description: 'Reads the caller, the documents and the chat session.' })
  builder.mutationType({ description: 'Signs in, manages accounts and asks questions.' })
  builder.subscriptionType({ description: 'Streams over server-sent events. Send these by POST.' })

  builder.scalarType('JSON', { description: 'Any JSON value.', serialize: (value) => value })

  builder.scalarType('DateTime', {
    description: 'A moment in ISO 8601, such as 2026-01-31T09:30:00.000Z.',
    serialize: (date) => date.toISOString(),
    parseValue(value) {
      const isIso = typeof value === 'string' && /^\d{4}-\d\d-\d\dT/.test(value)
      if (isIso && !Number.isNaN(Date.parse(value))) return new Date(value)
      throw new GraphQLError('A DateTime looks like 2026-01-31T09:30:00Z.')
    },
  })
}
