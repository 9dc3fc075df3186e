import {
  type ChecklistState,
  MANAGE_SETUP,
  type SetupStep,
} from '../../documents/setup-checklist.js'
import type { Builder } from '../builder.js'
import { done } from '../results.js'

export function addSetup(builder: Builder): void {
  const Name = builder.enumType('SetupStepName', {
    description: 'What a new trust center needs.',
    values: {
      BRAND: { value: 'brand', description: 'A logo, a colour or a tagline is set.' },
      SAMPLES: { value: 'samples', description: 'The samples are not served.' },
      DOCUMENTS: { value: 'documents', description: 'There is a folder, or a published upload.' },
      NDA: { value: 'nda', description: "The company's own NDA is set." },
      SIGN_IN: { value: 'signIn', description: 'Strangers can sign in by mail alone.' },
      MAIL: { value: 'mail', description: 'A mail server or a plugin sends mail.' },
      PROSPECT: { value: 'prospect', description: 'Someone has been granted access.' },
    } as const,
  })

  const Step = builder.objectRef<SetupStep>('SetupStep').implement({
    description: 'One line of the checklist.',
    fields: (t) => ({
      name: t.expose('name', { type: Name, description: 'Which step it is.' }),
      done: t.exposeBoolean('done', { description: 'Read from the state that it is about.' }),
      locked: t.exposeBoolean('locked', {
        description: 'True if the environment or the config file rules it out.',
      }),
    }),
  })

  const Checklist = builder.objectRef<ChecklistState>('SetupChecklist').implement({
    description: 'What is left to do on a new installation.',
    fields: (t) => ({
      steps: t.expose('steps', { type: [Step], description: 'In the order of the console.' }),
      open: t.exposeBoolean('open', { description: 'Whether the console leads with it.' }),
    }),
  })

  const authScopes = { permission: MANAGE_SETUP }
  builder.queryField('setupChecklist', (t) =>
    t.field({
      type: Checklist,
      description: 'The steps of the first run.',
      authScopes,
      resolve: (_root, _args, { services, visit }) => services.checklist.read(visit),
    }),
  )

  builder.mutationFields((t) => ({
    removeSamples: t.boolean({
      description: 'Stops serving the sample documents, records and NDA. Needs a recent sign-in.',
      authScopes,
      resolve: (_root, _args, { services, visit }) => done(services.checklist.removeSamples(visit)),
    }),

    closeSetupChecklist: t.boolean({
      description: 'Stops the console from leading with the checklist, for every admin.',
      authScopes,
      resolve: (_root, _args, { services, visit }) => done(services.checklist.close(visit)),
    }),
  }))
}
