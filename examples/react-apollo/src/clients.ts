import { ApolloClient, InMemoryCache } from '@apollo/client'
import { createAnteroomLink, possibleTypes } from 'anteroom/apollo'
import { createClient } from 'anteroom/client'

export const auth = createClient({ mode: 'cookie' })

export const apollo = new ApolloClient({
  link: createAnteroomLink(auth),
  cache: new InMemoryCache({ possibleTypes }),
})
