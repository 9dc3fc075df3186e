import type { Config } from '../../core/config/options.js'
import type { Core } from '../../core/core.js'
import { AnteroomError, hasCode } from '../../core/errors.js'
import type { Answerer, AnswerPart, AnswerParts, AnswerRequest } from '../answerer.js'
import { withApprovedAnswers } from '../approved.js'
import type { Budget } from '../budget.js'
import { createModelAnswerer } from '../model/loop.js'
import type { ModelProvider, ProviderFactory } from '../model/provider.js'
import { withSampleNote } from '../sample-note.js'
import { answerWithQuotes } from './quotes.js'

export type PluginProviders = Record<string, ProviderFactory | undefined>

export const UNUSED_MODEL =
  'A model or key is set but not used, since ANTEROOM_AI_PROVIDER is quotes.'

// Each SDK is loaded only if it is used.
const BUILT_IN: PluginProviders = {
  anthropic: async (settings) => (await import('./anthropic.js')).anthropicProvider(settings),
  openai: async (settings) => (await import('./openai.js')).openAiProvider(settings),
  openrouter: async ({ baseUrl = 'https://openrouter.ai/api/v1', ...settings }) =>
    (await import('./openai.js')).openAiProvider({ ...settings, baseUrl }),
}

/** Throws the reason if the settings do not give a model. */
export async function connectModel(
  { ai }: Config,
  fromPlugins: PluginProviders,
): Promise<ModelProvider> {
  const { provider, model, apiKey, baseUrl } = ai
  const custom = fromPlugins[provider]
  const factory = custom ?? BUILT_IN[provider]
  if (!factory)
    throw new AnteroomError('ai_not_configured', 'The chat is turned off on this server.')
  if (!custom && !apiKey && !(provider === 'openai' && baseUrl)) {
    throw new AnteroomError(
      'ai_no_key',
      'The chat has no API key. The operator needs to set ANTEROOM_AI_API_KEY.',
    )
  }
  if (!custom && !model)
    throw new AnteroomError(
      'ai_not_configured',
      'The chat has no model. The operator needs to set ANTEROOM_AI_MODEL.',
    )
  return factory({ model, apiKey, baseUrl })
}

/** A chat that is not set up refuses each question with the reason, and sign-in runs all the same. */
export async function selectAnswerer(
  core: Core,
  budget: Budget,
  fromPlugins: PluginProviders,
): Promise<Answerer> {
  const { config, log } = core
  if (config.ai.provider === 'quotes') {
    if (config.ai.model ?? config.ai.apiKey) log.warn(UNUSED_MODEL)
    return withSampleNote(withApprovedAnswers(answerWithQuotes))
  }
  try {
    const byModel = createModelAnswerer(core, await connectModel(config, fromPlugins), budget)
    const answerer = withApprovedAnswers(
      config.ai.fallback === 'quotes' ? withQuotesAsFallback(byModel) : byModel,
    )
    // For the fallback too, since its quotes would come back to the model as history.
    return withSampleNote((request) =>
      answerer({ ...request, readable: request.readable.forModel() }),
    )
  } catch (error) {
    if (!(error instanceof AnteroomError)) throw error
    if (config.ai.provider !== 'off') log.warn(error.message)
    return () => Promise.reject(error)
  }
}

function withQuotesAsFallback(answerer: Answerer): Answerer {
  async function* answer(request: AnswerRequest): AsyncGenerator<AnswerPart> {
    let hasSpoken = false
    try {
      const parts: AnswerParts = await answerer(request)
      for await (const part of parts) {
        hasSpoken ||= part.type === 'text' && part.text.trim() !== ''
        yield part
      }
    } catch (error) {
      // Quotes after half an answer would read as part of it.
      if (hasSpoken || !hasCode(error, 'ai_budget_exhausted', 'ai_provider_error')) throw error
      // A questionnaire can wait for its budget, and is better for it.
      if (request.budget && hasCode(error, 'ai_budget_exhausted')) throw error
      yield* answerWithQuotes(request)
    }
  }
  return answer
}
