import type { SearchHit } from '../../documents/readable.js'
import { AskButton } from '../ask/box.js'
import { lockedAbout } from '../documents/locked.js'
import { render } from '../layout.js'
import type { PageContext } from '../page-context.js'
import { Empty, Level } from '../parts/blocks.js'
import { countOf } from '../parts/format.js'
import { Icon } from '../parts/icons.js'
import type { View } from '../parts/view.js'
import { passagePath } from '../paths.js'
import { DocumentList } from './documents.js'

const MAX_RESULTS = 20
const SNIPPET_LENGTH = 280

export function SearchBox({ query }: { query?: string }): View {
  return (
    <form class="search" role="search" action="/">
      <Icon name="search" />
      <input
        type="search"
        name="q"
        value={query}
        maxlength={1000}
        aria-label="Search the documents"
        placeholder="Search the documents"
        required
      />
      <button>Search</button>
    </form>
  )
}

export async function showResults(ctx: PageContext): Promise<Response> {
  const { core, services, fields, visit } = ctx
  const query = fields.text('q').trim()
  const hits = await services.documents.search(visit, query, MAX_RESULTS)
  const words = wordPattern(query)
  const locked = lockedAbout(query, await services.documents.list(visit))
  const total = hits.length + locked.length
  return render(
    ctx,
    { title: 'Search', kind: 'document' },
    <div class="wrap narrow results">
      <h1>Search</h1>
      <SearchBox query={query} />
      <div class="row spread">
        <p class="muted">
          {countOf(total, 'result')} for “{query}”
        </p>
        {core.config.ai.provider !== 'off' && (
          <AskButton question={query} nonce={visit.cookies.read('chat')}>
            <Icon name="chat" /> Ask this instead
          </AskButton>
        )}
      </div>
      {total === 0 && <Empty icon="search">Nothing matches. Try fewer words, or other ones.</Empty>}
      {locked.length > 0 && (
        <div class="category">
          <DocumentList documents={locked} />
        </div>
      )}
      <ol>
        {hits.map((hit) => (
          <Result hit={hit} words={words} />
        ))}
      </ol>
    </div>,
  )
}

function Result({ hit: { document, passage }, words }: { hit: SearchHit; words: RegExp }): View {
  const from = passage.lastIndexOf(' ', Math.max(0, passage.search(words) - 80)) + 1
  const to = passage.indexOf(' ', from + SNIPPET_LENGTH)
  const parts = passage.slice(from, to < 0 ? undefined : to).split(words)
  return (
    <li>
      <h2>
        <a href={passagePath(document.id, document.text.indexOf(passage), passage.length)}>
          {document.title}
        </a>{' '}
        <Level visibility={document.visibility} />
      </h2>
      <p>
        {from > 0 && '… '}
        {parts.map((part, index) => (index % 2 === 1 ? <mark>{part}</mark> : part))}
        {to >= 0 && ' …'}
      </p>
    </li>
  )
}

/** Matches the words that begin as the query's do. It only marks them; the ranking is the index's. */
function wordPattern(query: string): RegExp {
  const beginnings = (query.match(/[\p{L}\p{N}]{3,}/gu) ?? [])
    .filter((word) => !/^(the|and|are|you|your|for|how|what|where|who|does|with)$/i.test(word))
    .slice(0, 20)
    .map((word) => word.slice(0, Math.max(4, word.length - 3)))
  return new RegExp(
    `(?<![\\p{L}\\p{N}])((?:${beginnings.join('|') || '(?!)'})[\\p{L}\\p{N}]*)`,
    'iu',
  )
}
