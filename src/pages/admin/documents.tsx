import type { ManagedDocument } from '../../documents/editor.js'
import type { FileReport } from '../../documents/folder/report.js'
import type { PageRoute } from '../page-context.js'
import { Badge, Empty, LEVEL_NAMES, NextPage, Panel, Table } from '../parts/blocks.js'
import { countOf, formatDay } from '../parts/format.js'
import type { View } from '../parts/view.js'
import { documentPath } from '../paths.js'
import { DocumentForm, Remarks, saveDocument } from './document-form.js'
import { pageRequestOf, showSection } from './frame.js'
import { SearchPanel } from './search-status.js'
import { SECTIONS } from './sections.js'

const SECTION = {
  ...SECTIONS.documents,
  intro: 'What visitors can read, and what answers are drawn from.',
}
const MAX_FILES_SHOWN = 200

export const documentsPage: PageRoute = {
  path: SECTION.path,
  async show(ctx) {
    const { services, visit } = ctx
    const editor = services.editor(visit)
    const [page, files, listings] = await Promise.all([
      editor.list(pageRequestOf(ctx)),
      editor.files(),
      services.documents.list(visit),
    ])
    const levels = new Map(listings.map(({ id, visibility }) => [id, LEVEL_NAMES[visibility]]))
    const offered = new Set(listings.flatMap(({ id, downloadOnly }) => (downloadOnly ? id : [])))
    const trouble = ({ problem, warnings }: FileReport): number =>
      problem ? 2 : Math.sign(warnings.length)
    const fileRows = files
      .toSorted((a, b) => trouble(b) - trouble(a))
      .slice(0, MAX_FILES_SHOWN)
      .map((file) => {
        const [id = ''] = file.documentIds
        const name = levels.has(id) ? <a href={documentPath(id)}>{file.path}</a> : file.path
        return [name, levels.get(id), <Outcome {...file} isOffered={offered.has(id)} />]
      })
    const skipped = files.filter(({ problem }) => problem).length

    return showSection(
      ctx,
      SECTION,
      <>
        <SearchPanel ctx={ctx} />
        <Panel title="Upload a document">
          <DocumentForm ctx={ctx} />
        </Panel>
        <Panel title="Uploaded">
          {page.nodes.length === 0 ? (
            <Empty icon="file">Nothing has been uploaded.</Empty>
          ) : (
            <Table
              label="Uploaded documents"
              columns={['Title', 'Visibility', 'State', 'Saved']}
              rows={page.nodes.map(rowOf)}
            />
          )}
          <NextPage ctx={ctx} page={page} />
        </Panel>
        {files.length > 0 && (
          <Panel
            title="In the folder"
            intro={`${countOf(files.length, 'file')}, ${skipped} skipped. A file's visibility is set by its folder or its front matter.`}
          >
            <Table
              label="Files in the folder"
              columns={['File', 'Visibility', 'Outcome']}
              rows={fileRows}
            />
            {files.length > MAX_FILES_SHOWN && (
              <p class="hint">The command anteroom check lists them all.</p>
            )}
          </Panel>
        )}
      </>,
    )
  },
  actions: { save: (ctx) => saveDocument(ctx) },
}

function rowOf({
  id,
  title,
  visibility,
  published,
  warnings,
  updatedAt,
}: ManagedDocument): (View | string)[] {
  return [
    <a href={`${SECTION.path}/${encodeURIComponent(id)}`}>{title}</a>,
    LEVEL_NAMES[visibility],
    <div>
      <Badge tone={published ? 'good' : 'plain'}>{published ? 'Published' : 'Draft'}</Badge>
      <Remarks warnings={warnings} />
    </div>,
    formatDay(updatedAt),
  ]
}

function Outcome({
  problem,
  warnings,
  documentIds,
  isOffered,
}: FileReport & { isOffered: boolean }): View {
  return (
    <div>
      <Badge tone={problem ? 'bad' : 'good'}>{problem ? 'Skipped' : 'Published'}</Badge>{' '}
      {isOffered && 'for download only'}
      {documentIds.length > 1 && countOf(documentIds.length, 'record')}
      {problem ? <p class="hint">Because {problem}.</p> : <Remarks warnings={warnings} />}
    </div>
  )
}
