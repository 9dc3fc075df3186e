import type { PageRoute } from '../page-context.js'
import { Panel, Table } from '../parts/blocks.js'
import { formatNumber } from '../parts/format.js'
import type { View } from '../parts/view.js'
import { Chart } from './chart.js'
import { showSection } from './frame.js'
import { SECTIONS } from './sections.js'

const DAYS = 30
const SECTION = { ...SECTIONS.usage, intro: `The last ${DAYS} days, in UTC.` }

export const usagePage: PageRoute = {
  path: SECTION.path,
  async show(ctx) {
    const { days, monthTokens, dailyCap, monthlyCap } = await ctx.services.chatReports.usage(
      DAYS,
      ctx.visit,
    )
    const { tokensIn = 0, tokensOut = 0 } = days.at(-1) ?? {}
    const total = (name: 'questions' | 'refused'): number =>
      days.reduce((sum, day) => sum + day[name], 0)
    const usesNoModel = ctx.core.config.ai.provider === 'quotes'
    return showSection(
      ctx,
      SECTION,
      <>
        <div class="figures">
          <Budget label="Tokens today" used={tokensIn + tokensOut} cap={dailyCap} />
          <Budget label="Tokens this month" used={monthTokens} cap={monthlyCap} />
          <div class="figure">
            <p class="muted">Questions</p>
            <strong>{formatNumber(total('questions'))}</strong>
            <p class="hint">
              <a href={SECTIONS.questions.path}>{formatNumber(total('refused'))} unanswered</a>
            </p>
          </div>
        </div>
        <Panel
          title="Tokens against the budget"
          intro={usesNoModel && 'Answers are quotes, which cost no tokens.'}
        >
          <Chart
            label="Tokens each day"
            series={['Read', 'Written']}
            cap={dailyCap}
            days={days.map((one) => ({ day: one.day, values: [one.tokensIn, one.tokensOut] }))}
          />
        </Panel>
        <Panel title="Questions">
          <Chart
            label="Questions each day"
            series={['Answered', 'Unanswered']}
            days={days.map(({ day, questions, refused }) => ({
              day,
              values: [questions - refused, refused],
            }))}
          />
          <details>
            <summary>The figures of both charts</summary>
            <Table
              label="Usage each day"
              columns={['Day', 'Tokens read', 'Tokens written', 'Questions', 'Unanswered']}
              rows={days
                .toReversed()
                .map((one) => [
                  one.day,
                  ...[one.tokensIn, one.tokensOut, one.questions, one.refused].map(formatNumber),
                ])}
            />
          </details>
        </Panel>
      </>,
    )
  },
}

function Budget({ label, used, cap }: { label: string; used: number; cap: number }): View {
  return (
    <div class="figure">
      <p class="muted">{label}</p>
      <strong>{formatNumber(used)}</strong>
      <p class="hint">{cap > 0 ? `of ${formatNumber(cap)}` : 'No cap is set'}</p>
      {cap > 0 && <progress value={used} max={cap} aria-label={label} />}
    </div>
  )
}
