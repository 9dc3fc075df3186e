import type { EnumRef } from '@pothos/core'
import type { Verdict } from '../../documents/document.js'
import type { Builder } from '../builder.js'

export type VerdictType = EnumRef<Builder['$inferSchemaTypes'], Verdict>

export function addVerdict(builder: Builder): VerdictType {
  return builder.enumType('Verdict', {
    description: 'What an answer comes to.',
    values: {
      YES: { value: 'yes', description: 'Yes.' },
      NO: { value: 'no', description: 'No.' },
      NOT_APPLICABLE: { value: 'not_applicable', description: 'The question does not apply.' },
    } as const,
  })
}
