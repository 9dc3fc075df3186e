import type { Child } from 'hono/jsx'
import { UNFILED } from '../../documents/display.js'
import type { ManagedDocument } from '../../documents/editor.js'
import type { FormAction, PageContext } from '../page-context.js'
import { Badge, Empty, LEVEL_NAMES, Panel, Table } from '../parts/blocks.js'
import { countOf, formatDay } from '../parts/format.js'
import { ActionButton, Checkbox, Field, Form } from '../parts/forms.js'
import { Icon } from '../parts/icons.js'
import type { View } from '../parts/view.js'
import { here, withQuery } from '../paths.js'
import { redirectWith } from '../router.js'
import { READERS } from './answer-fields.js'
import { readAudience, Remarks } from './document-form.js'
import { TabLinks } from './frame.js'
import { SECTIONS } from './sections.js'

const PAGE_SIZE = 100
const YEAR_MS = 366 * 86_400_000
const BULK_FORM = 'change-visibility'

export function editPath(id: string): string {
  return `${SECTIONS.documents.path}/${encodeURIComponent(id)}`
}

/** What keeps it from its readers, or may embarrass its owner. */
function concernsOf(document: ManagedDocument): string[] {
  const { published, visibility, listed, featured, versionAt } = document
  const concerns = [
    !published && 'It is a draft, which nobody can read.',
    visibility === 'staff' && featured && 'It is featured, but only staff can see it.',
    !listed &&
      (visibility === 'restricted' || (visibility === 'members' && featured)) &&
      'Its title is hidden, so visitors cannot see it to ask for it.',
    Date.now() - versionAt.getTime() > YEAR_MS && 'Its file is more than a year old.',
  ]
  return concerns.filter((concern) => concern !== false)
}

export function UploadList({
  ctx,
  uploads,
}: {
  ctx: PageContext
  uploads: ManagedDocument[]
}): View {
  const { path } = SECTIONS.documents
  const views = {
    all: uploads,
    attention: uploads.filter((one) => one.warnings.length + concernsOf(one).length > 0),
    staff: uploads.filter(({ visibility }) => visibility === 'staff'),
  }
  const view = (['attention', 'staff'] as const).find((one) => one === ctx.fields.text('show'))
  const matching = views[view ?? 'all']
  const from = Math.max(0, Math.trunc(Number(ctx.fields.text('from'))) || 0)
  const shown = matching.slice(from, from + PAGE_SIZE)
  const canMove = (document: ManagedDocument, step: number): boolean => {
    const other = uploads[uploads.indexOf(document) + step]
    return !view && !!other && (other.category ?? UNFILED) === (document.category ?? UNFILED)
  }
  return (
    <Panel id="uploaded" title="Uploaded" intro="By category, in the order of the front page.">
      {uploads.length > 0 && (
        <TabLinks
          path={path}
          name="show"
          current={view ?? ''}
          options={[
            ['', `All (${uploads.length})`],
            ['attention', `Need attention (${views.attention.length})`],
            ['staff', `Staff only (${views.staff.length})`],
          ]}
        />
      )}
      {shown.length === 0 ? (
        <Empty icon="file">
          {uploads.length > 0 ? 'There are none.' : 'Nothing has been uploaded.'}
        </Empty>
      ) : (
        <>
          <Table
            label="Uploaded documents"
            columns={['Title', 'Category', 'Visibility', 'Version', '']}
            rows={shown.map((one) => rowOf(one, { up: canMove(one, -1), down: canMove(one, 1) }))}
          />
          <BulkForm />
        </>
      )}
      {from + PAGE_SIZE < matching.length && (
        <a
          class="button more"
          href={`${withQuery(path, { show: view, from: String(from + PAGE_SIZE) })}#uploaded`}
        >
          Next page <Icon name="arrow" />
        </a>
      )}
    </Panel>
  )
}

function rowOf(document: ManagedDocument, moves: Record<'up' | 'down', boolean>): Child[] {
  const { id, title, category, visibility, featured, warnings, version, versionAt } = document
  const concerns = concernsOf(document)
  return [
    <div class="upload-title" id={`upload-${id}`}>
      <label class="checkbox">
        <input type="checkbox" name="id" value={id} form={BULK_FORM} />
        <span class="unseen">Select {title}</span>
      </label>
      <div>
        <a href={editPath(id)}>{title}</a> {featured && <Badge tone="good">Featured</Badge>}{' '}
        {concerns.length + warnings.length > 0 && <Badge tone="warn">Needs attention</Badge>}
        {concerns.map((concern) => (
          <p class="hint">{concern}</p>
        ))}
        <Remarks warnings={warnings} />
      </div>
    </div>,
    category ?? UNFILED,
    LEVEL_NAMES[visibility],
    <div>
      {version} <p class="hint">{formatDay(versionAt)}</p>
    </div>,
    <div class="upload-moves">
      {(['up', 'down'] as const).map(
        (direction) =>
          moves[direction] && (
            <ActionButton
              action="move"
              class={direction}
              hidden={{ id, direction }}
              label={`Move ${title} ${direction}`}
            >
              <Icon name="arrow" />
            </ActionButton>
          ),
      )}
    </div>,
  ]
}

function BulkForm(): View {
  return (
    <Form action="visibility" id={BULK_FORM} class="stack">
      <div class="filters">
        <button type="button" data-select-all hidden>
          Select all
        </button>
        <Field label="Who may read the selected" name="readers">
          <select id="field-readers" name="visibility" required>
            <option value="">Choose…</option>
            {Object.entries(READERS).map(([level, text]) => (
              <option value={level}>{text}</option>
            ))}
          </select>
        </Field>
        <button>Change the selected</button>
      </div>
      <Checkbox name="listed">Also show those whose titles are hidden, as locked</Checkbox>
    </Form>
  )
}

export const changeVisibility: FormAction = async ({ services, fields, visit }) => {
  const editor = services.editor(visit)
  const { visibility } = readAudience(fields)
  const choice = { visibility, listed: fields.text('listed') ? true : undefined }
  const { changed, kept } = await editor.setVisibility(fields.all('id'), choice, visit)
  const done = `The visibility of ${countOf(changed.length, 'document')} is now ${visibility}.`
  if (kept.length === 0) return done
  return `${done} Not changed, since their files or folders ask for a stricter level, which only their own pages can overrule: ${kept.map(({ title }) => `“${title}”`).join(', ')}.`
}

export const moveUpload: FormAction = async (ctx) => {
  const { http, services, fields, visit } = ctx
  const direction = fields.text('direction') === 'up' ? 'up' : 'down'
  const { id, title } = await services.editor(visit).move(fields.text('id'), direction, visit)
  const path = `${here(http)}#upload-${encodeURIComponent(id)}`
  return redirectWith(ctx, path, `“${title}” is moved ${direction}.`)
}
