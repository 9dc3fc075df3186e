import type { JSX } from 'hono/jsx/jsx-runtime'

export type View = JSX.Element
