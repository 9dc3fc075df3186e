import { once } from 'node:events'
import { materialOf, questionNote, systemPrompt } from '../chat/model/prompt.js'
import { TOOLS } from '../chat/model/tools.js'
import { callsModel, connectModel, type PluginProviders } from '../chat/providers/select.js'
import type { Config } from '../core/config/options.js'
import { hasCode } from '../core/errors.js'
import { defaultSender } from '../mail/pipeline.js'
import { sendBySmtp } from '../mail/transport.js'
import { explainMailFailure, explainModelFailure, type Trial } from './failures.js'
import { mistakeIn } from './fields.js'

const SAMPLE = {
  label: 'S1',
  documentId: 'sample',
  title: 'Sample policy',
  sentences: ['Backups are kept for 41 days.'],
}

/** Sends a real mail, since a server judges the sender only then. */
export async function tryMail(config: Config, to: string): Promise<Trial> {
  const { mail, brand, url } = config
  if (!mail.smtpUrl) throw mistakeIn('mailHost', 'is needed for a test')
  try {
    await sendBySmtp(mail.smtpUrl, {
      to,
      from: defaultSender(config),
      subject: `A test mail from ${brand.name}`,
      text: `The mail settings of ${url} work. There is nothing more to do.\n`,
      html: '',
      headers: { 'Auto-Submitted': 'auto-generated' },
    })
    return { cause: null, message: `The server accepted a test mail to ${to}.` }
  } catch (error) {
    return explainMailFailure(error)
  }
}

export async function tryModel(config: Config, fromPlugins: PluginProviders): Promise<Trial> {
  if (!callsModel(config.ai.provider))
    throw mistakeIn('modelProvider', 'calls no model, so there is nothing to test')
  return askSample(config, fromPlugins).catch((error: unknown): Trial => {
    if (hasCode(error, 'ai_no_key')) return { cause: 'key', message: 'There is no API key.' }
    if (hasCode(error, 'ai_not_configured'))
      return { cause: 'unknown_model', message: 'No model is named.' }
    return explainModelFailure(error)
  })
}

/**
 * One small call, outside the budget, with a made-up source: no document leaves the machine.
 * Throws the provider's own error.
 */
export async function askSample(config: Config, fromPlugins: PluginProviders): Promise<Trial> {
  const { provider: name, model, timeoutSeconds, maxOutputTokens } = config.ai
  const provider = await connectModel(config, fromPlugins)
  const signal = AbortSignal.timeout(timeoutSeconds * 1000)
  const note = questionNote({ history: [], question: 'How long are backups kept?' })
  const seen = new Set<string>()
  let text = ''

  async function listen(): Promise<void> {
    for await (const event of provider.stream({
      system: systemPrompt(config.brand.name, provider.citesNatively ?? false),
      turns: [{ role: 'user', ...materialOf(note, [SAMPLE]) }],
      tools: TOOLS,
      maxOutputTokens,
      signal,
    })) {
      seen.add(event.type)
      if (event.type === 'text') text += event.text
    }
  }
  // A provider may ignore the signal, or end quietly at it.
  await Promise.race([once(signal, 'abort'), listen()])
  signal.throwIfAborted()

  const subject = model ?? name
  const works = (how: string): Trial => ({ cause: null, message: `${subject} answers${how}` })
  if (seen.has('tool_call')) return works(', though it reached for a tool when it had the answer')
  if (seen.has('citation') || text.includes('S1'))
    return works(
      ` and cites${seen.has('usage') ? '' : '; it reports no usage, so tokens are estimated'}`,
    )
  const message = text.trim()
    ? `${subject} answered without citing, so its answers would count as refusals.`
    : `${subject} gave no answer. Check the provider and the address.`
  return { cause: 'other', message }
}
