import type { OutputRef } from '@pothos/core'
import type { Caller } from '../../core/caller.js'
import type { UpdatesController } from '../../updates/controller.js'
import type { MailProgress } from '../../updates/delivery.js'
import type { Subscriber } from '../../updates/subscriptions.js'
import { type Update, WRITE_UPDATES } from '../../updates/update.js'
import type { Builder } from '../builder.js'
import { AFTER, type ConnectionOf, FIRST } from '../paging.js'
import { done } from '../results.js'
import type { VisibilityType } from './editing.js'

const ANYONE = { anyone: true } as const
const authScopes = { permission: WRITE_UPDATES }
const ID = { required: true, description: 'An update.' } as const
const REVISION = {
  description: 'If the update has another by now, the call fails with `conflict`.',
}
const BODY = 'Plain text. A line that starts with a dash is an item of a list.'
const GROUPS = 'A grant for any of these opens a restricted one.'

export function addUpdates(
  builder: Builder,
  connectionOf: ConnectionOf,
  Visibility: VisibilityType,
): void {
  const Type = addUpdateType(builder, Visibility)
  const Page = connectionOf('TrustUpdate', Type)

  const Input = builder.inputType('TrustUpdateInput', {
    description: 'An update. With an `id`, an omitted field stays as it is.',
    fields: (t) => ({
      id: t.id({ description: 'Without it, a draft is made.' }),
      revision: t.int(REVISION),
      title: t.string({ description: 'A new one needs it. At most 200 characters.' }),
      body: t.string({ description: `${BODY} A new one needs it. At most 20,000 characters.` }),
      visibility: t.field({ type: Visibility, description: 'Default for a new one: PUBLIC.' }),
      groups: t.stringList({ description: GROUPS }),
    }),
  })

  builder.queryFields((t) => ({
    updates: t.field({
      type: Page,
      description: 'The published updates that the caller may read, the latest first.',
      authScopes: ANYONE,
      args: {
        first: t.arg.int(FIRST),
        after: t.arg.string(AFTER),
        drafts: t.arg.boolean({ description: 'The drafts instead. Needs `updates:write`.' }),
      },
      async resolve(_root, args, { services: { updates }, visit }) {
        const page = await updates.list(args, visit)
        await updates.noteShown(page.nodes, visit)
        return page
      },
    }),

    update: t.field({
      type: Type,
      nullable: true,
      description: 'Null both when there is no such update and when the caller may not read it.',
      authScopes: ANYONE,
      args: { id: t.arg.id(ID) },
      async resolve(_root, { id }, { services: { updates }, visit }) {
        const update = await updates.find(id, visit)
        return update && shown(updates, update, visit)
      },
    }),
  }))

  builder.mutationFields((t) => ({
    saveUpdate: t.field({
      type: Type,
      description: 'Makes a draft, or changes an update. It mails nobody.',
      authScopes,
      args: { input: t.arg({ type: Input, required: true, description: 'Its fields.' }) },
      resolve: async (_root, { input }, { services: { updates }, visit }) =>
        shown(updates, await updates.save(input, visit), visit),
    }),

    publishUpdate: t.field({
      type: Type,
      description: 'Publishes an update. However often it is called, nobody is mailed twice.',
      authScopes,
      args: {
        id: t.arg.id(ID),
        revision: t.arg.int(REVISION),
        mail: t.arg.boolean({
          required: true,
          description: 'Whether to mail the subscribers who may read it.',
        }),
      },
      resolve: async (_root, args, { services: { updates }, visit }) =>
        shown(updates, await updates.publish(args, visit), visit),
    }),

    deleteUpdate: t.boolean({
      description: 'Deletes an update, and its mails that have not gone out.',
      authScopes,
      args: { id: t.arg.id(ID) },
      resolve: (_root, { id }, { services, visit }) => done(services.updates.delete(id, visit)),
    }),
  }))

  addSubscriptions(builder, connectionOf)
}

async function shown(updates: UpdatesController, update: Update, caller: Caller): Promise<Update> {
  await updates.noteShown([update], caller)
  return update
}

function addUpdateType(builder: Builder, Visibility: VisibilityType): OutputRef<Update> {
  const Progress = builder.objectRef<MailProgress>('TrustUpdateProgress').implement({
    description: 'How far the mails of an update have got.',
    fields: (t) => ({
      recipients: t.exposeInt('recipients', { description: 'How many were to be sent.' }),
      sent: t.exposeInt('sent', { description: 'Taken by the mail server.' }),
      waiting: t.exposeInt('waiting', { description: 'Still to be sent.' }),
      retrying: t.exposeInt('retrying', { description: 'Of those, the ones that failed before.' }),
      failed: t.exposeInt('failed', { description: 'Refused, or given up after three days.' }),
      skipped: t.exposeInt('skipped', {
        description: 'Their subscribers left, or could no longer read it.',
      }),
    }),
  })

  return builder.objectRef<Update>('TrustUpdate').implement({
    description: 'News for customers, such as a new subprocessor.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'It never changes.' }),
      revision: t.exposeInt('revision', { description: 'Rises with each change.', authScopes }),
      title: t.exposeString('title', { description: 'One line.' }),
      body: t.exposeString('body', { description: BODY }),
      visibility: t.expose('visibility', { type: Visibility, description: 'Who may read it.' }),
      groups: t.exposeStringList('groups', { description: GROUPS, authScopes }),
      updatedAt: t.expose('updatedAt', { type: 'DateTime', description: 'Its last change.' }),
      publishedAt: t.expose('publishedAt', {
        type: 'DateTime',
        nullable: true,
        description: 'Null for a draft.',
      }),
      reach: t.int({
        description: 'How many subscribers may read it now.',
        authScopes,
        resolve: (update, _args, { services, visit }) => services.updates.reach(update, visit),
      }),
      progress: t.field({
        type: Progress,
        nullable: true,
        description: 'Null unless it was mailed.',
        authScopes,
        resolve: (update, _args, { services, visit }) => services.updates.progress(update, visit),
      }),
    }),
  })
}

function addSubscriptions(builder: Builder, connectionOf: ConnectionOf): void {
  const Type = builder.objectRef<Subscriber>('UpdateSubscriber').implement({
    description: 'An address that is mailed the updates.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Not that of a user.' }),
      email: t.exposeString('email', { description: 'It need not have an account.' }),
      confirmedAt: t.expose('confirmedAt', { type: 'DateTime', description: 'Since when.' }),
    }),
  })
  const Page = connectionOf('UpdateSubscriber', Type)

  builder.queryFields((t) => ({
    subscribedToUpdates: t.boolean({
      nullable: true,
      description: "Whether the caller's address is. Null without a verified one.",
      authScopes: ANYONE,
      resolve: (_root, _args, { services, visit }) => services.subscriptions.isSubscribed(visit),
    }),

    updateSubscribers: t.field({
      type: Page,
      description: 'Those who have confirmed their address, the newest first.',
      authScopes,
      args: {
        first: t.arg.int(FIRST),
        after: t.arg.string(AFTER),
        search: t.arg.string({ description: 'A part of the address.' }),
      },
      resolve: (_root, args, { services, visit }) => services.subscriptions.list(args, visit),
    }),
  }))

  builder.mutationFields((t) => ({
    subscribeToUpdates: t.boolean({
      description:
        "True if it holds at once, which it does for the caller's own verified address. Otherwise a link is mailed, and its page confirms the address.",
      authScopes: ANYONE,
      args: { email: t.arg.string({ required: true, description: 'Where to mail them.' }) },
      resolve: (_root, { email }, { services, visit }) =>
        services.subscriptions.subscribe(email, visit),
    }),

    unsubscribeFromUpdates: t.boolean({
      description: "Ends the subscription of the caller's own address.",
      authScopes: { signedIn: true },
      resolve: (_root, _args, { services, visit }) =>
        done(services.subscriptions.leave(undefined, visit)),
    }),

    removeUpdateSubscriber: t.boolean({
      description: 'Ends a subscription. The subscriber is not told.',
      authScopes,
      args: { id: t.arg.id({ required: true, description: 'A subscriber.' }) },
      resolve: (_root, { id }, { services, visit }) =>
        done(services.subscriptions.remove(id, visit)),
    }),
  }))
}
