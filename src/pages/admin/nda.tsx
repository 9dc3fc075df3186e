import { sampleNdaText } from '../../documents/gated/nda.js'
import type { NdaVersion } from '../../documents/gated/nda-versions.js'
import { attachment } from '../../http/attachment.js'
import type { PageContext, PageRoute } from '../page-context.js'
import { Badge, DescriptionList, Panel, Table } from '../parts/blocks.js'
import { Note } from '../parts/feedback.js'
import { formatMoment, formatNumber } from '../parts/format.js'
import { ActionButton, Field, Form, TextArea, typed } from '../parts/forms.js'
import { Icon } from '../parts/icons.js'
import type { View } from '../parts/view.js'
import { redirectWith } from '../router.js'
import { showSection } from './frame.js'
import { SECTIONS } from './sections.js'

const SECTION = {
  ...SECTIONS.nda,
  intro: 'The agreement that people accept before they get your restricted documents.',
}

const pathOf = ({ id }: NdaVersion): string => `${SECTION.path}/${id}`
const idIn = ({ http }: PageContext): string => http.req.param('id') ?? ''

const overviewPage: PageRoute = {
  path: SECTION.path,
  async show(ctx) {
    const { core, services, fields, visit } = ctx
    const ndas = services.nda.manage(visit)
    const versions = await ndas.list()
    const current = versions.find(({ isCurrent }) => isCurrent)
    const text = current && (await ndas.textOf(current.hash))
    const isLocked = core.settings.isLocked('nda')

    const from = fields.optional('from')
    const base = from && from !== 'sample' ? await ndas.find(from) : undefined
    const start = base ? await ndas.textOf(base.hash) : from && (await sampleNdaText())
    return showSection(
      ctx,
      SECTION,
      <>
        {isLocked ? (
          <Note tone="plain">
            <strong>Locked.</strong> The NDA is set by ANTEROOM_NDA or the config file, and is
            changed there.
          </Note>
        ) : !current ? (
          <Note tone="plain">There is no NDA yet, so nobody can ask for access.</Note>
        ) : (
          !core.settings.stored().nda && (
            <Note tone="plain">
              This is the sample NDA. It binds nobody, and goes when the samples are removed.
            </Note>
          )
        )}
        {current && text && <Agreement title="In force" version={current} text={text} />}
        {!isLocked && <NewVersion ctx={ctx} current={current} start={start} />}
        {versions.length > 0 && <Versions versions={versions} />}
      </>,
    )
  },

  actions: {
    async draft({ http, services, fields, visit }) {
      const draft = await services.nda.manage(visit).draft({
        text: fields.text('text'),
        file: await fields.file('file'),
        version: fields.text('version'),
      })
      return http.redirect(pathOf(draft), 303)
    },
  },
}

const versionPage: PageRoute = {
  path: `${SECTION.path}/:id`,
  async show(ctx) {
    const ndas = ctx.services.nda.manage(ctx.visit)
    const version = await ndas.find(idIn(ctx))
    const { id, isDraft, isCurrent } = version
    const title = isDraft ? 'Check it before you publish' : isCurrent ? 'In force' : 'Not in force'
    return showSection(
      ctx,
      SECTION,
      <>
        <a class="back nda-back" href={SECTION.path}>
          <Icon name="back" /> All versions
        </a>
        {version.warnings.map((warning) => (
          <Note tone="plain">The file was read, but {warning}.</Note>
        ))}
        <Agreement title={title} version={version} text={await ndas.textOf(version.hash)} isWhole />
        {!isCurrent && !ctx.core.settings.isLocked('nda') && (
          <Panel
            title="Publish"
            intro="From then on, whoever asks for access accepts this text. Grants that people have stay as they are."
          >
            {version.filename && (
              <p>
                Anyone can then download the file as it is, with any comments and tracked changes in
                it.
              </p>
            )}
            <div class="row">
              <ActionButton action="publish" tone="primary">
                {isDraft ? 'Publish this NDA' : 'Put it in force again'}
              </ActionButton>
              <a class="button" href={`${SECTION.path}?from=${id}#new`}>
                Edit the text
              </a>
            </div>
          </Panel>
        )}
      </>,
    )
  },

  actions: {
    async publish(ctx) {
      const { version } = await ctx.services.nda.manage(ctx.visit).publish(idIn(ctx), ctx.visit)
      return redirectWith(ctx, SECTION.path, `Version ${version} of the NDA is in force.`)
    },
  },
}

const filePage: PageRoute = {
  path: `${SECTION.path}/:id/file`,
  show: async (ctx) => attachment(await ctx.services.nda.manage(ctx.visit).fileOf(idIn(ctx))),
}

export const ndaPages = [overviewPage, versionPage, filePage]

function Agreement(props: {
  title: string
  version: NdaVersion
  text: string
  isWhole?: boolean
}): View {
  const { version, hash, filename, isDraft, createdAt, acceptances } = props.version
  return (
    <Panel
      title={props.title}
      intro={isDraft && 'This is the text that prospects will read and accept, word for word.'}
    >
      <DescriptionList
        items={[
          ['Version', version],
          ['Published', !isDraft && formatMoment(createdAt)],
          ['Accepted by', !isDraft && peopleOf(acceptances)],
          ['File', filename && <a href={`${pathOf(props.version)}/file`}>{filename}</a>],
        ]}
      />
      <div
        class={`agreement nda-text ${props.isWhole ? 'whole' : ''}`}
        role="region"
        aria-label="The text of the NDA"
        tabindex={0}
        dir="auto"
      >
        {props.text}
      </div>
      <p class="hint nda-hash">
        SHA-256 <code>{hash}</code>
      </p>
    </Panel>
  )
}

function NewVersion(props: { ctx: PageContext; current?: NdaVersion; start?: string }): View {
  const { ctx, current, start } = props
  const from = (id: string): string => `${SECTION.path}?from=${id}#new`
  return (
    <Panel
      id="new"
      title={current ? 'A new version' : 'Add your NDA'}
      intro="Upload it or type it. You see the text before anyone is asked to accept it."
    >
      <Form to={SECTION.path} action="draft" class="stack" hasFile>
        <Field
          label="File"
          name="file"
          type="file"
          accept=".docx,.pdf,.txt,.md"
          hint="Word, PDF or text, up to 10 MB."
        />
        <TextArea
          label="Or the text"
          name="text"
          rows={8}
          value={typed(ctx, 'draft', 'text') ?? start}
        />
        <p class="hint">
          Start from <a href={from('sample')}>the sample</a>
          {current && (
            <>
              , or from <a href={from(current.id)}>the text in force</a>
            </>
          )}
          .
        </p>
        <Field
          label="Name of this version"
          name="version"
          maxlength={60}
          value={typed(ctx, 'draft', 'version')}
          hint="Receipts show it. Leave it empty for today's date."
        />
        <div>
          <button class="primary">Preview</button>
        </div>
      </Form>
    </Panel>
  )
}

function Versions({ versions }: { versions: NdaVersion[] }): View {
  const rows = versions.map((one) => [
    <div>
      <a href={pathOf(one)}>{one.version}</a> {one.isCurrent && <Badge tone="good">In force</Badge>}
    </div>,
    formatMoment(one.createdAt),
    peopleOf(one.acceptances),
  ])
  return (
    <Panel title="Versions">
      <Table label="Versions" columns={['Version', 'Published', 'Accepted by']} rows={rows} />
    </Panel>
  )
}

function peopleOf(count: number): string {
  return `${formatNumber(count)} ${count === 1 ? 'person' : 'people'}`
}
