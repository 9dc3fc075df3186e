import { MINUTE_SECONDS, secondsSince } from '../../../core/runtime/clock.js'
import { RECENT_SIGN_IN_SECONDS } from '../../../identity/authorization.js'
import type { SettingsView } from '../../../settings/controller.js'
import type { Trial } from '../../../settings/failures.js'
import type { FormActions, PageContext, PageRoute } from '../../page-context.js'
import { Panel } from '../../parts/blocks.js'
import { Note } from '../../parts/feedback.js'
import { countOf } from '../../parts/format.js'
import { Form } from '../../parts/forms.js'
import { Icon } from '../../parts/icons.js'
import type { View } from '../../parts/view.js'
import { signInPath } from '../../paths.js'
import { showSection } from '../frame.js'
import { SECTIONS } from '../sections.js'
import { SettingControl } from './control.js'
import { inputOf, sealTested } from './input.js'
import { PANELS, type SettingsPanel } from './panels.js'

const { path } = SECTIONS.settings

interface Tested {
  trial: Trial
  isSaved: boolean
  sealedSecret?: string
}

function minutesLeft({ visit }: PageContext): number {
  const { session } = visit.viewer
  const seconds = session ? RECENT_SIGN_IN_SECONDS - secondsSince(session.signedInAt) : 0
  return Math.max(0, Math.ceil(seconds / MINUTE_SECONDS))
}

async function show(ctx: PageContext, tested?: Tested): Promise<Response> {
  const settings = ctx.services.settings.read(ctx.visit)
  const minutes = minutesLeft(ctx)
  const signIn = <a href={signInPath(path)}>Sign in again</a>
  const intro =
    minutes > 0 ? (
      <>
        Changes hold at once. Your sign-in allows them for the next {countOf(minutes, 'minute')}.{' '}
        {minutes <= 3 && <>{signIn} for more time.</>}
      </>
    ) : (
      'For your safety, changes need a sign-in from the last ten minutes.'
    )
  return showSection(
    ctx,
    { ...SECTIONS.settings, intro },
    <>
      <nav class="tabs" aria-label="Settings">
        {PANELS.map(({ id, title }) => (
          <a href={`#${id}`}>{title}</a>
        ))}
        <a href="/admin/nda">NDA</a>
      </nav>
      {PANELS.map((panel) => (
        <SettingsForm ctx={ctx} panel={panel} settings={settings} tested={tested} />
      ))}
    </>,
  )
}

function SettingsForm(props: {
  ctx: PageContext
  panel: SettingsPanel
  settings: SettingsView
  tested?: Tested
}): View {
  const { ctx, panel, settings } = props
  const { id, title, intro, controls, test } = panel
  const isReturned = ctx.http.req.method === 'POST' && ctx.fields.text('do').endsWith(`-${id}`)
  const tested = isReturned ? props.tested : undefined
  const isStale = minutesLeft(ctx) === 0
  const isLocked = controls.every(({ field }) => settings.locks.some((one) => one.field === field))

  return (
    <Panel id={id} title={title} intro={intro}>
      {isStale && (
        <p class="note warn">
          <Icon name="lock" />
          <span>
            <a href={signInPath(`${path}#${id}`)}>Sign in again</a> to change this. You will come
            back here.
          </span>
        </p>
      )}
      {id === 'mail' && !settings.mailHost && !tested && (
        <p class="note plain">
          <Icon name="mail" />
          There is no mail server yet, so mails are written to the folder “mailbox” in the server’s
          data folder, and reach nobody.
        </p>
      )}
      {tested && <TestResult {...tested} />}
      <Form
        to={`${path}#${id}`}
        class="settings"
        hasFile={id === 'brand'}
        hidden={{ tested: tested?.sealedSecret }}
      >
        <fieldset class="fields" disabled={isStale} aria-label={`${title} settings`}>
          {controls.map((control) => (
            <SettingControl
              ctx={ctx}
              control={control}
              settings={settings}
              isReturned={isReturned}
              isTested={tested?.sealedSecret !== undefined}
            />
          ))}
          <div class="row">
            {!isLocked && (
              <button class="primary" name="do" value={`save-${id}`}>
                Save {title.toLowerCase()}
              </button>
            )}
            {test && (
              <button name="do" value={`test-${id}`}>
                {test.label}
              </button>
            )}
            {id === 'approval' && <a href="/admin/nda">Edit the NDA</a>}
            {id === 'budget' && <a href={SECTIONS.usage.path}>See what is used</a>}
          </div>
        </fieldset>
      </Form>
    </Panel>
  )
}

function TestResult({ trial: { cause, message }, isSaved }: Tested): View {
  return (
    <Note tone={cause ? 'bad' : 'good'}>
      <strong>{cause ? 'The test failed.' : 'It works.'}</strong> {message.replace(/\.?$/, '.')}{' '}
      {!isSaved && 'These settings are not saved yet.'}
    </Note>
  )
}

function actionsOf(panel: SettingsPanel): FormActions {
  const { id, title, test } = panel
  const actions: FormActions = {
    async [`save-${id}`](ctx: PageContext) {
      await ctx.services.settings.update(await inputOf(ctx, panel), ctx.visit)
      return `The ${title.toLowerCase()} settings are saved.`
    },
  }
  if (!test) return actions

  actions[`test-${id}`] = async (ctx) => {
    const { services, visit } = ctx
    const input = await inputOf(ctx, panel)
    const trial = await services.settings[test.method](input, visit)
    const secret = input[test.secret]
    const saved = new Map<string, unknown>(Object.entries(services.settings.read(visit)))
    return show(ctx, {
      trial,
      isSaved: Object.entries<unknown>(input).every(
        ([field, value]) =>
          value === undefined || (value === '' ? null : value) === saved.get(field),
      ),
      sealedSecret:
        !trial.cause && typeof secret === 'string' ? sealTested(ctx, panel, secret) : undefined,
    })
  }
  return actions
}

export const settingsPage: PageRoute = {
  path,
  show: (ctx) => show(ctx),
  actions: Object.fromEntries(PANELS.flatMap((panel) => Object.entries(actionsOf(panel)))),
}
