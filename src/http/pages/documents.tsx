import { Hono } from 'hono'
import type { Child } from 'hono/jsx'
import { AnteroomError } from '../../core/errors.js'
import type { Block } from '../../documents/document.js'
import type { Services } from '../services.js'
import type { HttpEnv, OpenVisit } from '../visit.js'
import { page } from './layout.js'

/** Where a sign-in lands, and where a citation leads. */
export function documentPages({ room }: Services, openVisit: OpenVisit): Hono<HttpEnv> {
  const routes = new Hono<HttpEnv>()

  routes.get('/', async (context) => {
    const visit = await openVisit(context)
    const { viewer, staleToken } = visit
    const listings = await room.list(visit)
    return page(
      context,
      { title: 'Documents' },
      <>
        <h1>Documents</h1>
        {viewer.user && <p class="quiet">Signed in as {viewer.user.email}.</p>}
        {staleToken && <p class="quiet">Your sign-in has ended. These are the public documents.</p>}
        <ul>
          {listings.map(({ id, title, locked, downloadUrl }) => (
            <li>
              {locked ? `${title} (locked)` : <a href={`/documents/${id}`}>{title}</a>}{' '}
              {downloadUrl && (
                <a class="quiet" href={downloadUrl} aria-label={`Download ${title}`}>
                  Download
                </a>
              )}
            </li>
          ))}
        </ul>
      </>,
    )
  })

  routes.get('/documents/:id', async (context) => {
    const visit = await openVisit(context)
    const document = await room.read(visit, context.req.param('id'))
    if (!document)
      throw visit.staleToken ?? new AnteroomError('not_found', 'There is no such document.')
    const { title, blocks } = document
    const [first] = blocks
    const repeatsTitle =
      first?.kind === 'heading' && first.text.toLowerCase() === title.toLowerCase()
    return page(
      context,
      { title },
      <article>
        <h1 id={repeatsTitle ? first.anchor : undefined}>{title}</h1>
        {document.original && document.downloadable && (
          <p class="quiet">
            <a href={`/documents/${document.id}/original`}>Download</a>
          </p>
        )}
        {blocks.slice(repeatsTitle ? 1 : 0).map(renderBlock)}
      </article>,
    )
  })
  return routes
}

function renderBlock(block: Block): Child {
  if (block.kind === 'heading') return <h2 id={block.anchor}>{block.text}</h2>
  return block.kind === 'code' ? <pre>{block.text}</pre> : <p class={block.kind}>{block.text}</p>
}
