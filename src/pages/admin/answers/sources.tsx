import type { Child } from 'hono/jsx'
import { AnteroomError } from '../../../core/errors.js'
import type { QuoteLayout } from '../../../documents/quote-layout.js'
import type { Lead } from '../../../questionnaires/library/leads.js'
import type { Suggestions } from '../../../questionnaires/library/topics.js'
import type { Fields } from '../../fields.js'
import type { PageContext } from '../../page-context.js'
import { Badge, LEVEL_NAMES } from '../../parts/blocks.js'
import { Quoted, titleWithPage } from '../../parts/quoted.js'
import type { View } from '../../parts/view.js'
import { entryPath } from './frame.js'

export interface Source {
  documentId: string
  quote: string
}

/** As JSON, whose line breaks a browser leaves alone. */
export const valueOf = ({ documentId, quote }: Source): string =>
  JSON.stringify([documentId, quote])

export function readSources(fields: Fields, name: string): Source[] {
  return fields.all(name).map((value) => {
    try {
      const [documentId, quote] = JSON.parse(value) as unknown[]
      if (typeof documentId === 'string' && typeof quote === 'string') return { documentId, quote }
    } catch {
      // Refused below.
    }
    throw new AnteroomError('invalid_input', 'A source was not sent whole. Load the page again.')
  })
}

/** Whether the page answers a form, and so shows what that held. */
export const isSentBack = ({ http, fields }: PageContext): boolean =>
  http.req.method === 'POST' && fields.text('do') === 'approve'

export function SourceChoice(props: {
  ctx: PageContext
  source: Source & QuoteLayout & { title: string; url: string | null }
  /** Undefined for one that cannot be kept. */
  isTicked: boolean | undefined
  shortcut?: number
  children?: Child
}): View {
  const { ctx, source, isTicked, shortcut, children } = props
  const [value, title] = [valueOf(source), titleWithPage(source)]
  return (
    <div class="source-choice">
      <div class="row spread">
        {isTicked === undefined ? (
          <strong>{title}</strong>
        ) : (
          <label class="checkbox">
            <input
              type="checkbox"
              name="source"
              value={value}
              data-key={shortcut}
              checked={isSentBack(ctx) ? ctx.fields.all('source').includes(value) : isTicked}
            />
            <strong>{title}</strong>
          </label>
        )}
        <span class="row small">
          {children}
          {source.url && (
            <a href={source.url} target="_blank" rel="noreferrer">
              Read<span class="unseen"> {title} in a new tab</span>
            </a>
          )}
          {shortcut && <kbd aria-hidden="true">{shortcut}</kbd>}
        </span>
      </div>
      <Quoted {...source} />
    </div>
  )
}

export function LevelBadge({ visibility }: Pick<Lead, 'visibility'>): View {
  if (visibility === 'public') return <></>
  return (
    <Badge tone="warn" icon="lock">
      {LEVEL_NAMES[visibility]}
    </Badge>
  )
}

export function Similar({ entries }: { entries: Suggestions['similar'] }): View {
  if (entries.length === 0) return <></>
  return (
    <p class="hint">
      The library has other questions near this one:{' '}
      {entries.map(({ id, question }, at) => (
        <>
          {at > 0 && ' · '}
          <a href={entryPath(id)}>{question}</a>
        </>
      ))}
    </p>
  )
}
