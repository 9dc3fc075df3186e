import { distance } from 'fastest-levenshtein'
import { type GraphQLSchema, isInputObjectType, isInterfaceType, isObjectType } from 'graphql'
import { AnteroomError } from '../core/errors.js'
import { didYouMean } from '../core/text/characters.js'
import { SCOPE_NAMES } from './builder.js'

interface Built {
  name: string
  extensions: { pothosOptions?: unknown }
}

const REMEDY = 'Give it authScopes, such as { signedIn: true } or { anyone: true }.'

/** Pothos takes a misspelt scope as one that nobody has, and a missing or empty rule as open to all. */
export function assertSoundScopes(schema: GraphQLSchema): void {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()]
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) && !isInterfaceType(type) && !isInputObjectType(type)) continue
    checkOptions(`The type ${type.name}`, type)
    const isRoot = roots.some((root) => root === type)
    for (const field of Object.values<Built>(type.getFields())) {
      checkOptions(`The field ${type.name}.${field.name}`, field)
      if (isRoot && !optionsOf(field).authScopes)
        refuse(`The field ${field.name} does not say who may use it. ${REMEDY}`)
    }
  }
}

function optionsOf({ extensions }: Built): Record<string, unknown> {
  return (extensions.pothosOptions ?? {}) as Record<string, unknown>
}

function checkOptions(subject: string, built: Built): void {
  const { authScopes, ...others } = optionsOf(built)
  const misspelt = Object.keys(others).find((key) => distance(key.toLowerCase(), 'authscopes') <= 2)
  if (misspelt) refuse(`${subject} has the unknown option ${misspelt}. Did you mean authScopes?`)
  // What a function returns is known only when it runs. An unknown scope then refuses the caller.
  if (authScopes != null && typeof authScopes !== 'function' && typeof authScopes !== 'boolean')
    checkScopes(subject, authScopes)
}

function checkScopes(subject: string, scopes: unknown): void {
  const entries = typeof scopes === 'object' && scopes ? Object.entries(scopes) : []
  if (entries.length === 0) refuse(`${subject} has a rule that names no scope. ${REMEDY}`)
  for (const [name, value] of entries) {
    if (name === '$all' || name === '$any') checkScopes(subject, value)
    else if (name === 'anyone' && !value)
      refuse(`${subject} has the scope anyone, which lets everyone in whatever its value.`)
    else if (name !== '$granted' && !SCOPE_NAMES.includes(name)) {
      const hint = didYouMean(name, [...SCOPE_NAMES, '$all', '$any'])
      refuse(
        `${subject} has the unknown scope ${name}.${hint || ` The scopes are ${SCOPE_NAMES.join(', ')}.`}`,
      )
    }
  }
}

function refuse(message: string): never {
  throw new AnteroomError('invalid_config', message)
}
