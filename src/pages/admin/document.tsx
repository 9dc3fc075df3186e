import { AnteroomError } from '../../core/errors.js'
import type { ManagedDocument } from '../../documents/editor.js'
import type { PageRoute, PageContext } from '../page-context.js'
import { Panel } from '../parts/blocks.js'
import { formatDay } from '../parts/format.js'
import { ActionButton, Confirm } from '../parts/forms.js'
import { documentPath } from '../paths.js'
import { redirectWith } from '../router.js'
import { DocumentForm, Remarks, saveDocument, saveVersion, VersionForm } from './document-form.js'
import { showSection } from './frame.js'
import { SECTIONS } from './sections.js'

async function requireDocument({ http, services, visit }: PageContext): Promise<ManagedDocument> {
  const document = await services.editor(visit).find(http.req.param('id') ?? '')
  if (!document) throw new AnteroomError('not_found', 'No such document has been uploaded.')
  return document
}

export const editDocumentPage: PageRoute = {
  path: `${SECTIONS.documents.path}/:id`,
  async show(ctx) {
    const document = await requireDocument(ctx)
    const { id, title, published } = document
    const intro = published ? (
      <a href={documentPath(id)}>See it as its readers do</a>
    ) : (
      'A draft, which nobody can read.'
    )
    return showSection(
      ctx,
      { ...SECTIONS.documents, title, intro },
      <>
        {document.warnings.length > 0 && (
          <Panel title="Remarks" intro="The file has been read.">
            <Remarks warnings={document.warnings} />
          </Panel>
        )}
        {document.filename && (
          <Panel
            title="New version"
            intro={`Version ${document.version} is ${document.filename}, of ${formatDay(document.versionAt)}. A new file takes its place under the same link, with the same settings.`}
          >
            <VersionForm document={document} />
          </Panel>
        )}
        <Panel title="Settings">
          <DocumentForm ctx={ctx} document={document} />
        </Panel>
        <Panel title="Delete" intro="Its text and its file go, and links to it stop working.">
          <Confirm summary="Delete this document">
            <ActionButton action="delete" tone="danger">
              Delete it for good
            </ActionButton>
          </Confirm>
        </Panel>
      </>,
    )
  },
  actions: {
    save: async (ctx) => saveDocument(ctx, await requireDocument(ctx)),
    version: async (ctx) => saveVersion(ctx, await requireDocument(ctx)),
    async delete(ctx) {
      const { id, title } = await requireDocument(ctx)
      await ctx.services.editor(ctx.visit).delete(id, ctx.visit)
      return redirectWith(ctx, SECTIONS.documents.path, `“${title}” is deleted.`)
    },
  },
}
