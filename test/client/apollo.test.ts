import { readFileSync } from 'node:fs'
import { ApolloClient, gql, InMemoryCache } from '@apollo/client'
import { buildSchema, isAbstractType } from 'graphql'
import { lastValueFrom, firstValueFrom, toArray } from 'rxjs'
import { expect, test } from 'vitest'
import { createAnteroomLink, possibleTypes } from '../../src/client/apollo.js'
import { AskDocument, ChatDocument, MeDocument } from '../generated/operations.js'
import { startWithModel } from '../support/models.js'
import { watchedClient } from '../support/sdk.js'
import { ADA, question, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'

function apolloFor({ origin }) {
  const { auth, wire } = watchedClient(origin)
  const apollo = new ApolloClient({
    link: createAnteroomLink(auth),
    cache: new InMemoryCache({ possibleTypes }),
  })
  const chat = (text) =>
    apollo.subscribe({ query: ChatDocument, variables: question(text), fetchPolicy: 'no-cache' })
  return { auth, wire, apollo, chat, stream: (text) => lastValueFrom(chat(text).pipe(toArray())) }
}

test('possibleTypes has every union and interface of the schema', () => {
  const schema = buildSchema(readFileSync('schema/schema.graphql', 'utf8'))
  const members = (type) =>
    schema
      .getPossibleTypes(type)
      .map(({ name }) => name)
      .sort()
  const abstract = Object.values(schema.getTypeMap()).filter(isAbstractType)
  expect(possibleTypes).toEqual(
    Object.fromEntries(abstract.map((type) => [type.name, members(type)])),
  )
})

test('a visitor asks and streams without handling the nonce', async () => {
  const { apollo, stream } = apolloFor(await startServer())
  const { data } = await apollo.mutate({
    mutation: AskDocument,
    variables: question('Where is my data stored?'),
  })
  const results = await stream('Where is my data stored?')
  expect(data.ask.answer).toMatch(/Frankfurt/)
  expect(results.map((result) => result.data.chat.text ?? '').join('')).toBe(data.ask.answer)
})

test('queries and subscriptions carry the token, and refresh it', async () => {
  const { auth, apollo, stream, wire } = apolloFor(await startServer())
  await auth.signUp(ADA)
  await auth.getChatSession()
  passTime(1000)
  expect((await apollo.query({ query: MeDocument })).data.me.email).toBe(ADA.email)
  passTime(1000)
  expect((await stream('backups')).at(-1).data.chat.__typename).toBe('DoneEvent')
  expect(wire.count(/refresh\(/)).toBe(2)
})

test('errors keep their codes', async () => {
  const { apollo, stream } = apolloFor(await startServer())
  const coded = (code) => ({ errors: [{ extensions: { code } }] })
  await expect(
    apollo.query({
      query: gql`
        {
          sessions {
            id
          }
        }
      `,
    }),
  ).rejects.toMatchObject(coded('token_missing'))
  expect(await stream(' ')).toMatchObject([{ error: coded('invalid_input') }])
})

test('unsubscribing stops the model', async () => {
  const server = await startWithModel('openai', () => ({ text: ['Every hour '], end: 'hang' }))
  await firstValueFrom(apolloFor(server).chat('backups'))
  await expect.poll(() => server.model.requests[0].closed).toBe(true)
})
