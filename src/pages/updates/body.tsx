import type { Child } from 'hono/jsx'
import { textBlocks } from '../../updates/text.js'
import type { View } from '../parts/view.js'

// The punctuation after an address belongs to the sentence.
const ADDRESS = /(https?:\/\/[^\s<>"]*[^\s<>".,;:!?)\]'’”])/

function withLinks(line: string): Child[] {
  return line.split(ADDRESS).map((part, at) => (at % 2 ? <a href={part}>{part}</a> : part))
}

export function UpdateBody({ text }: { text: string }): View {
  return (
    <>
      {textBlocks(text).map(({ isList, lines }) =>
        isList ? (
          <ul dir="auto">
            {lines.map((line) => (
              <li>{withLinks(line)}</li>
            ))}
          </ul>
        ) : (
          <p dir="auto">
            {lines.map((line, at) => (
              <>
                {at > 0 && <br />}
                {withLinks(line)}
              </>
            ))}
          </p>
        ),
      )}
    </>
  )
}
