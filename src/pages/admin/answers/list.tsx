import type { ApprovedAnswer } from '../../../documents/answers/library.js'
import { answerFilter, pageOf } from '../../../questionnaires/library/listing.js'
import type { PageRoute } from '../../page-context.js'
import { Badge, Empty, LEVEL_NAMES, NextPage } from '../../parts/blocks.js'
import { formatDay, formatNumber } from '../../parts/format.js'
import { Icon } from '../../parts/icons.js'
import type { View } from '../../parts/view.js'
import { withQuery } from '../../paths.js'
import { VERDICT_NAMES } from '../answer-fields.js'
import { pageRequestOf } from '../frame.js'
import { entryPath, PATHS, REASONS, showLibrary } from './frame.js'

const INTRO = 'Approved answers. The chat, search and questionnaires give them word for word.'

export const listPage: PageRoute = {
  path: PATHS.list,
  async show(ctx) {
    const { services, visit, fields } = ctx
    const [text, onlyFlagged] = [fields.text('q'), fields.text('show') === 'review']
    const all = await services.answers.list(visit)
    const filter = answerFilter({ text, needsReview: onlyFlagged || null })
    const page = await pageOf(all, pageRequestOf(ctx), filter)
    await services.answers.noteShown(page.nodes, visit)
    const flagged = all.filter(answerFilter({ needsReview: true })).length
    const show = onlyFlagged ? 'review' : undefined
    const views = [
      [undefined, `All (${formatNumber(all.length)})`],
      ['review', `Needs review (${formatNumber(flagged)})`],
    ] as const

    return showLibrary(
      ctx,
      { tab: 'list', intro: INTRO },
      all.length === 0 ? (
        <Start />
      ) : (
        <>
          <div class="row library-tools">
            <form class="search" role="search" action={PATHS.list}>
              <Icon name="search" />
              {show && <input type="hidden" name="show" value={show} />}
              <input
                type="search"
                name="q"
                value={text}
                maxlength={1000}
                aria-label="Find entries"
              />
              <button>Find</button>
            </form>
            <a class="button primary" href={PATHS.new}>
              New entry
            </a>
          </div>
          <nav class="row pills" aria-label="Show">
            {views.map(([value, label]) => (
              <a
                href={withQuery(PATHS.list, { show: value, q: text })}
                aria-current={value === show ? 'true' : undefined}
              >
                {label}
              </a>
            ))}
          </nav>
          <div class="surface">
            {page.nodes.length === 0 ? (
              <Empty icon={text ? 'search' : 'check'}>
                {text ? 'No entry here has all of these words.' : 'There is nothing to review.'}
              </Empty>
            ) : (
              <ul class="entries">{page.nodes.map(Row)}</ul>
            )}
          </div>
          <NextPage ctx={ctx} page={page} />
        </>
      ),
    )
  },
}

function Start(): View {
  return (
    <div class="surface empty">
      <Icon name="chat" />
      <h2>Fill the library from what you have</h2>
      <p>Approve what your documents say on the usual questions, or bring in past answers.</p>
      <div class="row">
        <a class="button primary" href={PATHS.topics}>
          Go through the topics
        </a>
        <a class="button" href={PATHS.import}>
          Import a file
        </a>
        <a class="button" href={PATHS.new}>
          New entry
        </a>
      </div>
    </div>
  )
}

const EXCERPT = /^.{0,400}/su

function Row(entry: ApprovedAnswer): View {
  const { id, question, answer, verdict, effectiveVisibility: level, reviewReasons } = entry
  return (
    <li>
      <a href={entryPath(id)} dir="auto">
        {question}
      </a>
      <p class="excerpt" dir="auto">
        {EXCERPT.exec(answer)?.[0]}
      </p>
      <p class="row hint">
        {verdict && <Badge>{VERDICT_NAMES[verdict]}</Badge>}
        <Badge icon={level === 'public' ? 'globe' : 'lock'}>{LEVEL_NAMES[level]}</Badge>
        {entry.inFile && <Badge icon="file">In a file</Badge>}
        {[entry.approvedBy, formatDay(entry.approvedAt)].filter(Boolean).join(' · ')}
      </p>
      {reviewReasons.length > 0 && (
        <p class="row small">
          <Badge tone={reviewReasons.includes('source_gone') ? 'bad' : 'warn'} icon="alert">
            Needs review
          </Badge>
          {reviewReasons.map((reason) => REASONS[reason]).join(' ')}
        </p>
      )}
    </li>
  )
}
