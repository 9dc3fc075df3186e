import { writeFileSync } from 'node:fs'
import { lexicographicSortSchema, printSchema } from 'graphql'
import { buildSchema } from '../dist/graphql/schema.js'

const printed = printSchema(lexicographicSortSchema(buildSchema([])))
writeFileSync(new URL('../schema/schema.graphql', import.meta.url), `${printed}\n`)
