import type { Anteroom, AnteroomOptions } from './api.js'
import { openBudget } from './chat/budget.js'
import { createChat } from './chat/chat.js'
import { createChatDesk } from './chat/desk.js'
import { createGates } from './chat/gates.js'
import { selectAnswerer } from './chat/providers/select.js'
import { auditRecorder } from './core/audit-log.js'
import { createBackground } from './core/background.js'
import { scheduleCleanup } from './core/cleanup.js'
import { resolveConfig } from './core/config/resolve.js'
import type { Core } from './core/core.js'
import type { ControlHandler } from './core/database/control.js'
import { openDatabase } from './core/database/open.js'
import { createHooks } from './core/hooks/runner.js'
import { openLimitStore } from './core/limits/open.js'
import { createRateLimits } from './core/limits/rate-limits.js'
import { createLog } from './core/log.js'
import { openMetrics } from './core/metrics.js'
import { openKeyring } from './core/secret.js'
import { createShutdown, type Shutdown } from './core/shutdown.js'
import { assembleDocuments } from './documents/assemble.js'
import { createDocumentsDesk } from './documents/desk.js'
import { createAccessDesk } from './documents/gated/desk.js'
import { buildSchema } from './graphql/schema.js'
import { createGraphqlHandler } from './graphql/server/handler.js'
import { createHttpApp } from './http/app.js'
import { createHandlers } from './http/handlers.js'
import type { Services } from './http/services.js'
import { ensureFirstAdmin } from './identity/accounts/first-admin.js'
import { assembleIdentity } from './identity/assemble.js'
import { createAccountDesk } from './identity/desk/account-desk.js'
import { createFrontDesk } from './identity/desk/front-desk.js'
import { createSystemDesk } from './identity/desk/system-desk.js'
import { createUsersDesk } from './identity/desk/users-desk.js'
import { expandRoles } from './identity/roles/hierarchy.js'
import { createLibrary } from './library.js'
import { createOutbox } from './mail/outbox.js'
import { createPipeline } from './mail/pipeline.js'
import { runOperation } from './operations.js'
import { providersOf } from './plugin.js'
import { createQuestionnaires } from './questionnaires/questionnaires.js'

export type { Anteroom, AnteroomOptions } from './api.js'
export type { ModelEvent, ModelProvider, ModelRequest } from './chat/model/provider.js'
export type { ChatAnswer, ChatEvent, Citation } from './chat/types.js'
export type { User, Viewer } from './core/caller.js'
export { AnteroomError, type ErrorCode } from './core/errors.js'
export type { Actions, Filters } from './core/hooks/types.js'
export type { Document } from './documents/document.js'
export { definePlugin, type Plugin } from './plugin.js'

/** Migrates the database, reads the documents, and resolves when it is ready for requests. */
export async function createAnteroom(options: AnteroomOptions = {}): Promise<Anteroom> {
  const shutdown = createShutdown()
  // A command that arrives during start-up waits for it.
  const control: ControlHandler = async (request) => runOperation(await starting, request)
  const starting = openCore(options, shutdown, control).then((core) =>
    assemble(core, options, shutdown),
  )
  try {
    return await starting
  } catch (error) {
    await shutdown.run()
    throw error
  }
}

async function openCore(
  options: AnteroomOptions,
  shutdown: Shutdown,
  control: ControlHandler,
): Promise<Core> {
  const config = resolveConfig(options)
  const log = createLog(config.log)
  const { db, pool, query, transact, close } = await openDatabase(config, log, control)
  shutdown.add(close)
  const keyring = await openKeyring(config, db)
  const limits = createRateLimits(
    keyring,
    await openLimitStore({ config, keyring, log }, pool, shutdown),
  )
  const background = createBackground(log)
  shutdown.add(() => background.close())

  const metrics = await openMetrics(config)
  if (pool)
    metrics?.gauge(
      'database_waiting',
      'Statements that wait for a connection.',
      () => pool.waitingCount,
    )
  const audit = auditRecorder(query, keyring)
  const hooks = createHooks(options.plugins ?? [], log, (name, payload, caller) => {
    metrics?.action(name)
    return audit(name, payload, caller)
  })
  const debugging = log.level === 'debug'
  if ((await hooks.filter('debug_log', debugging, {})) !== debugging)
    log.level = debugging ? 'info' : 'debug'
  return {
    config,
    log,
    db,
    query,
    transact,
    metrics,
    keyring,
    hooks,
    limits,
    background,
    closing: shutdown.signal,
  }
}

async function assemble(
  core: Core,
  { plugins = [] }: AnteroomOptions,
  shutdown: Shutdown,
): Promise<Anteroom> {
  const deliver = createPipeline(core)
  const outbox = createOutbox(core, deliver)
  const identity = await assembleIdentity(core, outbox, deliver)
  await ensureFirstAdmin(core, identity.accounts)

  const documents = await assembleDocuments(core, shutdown, {
    outbox,
    magicLinks: identity.magicLinks,
  })
  const { openShelf, room, editor, access } = documents

  const answerer = await selectAnswerer(core, await openBudget(core), providersOf(plugins))
  const chat = createChat(core, { openShelf, answerer })

  const services: Services = {
    ...identity,
    desk: createFrontDesk(core, identity),
    account: createAccountDesk(identity),
    users: createUsersDesk(core, identity),
    system: createSystemDesk(core, identity),
    expandRoles: (granted) => expandRoles(granted, core.config),
    room,
    access: createAccessDesk(core, access),
    questionnaires: createQuestionnaires(core, chat),
    editor: createDocumentsDesk(editor),
    chatDesk: createChatDesk(core),
    chat,
    gates: createGates(core),
    db: core.db,
  }
  const graphql = createGraphqlHandler(core, {
    services,
    schema: buildSchema(plugins.flatMap((plugin) => plugin.schema ?? [])),
    isExtended: plugins.some((plugin) => plugin.schema),
    plugins: plugins.flatMap((plugin) => plugin.yogaPlugins ?? []),
  })
  const { fetch, listener, drain } = createHandlers(await createHttpApp(core, services, graphql))
  shutdown.add(drain)

  const { url } = core.config
  await core.hooks.emit('booted', { url })
  scheduleCleanup(core)
  return {
    url,
    fetch,
    listener,
    close: shutdown.run,
    ...createLibrary(core, identity, documents, chat),
  }
}
