import { AnteroomError } from '../../../core/errors.js'
import type { PlacedBlock, StoredDocument } from '../../../documents/document.js'
import { RecordFacts } from '../home/records.js'
import { render } from '../layout.js'
import { Level } from '../parts/blocks.js'
import { Icon } from '../parts/icons.js'
import type { View } from '../parts/view.js'
import { documentPath, signInPath } from '../paths.js'
import type { Page, Scene } from '../scene.js'
import { requestAccess, showAccess } from './access.js'
import type { Highlight } from './inline.js'
import { linksOf } from './links.js'
import { headingLevels, Prose } from './prose.js'

export const documentPage: Page = {
  path: '/documents/:id',
  async show(scene) {
    const { context, services, visit, fields } = scene
    const id = (context.req.param('id') ?? '').normalize('NFC')
    if (fields.text('sign-in')) return context.redirect(signInPath(documentPath(id)))
    const document = await services.room.read(visit, id)
    if (document) return showDocument(scene, document)
    const listing = (await services.room.list(visit)).find((one) => one.id === id)
    if (listing) return showAccess(scene, listing)
    throw new AnteroomError('not_found', 'There is no such document.')
  },
  actions: { request: requestAccess },
}

async function showDocument(scene: Scene, document: StoredDocument): Promise<Response> {
  const { id, title, category, visibility, record } = document
  const [first] = document.blocks
  const repeatsTitle = first?.kind === 'heading' && first.text.toLowerCase() === title.toLowerCase()
  const blocks = document.blocks.slice(repeatsTitle ? 1 : 0)
  const resolveLink = linksOf(document.blocks, await scene.services.room.list(scene.visit))
  return render(
    scene,
    { title, kind: 'document' },
    <div class="wrap reading">
      <article>
        <header>
          <a class="back" href="/#documents">
            <Icon name="back" /> All documents
          </a>
          <h1 id={repeatsTitle ? first.anchor : undefined} dir="auto">
            {title}
          </h1>
          <div class="row spread">
            <p class="row muted">
              <Level visibility={visibility} />
              <span>{category}</span>
            </p>
            {document.original && document.downloadable && (
              <a class="button" href={`${documentPath(id)}/original`}>
                <Icon name="download" /> Download
              </a>
            )}
          </div>
        </header>
        {record && record.kind !== 'faq' ? (
          <RecordFacts document={document} />
        ) : (
          <Prose
            blocks={blocks}
            resolveLink={resolveLink}
            highlight={readHighlight(scene.fields.text('passage'))}
          />
        )}
      </article>
      <Contents blocks={blocks} />
    </div>,
  )
}

function readHighlight(range: string): Highlight | undefined {
  const [, start, end] = /^(\d{1,9})-(\d{1,9})$/.exec(range) ?? []
  return end ? { start: Number(start), end: Number(end) } : undefined
}

function Contents({ blocks }: { blocks: PlacedBlock[] }): View {
  const headings = [...headingLevels(blocks)].filter(([, level]) => level <= 3)
  if (headings.length < 2) return <></>
  return (
    <nav class="contents" aria-label="In this document">
      <p class="eyebrow">In this document</p>
      {headings.map(([{ text, anchor }, level]) => (
        <a class={level > 2 ? 'inner' : undefined} href={`#${anchor ?? ''}`}>
          {text}
        </a>
      ))}
    </nav>
  )
}
