import type { Child } from 'hono/jsx'
import {
  MANAGE_SETUP,
  type SetupStep,
  type SetupStepName,
} from '../../documents/setup-checklist.js'
import { isAdmin } from '../../identity/roles/checks.js'
import type { PageContext, PageRoute } from '../page-context.js'
import { Badge } from '../parts/blocks.js'
import { Note } from '../parts/feedback.js'
import { ActionButton } from '../parts/forms.js'
import { Icon } from '../parts/icons.js'
import { mailNote } from '../parts/mail-note.js'
import type { View } from '../parts/view.js'
import { redirectWith } from '../router.js'
import { issueProspectLink, ProspectLink } from './checklist-link.js'
import { CHECKLIST_PATH, Progress } from './checklist-progress.js'
import { showSection } from './frame.js'
import { SECTIONS } from './sections.js'

const SECTION = {
  path: CHECKLIST_PATH,
  title: 'Get started',
  permission: MANAGE_SETUP,
  intro: 'From here to your first approved prospect. Each step ticks itself once it is done.',
}

interface StepText {
  title: string
  why: string
  control: string
  /** The page where it is done, or else the form action that does it in one press. */
  href?: string
  action?: string
}

const STEPS: Record<SetupStepName, StepText> = {
  brand: {
    title: 'Make it yours',
    why: 'Your logo, colour and tagline go on every page.',
    control: 'Set the brand',
    href: '/admin/settings#brand',
  },
  samples: {
    title: 'Take the samples away',
    why: 'They describe an invented company. Whatever you have added stays.',
    control: 'Remove the samples',
    action: 'remove-samples',
  },
  documents: {
    title: 'Publish your policies and reports',
    why: 'Each can be open to anyone, to members, or only under your NDA.',
    control: 'Add documents',
    href: SECTIONS.documents.path,
  },
  nda: {
    title: 'Use your own NDA',
    why: 'Prospects accept it before they can ask for confidential documents.',
    control: 'Add your NDA',
    href: '/admin/nda',
  },
  signIn: {
    title: 'Let prospects sign in by mail alone',
    why: 'Anyone can then sign in with a mailed link, with no password to choose. Documents under NDA still need approval.',
    control: 'Allow sign-in by mail',
    action: 'allow-sign-in',
  },
  mail: {
    title: 'Connect your mail server',
    why: 'It sends sign-in links, and tells you when someone asks for access.',
    control: 'Set up mail',
    href: '/admin/settings#mail',
  },
  prospect: {
    title: 'Approve a first prospect',
    why: 'Send them this site’s address. They accept your NDA, and you decide what opens.',
    control: 'See the requests',
    href: `${SECTIONS.requests.path}?status=pending`,
  },
}

export const checklistPage: PageRoute = {
  path: SECTION.path,
  async show(ctx) {
    const { services, visit } = ctx
    const { steps, open } = await services.checklist.read(visit)
    const next = steps.find(({ done, locked }) => !done && !locked)
    const note = mailNote(ctx)
    const extras: Partial<Record<SetupStepName, Child>> = {
      mail: note && <p class="hint">{note}</p>,
      prospect: note && isAdmin(visit.viewer) && <ProspectLink ctx={ctx} />,
    }
    return showSection(
      ctx,
      SECTION,
      <>
        {!next && <Note tone="good">Your trust center is ready.</Note>}
        <section class="panel" aria-label="Checklist">
          <Progress steps={steps} />
          <ol class="setup-steps">
            {steps.map((step) => (
              <Step {...step} isNext={step === next} extra={extras[step.name]} />
            ))}
          </ol>
        </section>
        <Footer ctx={ctx} open={open} />
      </>,
    )
  },

  actions: {
    'prospect-link': issueProspectLink,
    async 'remove-samples'({ services, visit }) {
      await services.checklist.removeSamples(visit)
      return 'The samples are removed.'
    },
    async 'allow-sign-in'({ services, visit }) {
      await services.checklist.allowSignInByMail(visit)
      return 'Signing in now takes only an address.'
    },
    async close(ctx) {
      await ctx.services.checklist.close(ctx.visit)
      return redirectWith(ctx, SECTIONS.requests.path, 'The checklist is closed.')
    },
  },
}

function Step(props: SetupStep & { isNext: boolean; extra: Child }): View {
  const { name, done, locked, isNext, extra } = props
  const { title, why } = STEPS[name]
  return (
    <li class={done ? 'done' : undefined}>
      <span class="setup-mark">{done && <Icon name="check" />}</span>
      <div>
        <h2>
          <span class="unseen">{done ? 'Done: ' : 'To do: '}</span>
          {title}
        </h2>
        {!done && <p class="muted">{why}</p>}
        {extra}
      </div>
      {locked ? (
        <Badge icon="lock">Off in the server’s configuration</Badge>
      ) : (
        <Control {...STEPS[name]} done={done} isNext={isNext} />
      )}
    </li>
  )
}

function Control(props: StepText & { done: boolean; isNext: boolean }): View {
  const { control, href, action, done, isNext } = props
  const tone = isNext ? 'primary' : undefined
  if (href) {
    return (
      <a class={done ? 'small' : `button ${tone ?? ''}`} href={href}>
        {control}
      </a>
    )
  }
  if (done) return <></>
  return (
    <ActionButton action={action} tone={tone}>
      {control}
    </ActionButton>
  )
}

function Footer({ ctx, open }: { ctx: PageContext; open: boolean }): View {
  return (
    <div class="row spread">
      {isAdmin(ctx.visit.viewer) && (
        <a href={SECTIONS.viewAs.path}>See the site as a prospect does</a>
      )}
      {open && <ActionButton action="close">Close the checklist</ActionButton>}
    </div>
  )
}
