import { WRITE_ANSWERS } from '../../documents/answers/library.js'
import { can } from '../../identity/roles/checks.js'
import type { PageContext } from '../page-context.js'
import type { View } from '../parts/view.js'
import { ASK_FORM } from './box.js'
import type { Turn } from './turns.js'

export const CORRECTION_PATH = '/admin/questions/answer'

/** What a reader can do about an answer. The marks send the question's form, which holds the conversation. */
export function TurnActions({ ctx, turn }: { ctx: PageContext; turn: Turn }): View {
  const { id, question, feedbackToken, helpful } = turn
  const mayCorrect = can(ctx.visit.viewer, WRITE_ANSWERS)
  if (!feedbackToken && !mayCorrect) return <></>
  return (
    <div class="row turn-actions">
      {feedbackToken && (
        <div class="row marks" role="group" aria-label="Was this answer helpful?">
          {[true, false].map((value) => (
            <button
              class="chip"
              form={ASK_FORM}
              formaction={`/ask?do=rate#${id}`}
              formnovalidate
              name={value ? 'helpful' : 'unhelpful'}
              value={feedbackToken}
              aria-pressed={String(helpful === value)}
            >
              {value ? 'Helpful' : 'Not helpful'}
            </button>
          ))}
          <span class="hint" aria-live="polite">
            {helpful !== undefined && 'Thank you.'}
          </span>
        </div>
      )}
      {mayCorrect && (
        // Posted, so that the question is in no address, and to a new tab, so that the conversation stays.
        <form method="post" action={CORRECTION_PATH} target="_blank">
          <input type="hidden" name="asked" value={question} />
          <button class="link" name="do" value="start">
            Correct this
          </button>
        </form>
      )}
    </div>
  )
}
