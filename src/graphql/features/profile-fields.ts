import type { InputFieldRef } from '@pothos/core'
import type { Builder } from '../builder.js'

type Types = Builder['$inferSchemaTypes']
type ProfileFields = Record<
  'name' | 'avatarUrl' | 'phone',
  InputFieldRef<Types, string | null | undefined>
>

export function profileFields(
  t: PothosSchemaTypes.InputFieldBuilder<Types, 'InputObject'>,
): ProfileFields {
  return {
    name: t.string({ description: 'At most 200 characters.' }),
    avatarUrl: t.string({ description: 'An http or https URL.' }),
    phone: t.string({ description: 'At most 40 characters.' }),
  }
}
