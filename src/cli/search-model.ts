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
export async function checkSearch({
  search,
  dataDir,
  databaseUrl,
}: Config): Promise<string | { warning: string }> {
  if (search.topics) await readTopics(search.topics)
  if (search.model === 'off') return 'by words alone, since ANTEROOM_SEARCH_MODEL is off'
  const reply = databaseUrl
    ? null
    : await sendControl(resolve(dataDir), { name: 'searchStatus' }).catch(() => null)
  if (reply) {
    const { mode, detail } = JSON.parse(String(reply.result)) as SearchStatus
    return mode === 'meaning' ? detail : { warning: detail }
  }
  try {
    if ((await findModel(search).catch(() => undefined)) === null) {
      const url = fileUrl(search.model, 'tokenizer.json')
      await lookUp(url, NEVER)
        .then(
          (found) => found ?? Promise.reject(new Error(`${new URL(url).host} does not have it.`)),
        )
        .catch((error: unknown) => {
          throw notDownloaded(search, error)
        })
      return {
        warning: `${search.model} is missing or damaged in ${folderOf(search)}. The server downloads it when it has documents, and goes by words until then. \`anteroom download-model\` does it now.`,
      }
    }
    ;(await openModel(search, { signal: NEVER })).stop()
    return `${search.model} runs on this machine`
  } catch (error) {
    return { warning: `by words alone. ${messageOf(error)}` }
  }
}
