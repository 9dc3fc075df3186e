import type { FileReport } from '../../documents/folder/report.js'
import type { UploadOutcome } from '../../documents/batch/upload.js'
import type { PageContext, PageRoute } from '../page-context.js'
import { Badge, LEVEL_NAMES, Panel, Table } from '../parts/blocks.js'
import { countOf } from '../parts/format.js'
import type { View } from '../parts/view.js'
import { documentPath } from '../paths.js'
import { Remarks } from './document-form.js'
import { changeVisibility, moveUpload, UploadList } from './document-list.js'
import { uploadAction, UploadPanel } from './document-upload.js'
import { showSection } from './frame.js'
import { SearchPanel } from './search-status.js'
import { SECTIONS } from './sections.js'

const SECTION = {
  ...SECTIONS.documents,
  intro: 'What visitors can read, and what answers are drawn from.',
}
const MAX_FILES_SHOWN = 200

export const documentsPage: PageRoute = {
  path: SECTION.path,
  show: (ctx) => showDocuments(ctx),
  actions: { save: uploadAction(showDocuments), visibility: changeVisibility, move: moveUpload },
}

async function showDocuments(ctx: PageContext, outcomes: UploadOutcome[] = []): Promise<Response> {
  const { services, visit } = ctx
  const editor = services.editor(visit)
  const [uploads, files, listings] = await Promise.all([
    editor.uploads(),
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
    { ...SECTION, scripts: ['document-upload'] },
    <>
      <UploadPanel ctx={ctx} outcomes={outcomes} />
      <UploadList ctx={ctx} uploads={uploads} />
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
      <SearchPanel ctx={ctx} />
    </>,
  )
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
