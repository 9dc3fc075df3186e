import { AnteroomError } from '../../core/errors.js'
import type { AnswerInput } from '../../documents/answers/input.js'
import { type Verdict, VERDICTS, VISIBILITIES, type Visibility } from '../../documents/document.js'
import type { Fields } from '../fields.js'
import type { PageContext } from '../page-context.js'
import { Checkbox, Choice, TextArea, typed } from '../parts/forms.js'
import type { View } from '../parts/view.js'

export const VERDICT_NAMES: Record<Verdict, string> = {
  yes: 'Yes',
  no: 'No',
  not_applicable: 'Not applicable',
}

export const READERS: Record<Visibility, string> = {
  public: 'Public: anyone',
  members: 'Members: anyone with a verified address',
  restricted: 'Restricted: under NDA, once approved',
  staff: 'Staff: no prospect, ever',
}

interface Shown {
  ctx: PageContext
  /** The form's action, so that what was typed comes back with a refusal. */
  action: string
}

/** One key approves all of it, so none may be out of sight. */
function rowsFor(answer = ''): number {
  const lines = answer
    .split('\n')
    .reduce((sum, line) => sum + Math.ceil((line.length || 1) / 45), 0)
  return Math.min(Math.max(lines, 5), 40)
}

/** What an approver writes. The key `e` enters the answer. */
export function AnswerFields({
  ctx,
  action,
  answer,
  verdict,
}: Shown & { answer?: string; verdict?: Verdict | null }): View {
  return (
    <>
      <TextArea
        label="Answer"
        name="answer"
        data-key="e"
        rows={rowsFor(answer)}
        value={typed(ctx, action, 'answer') ?? answer}
      />
      <Choice
        label="In short"
        name="verdict"
        options={{ '': 'Neither yes nor no', ...VERDICT_NAMES }}
        value={typed(ctx, action, 'verdict') ?? verdict ?? ''}
      />
    </>
  )
}

/** Who is given an entry. */
export function ReaderFields({
  ctx,
  action,
  visibility = 'public',
  hasGatedSource = false,
}: Shown & { visibility?: Visibility; hasGatedSource?: boolean }): View {
  return (
    <>
      <Choice
        label="Who is given this answer"
        name="visibility"
        options={hasGatedSource ? { ...READERS, public: 'All who may read its sources' } : READERS}
        value={typed(ctx, action, 'visibility') ?? visibility}
      />
      {hasGatedSource && (
        <Checkbox
          name="openBeyondSources"
          checked={Boolean(typed(ctx, action, 'openBeyondSources'))}
        >
          Also give it to those who may not read its sources
        </Checkbox>
      )}
    </>
  )
}

export function readAnswerFields(fields: Fields): { answer: string; verdict: Verdict | null } {
  return {
    answer: fields.text('answer'),
    verdict: VERDICTS.find((one) => one === fields.text('verdict')) ?? null,
  }
}

export function readReaderFields(
  fields: Fields,
): Pick<AnswerInput, 'visibility' | 'openBeyondSources'> {
  const visibility = VISIBILITIES.find((level) => level === fields.text('visibility'))
  if (!visibility) throw new AnteroomError('invalid_input', 'Choose who is given this answer.')
  return { visibility, openBeyondSources: fields.text('openBeyondSources') !== '' }
}
