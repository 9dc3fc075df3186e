import { ApolloProvider } from '@apollo/client/react'
import { useAuth } from 'anteroom/react'
import { type ReactNode, StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { Chat } from './Chat'
import { apollo, auth } from './clients'
import { SignIn } from './SignIn'

function App(): ReactNode {
  const { status, user } = useAuth(auth)
  if (status === 'loading') return null
  if (!user) return <SignIn />
  return (
    <>
      <p>
        Signed in as {user.email} <button onClick={() => void auth.signOut()}>Sign out</button>
      </p>
      <Chat key={user.id} />
    </>
  )
}

createRoot(document.querySelector('main') as HTMLElement).render(
  <StrictMode>
    <ApolloProvider client={apollo}>
      <App />
    </ApolloProvider>
  </StrictMode>,
)
