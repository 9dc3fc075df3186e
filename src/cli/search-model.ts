import { resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Config } from '../core/config/options.js'
import { sendControl } from '../core/database/control.js'
import { messageOf } from '../core/errors.js'
import type { SearchStatus } from '../search/meaning/indexer.js'
import { readTopics } from '../search/meaning/topic-list.js'
import { fileUrl, lookUp } from '../search/model/download.js'
import { findModel, folderOf } from '../search/model/files.js'
import { inSteps, notDownloaded, openModel } from '../search/model/open.js'
import type { RunTask } from './connect.js'
import { printable, progressLine } from './terminal.js'

const NEVER = new AbortController().signal
const POLL_MS = 100

/** Starts it too, so that a model which cannot run here fails now and not at the first question. */
export async function downloadSearchModel({ search }: Config): Promise<void> {
  if (search.model === 'off') {
    console.log('ANTEROOM_SEARCH_MODEL is off, so there is nothing to download.')
    return
  }
  const progress = progressLine()
  const onProgress = inSteps((text) => {
    progress.show(`Downloading ${search.model}: ${text}`)
  })
  const embedder = await openModel(search, { signal: NEVER, onProgress }).finally(progress.end)
  embedder.stop()
  console.log(`${search.model} is in ${folderOf(search)}, and runs on this machine.`)
}

/** A command that answers has time to wait, and its answers would otherwise be by words alone. */
export async function waitForSearchModel(run: RunTask): Promise<void> {
  const progress = progressLine()
  let [shown, shownAt] = ['', performance.now()]
  for (;;) {
    const { mode, detail } = JSON.parse(await run('searchStatus', undefined)) as SearchStatus
    if (mode !== 'warming') {
      progress.end()
      if (mode === 'words')
        console.error(printable(`These answers are found by words alone. ${detail}`))
      return
    }
    const [step = ''] = detail.split(/(?<=\.) /)
    if (step !== shown && performance.now() - shownAt > 1500) {
      progress.show(step)
      ;[shown, shownAt] = [step, performance.now()]
    }
    await sleep(POLL_MS)
  }
}

/** For `doctor`. The server runs without the model, so its absence is a warning. It downloads nothing. */
export async function checkSearch(config: Config): Promise<string | { warning: string }> {
  const { search } = config
  if (search.topics) await readTopics(search.topics)
  if (search.model === 'off') return 'by words alone, since ANTEROOM_SEARCH_MODEL is off'
  try {
    // A folder that holds no model is left for `openModel` to explain.
    if ((await findModel(search).catch(() => undefined)) === null) {
      await tryHub(search).catch((error: unknown) => {
        throw notDownloaded(search, error)
      })
      return {
        warning: `${search.model} is missing or damaged in ${folderOf(search)}. The server downloads it when it has documents, and goes by words until then. \`anteroom download-model\` does it now.`,
      }
    }
    const embedder = await openModel(search, { signal: NEVER })
    embedder.stop()
  } catch (error) {
    return { warning: `by words alone. ${messageOf(error)}` }
  }
  const running = await statusOfServer(config)
  return `${search.model} runs on this machine${running ? `. The running server says: ${running.detail}` : ''}`
}

async function tryHub({ model }: Config['search']): Promise<void> {
  const url = fileUrl(model, 'tokenizer.json')
  if (!(await lookUp(url, NEVER))) throw new Error(`${new URL(url).host} does not have it.`)
}

/** Only a server on the embedded database can be asked. */
async function statusOfServer({ databaseUrl, dataDir }: Config): Promise<SearchStatus | null> {
  if (databaseUrl) return null
  const reply = await sendControl(resolve(dataDir), { name: 'searchStatus' }).catch(() => null)
  return reply && (JSON.parse(String(reply.result)) as SearchStatus)
}
