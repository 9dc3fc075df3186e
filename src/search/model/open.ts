import type { Config } from '../../core/config/options.js'
import { AnteroomError, messageOf } from '../../core/errors.js'
import type { DownloadOptions, Progress } from './download.js'
import { type Embedder, startEmbedder } from './embedder.js'
import { downloadModel, findModel, folderOf } from './files.js'
import { specOf } from './spec.js'

/** Downloads the model unless it is there, and starts it. An error says why not, and what to do. */
export async function openModel(
  settings: Config['search'],
  options: DownloadOptions,
): Promise<Embedder> {
  const { model } = settings
  const unusable = (error: unknown): never => {
    throw new AnteroomError(
      'invalid_config',
      `The search model ${model} cannot be loaded. ${sentenceOf(error)} Set ANTEROOM_SEARCH_MODEL to an ONNX embedding model that runs on this machine, or to off.`,
    )
  }
  const files =
    (await findModel(settings).catch(unusable)) ??
    (await downloadModel(settings, options).catch((error: unknown) => {
      throw notDownloaded(settings, error)
    }))
  return startEmbedder(await specOf(files, settings).catch(unusable), options.signal).catch(
    unusable,
  )
}

export function notDownloaded(settings: Config['search'], error: unknown): AnteroomError {
  const remedy =
    error instanceof Error && 'syscall' in error
      ? 'Set ANTEROOM_MODEL_DIR to a folder that can be written and has room.'
      : `Set HF_ENDPOINT to a mirror, or run \`anteroom download-model\` where there is a network and copy the model to ${folderOf(settings)}.`
  return new AnteroomError(
    'service_unavailable',
    `The search model ${settings.model} cannot be downloaded. ${sentenceOf(error)} ${remedy}`,
  )
}

/** Returns a listener that reports each tenth of a download, or each 10 MB of one of unknown size. */
export function inSteps(report: (text: string) => void): (progress: Progress) => void {
  let reported = -1
  return ({ received, total }) => {
    const step = Math.floor(total ? (10 * received) / total : received / 1e7)
    if (step === reported) return
    reported = step
    report(total ? `${10 * step}% of ${Math.ceil(total / 1e6)} MB` : `${10 * step} MB`)
  }
}

function sentenceOf(error: unknown): string {
  return messageOf(error).trim().replace(/\.?$/, '.')
}
