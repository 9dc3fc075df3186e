import type { Anteroom, AnteroomOptions } from './api.js'
import { createChat } from './chat/chat.js'
import { createGates } from './chat/gates.js'
import { answerWithQuotes } from './chat/providers/quotes/quotes.js'
import { createBackground } from './core/background.js'
import { scheduleCleanup } from './core/cleanup.js'
import { resolveConfig } from './core/config/resolve.js'
import type { Core } from './core/core.js'
import { openDatabase } from './core/database/open.js'
import { createHooks } from './core/hooks/runner.js'
import { createLog } from './core/log.js'
import { createRateLimits } from './core/rate-limits.js'
import { openKeyring } from './core/secret.js'
import { createShutdown, type Shutdown } from './core/shutdown.js'
import { openCatalog } from './documents/catalog.js'
import { createDocuments } from './documents/documents.js'
import { buildSchema } from './graphql/schema.js'
import { createGraphqlHandler } from './graphql/server/handler.js'
import { createHttpApp } from './http/app.js'
import { createHandlers } from './http/handlers.js'
import { createAccounts } from './identity/accounts/accounts.js'
import { createAddressProof } from './identity/accounts/address-proof.js'
import { ensureFirstAdmin } from './identity/accounts/first-admin.js'
import { createFrontDesk } from './identity/front-desk.js'
import { openSigningKeys } from './identity/keys/signing-keys.js'
import { createMagicLinks } from './identity/magic-links/magic-links.js'
import { createPasswordHasher } from './identity/passwords/hashing.js'
import { createAccessTokens } from './identity/sessions/access-tokens.js'
import { createSessions } from './identity/sessions/sessions.js'
import { createSignIn } from './identity/sign-in.js'
import { createThrottles } from './identity/throttles.js'
import { createOneTimeTokens } from './identity/tokens/one-time-tokens.js'
import { createLibrary } from './library.js'
import { createOutbox } from './mail/outbox.js'
import { createPipeline } from './mail/pipeline.js'

export type { Anteroom, AnteroomOptions } from './api.js'
export type { ChatAnswer, ChatEvent, Citation } from './chat/types.js'
export type { User, Viewer } from './core/caller.js'
export { AnteroomError, type ErrorCode } from './core/errors.js'
export type { Actions, Filters } from './core/hooks/types.js'
export type { Document } from './documents/document.js'
export { definePlugin, type Plugin } from './plugin.js'

/** Migrates the database, reads the documents, and resolves when it is ready for requests. */
export async function createAnteroom(options: AnteroomOptions = {}): Promise<Anteroom> {
  const shutdown = createShutdown()
  try {
    return await assemble(await openCore(options, shutdown), options, shutdown)
  } catch (error) {
    await shutdown.run()
    throw error
  }
}

async function openCore(options: AnteroomOptions, shutdown: Shutdown): Promise<Core> {
  const config = resolveConfig(options)
  const log = createLog(config.log)
  const { db, pool, close } = await openDatabase(config, log)
  shutdown.add(close)
  const background = createBackground(log)
  shutdown.add(() => background.close())

  const keyring = await openKeyring(config, db)
  const hooks = createHooks(options.plugins ?? [], log)
  const limits = createRateLimits(keyring, pool)
  return { config, log, db, keyring, hooks, limits, background, closing: shutdown.signal }
}

async function assemble(
  core: Core,
  { plugins = [] }: AnteroomOptions,
  shutdown: Shutdown,
): Promise<Anteroom> {
  const outbox = createOutbox(core, createPipeline(core))

  const signingKeys = await openSigningKeys(core)
  const sessions = createSessions(core, createAccessTokens(core, signingKeys))
  const signIn = createSignIn(core, { sessions, proveAddress: createAddressProof(core, outbox) })
  const accounts = createAccounts(core, { hasher: await createPasswordHasher(), signIn })
  const magicLinks = createMagicLinks(core, { tokens: createOneTimeTokens(core), signIn, outbox })
  const desk = createFrontDesk(core, { accounts, magicLinks, throttles: createThrottles(core) })
  await ensureFirstAdmin(core, accounts)

  const catalog = await openCatalog(core)
  shutdown.add(() => catalog.close())
  const documents = createDocuments(catalog)
  const chat = createChat(core, { documents, answerer: answerWithQuotes })
  const gates = createGates(core)

  const services = {
    db: core.db,
    desk,
    sessions,
    signingKeys,
    accounts,
    magicLinks,
    documents,
    chat,
    gates,
  }
  const graphql = createGraphqlHandler(core, {
    services,
    schema: buildSchema(plugins.flatMap((plugin) => plugin.schema ?? [])),
    plugins: plugins.flatMap((plugin) => plugin.yogaPlugins ?? []),
  })
  const { fetch, listener, drain } = createHandlers(createHttpApp(core, services, graphql))
  shutdown.add(drain)

  const { url } = core.config
  await core.hooks.emit('booted', { url })
  scheduleCleanup(core)
  return { url, fetch, listener, close: shutdown.run, ...createLibrary(services) }
}
