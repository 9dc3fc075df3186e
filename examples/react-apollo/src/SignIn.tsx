import { useAuth } from 'anteroom/react'
import { type ReactNode, useState } from 'react'
import { auth } from './clients'

export function SignIn(): ReactNode {
  const { status } = useAuth(auth)
  const [problem, setProblem] = useState('')
  // Kept here, since React empties a form after its action.
  const [email, setEmail] = useState('')

  const submitTo =
    (send: (field: (name: string) => string) => Promise<unknown>) => async (form: FormData) => {
      await send((name) => form.get(name) as string).then(
        () => setProblem(''),
        (error: Error) => setProblem(error.message),
      )
    }
  const signIn = submitTo((field) => auth.signIn({ email, password: field('password') }))
  const signUp = submitTo((field) => auth.signUp({ email, password: field('password') }))
  const verify = submitTo((field) => auth.verifyMfa(field('code')))

  return (
    <>
      {status === 'mfaRequired' ? (
        <form action={verify}>
          <label>
            Code <input name="code" autoComplete="one-time-code" required />
          </label>
          <button>Verify</button>
        </form>
      ) : (
        <form action={signIn}>
          <label>
            Email{' '}
            <input
              name="email"
              type="email"
              autoComplete="username"
              required
              value={email}
              onChange={({ target }) => setEmail(target.value)}
            />
          </label>
          <label>
            Password <input name="password" type="password" required />
          </label>
          <button>Sign in</button>
          <button formAction={signUp}>Sign up</button>
        </form>
      )}
      <p role="alert">{problem}</p>
    </>
  )
}
