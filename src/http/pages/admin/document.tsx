import { AnteroomError } from '../../../core/errors.js'
import type { ManagedDocument } from '../../../documents/editor.js'
import { Panel } from '../parts/blocks.js'
import { ActionButton, Confirm } from '../parts/forms.js'
import { documentPath } from '../paths.js'
import { redirectWith } from '../router.js'
import type { Page, Scene } from '../scene.js'
import { DocumentForm, saveDocument } from './document-form.js'
import { showSection } from './frame.js'
import { SECTIONS } from './sections.js'

async function requireDocument({ context, services, visit }: Scene): Promise<ManagedDocument> {
  const document = await services.editor(visit).find(context.req.param('id') ?? '')
  if (!document) throw new AnteroomError('not_found', 'No such document has been uploaded.')
  return document
}

export const editDocumentPage: Page = {
  path: `${SECTIONS.documents.path}/:id`,
  async show(scene) {
    const document = await requireDocument(scene)
    const { id, title, published } = document
    const intro = published ? (
      <a href={documentPath(id)}>See it as its readers do</a>
    ) : (
      'A draft, which nobody can read.'
    )
    return showSection(
      scene,
      { ...SECTIONS.documents, title, intro },
      <>
        <Panel title="Settings">
          <DocumentForm scene={scene} document={document} />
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
    save: async (scene) => saveDocument(scene, await requireDocument(scene)),
    async delete(scene) {
      const { id, title } = await requireDocument(scene)
      await scene.services.editor(scene.visit).delete(id, scene.visit)
      return redirectWith(scene, SECTIONS.documents.path, `“${title}” is deleted.`)
    },
  },
}
