import { scratchFolder, startAnteroom } from '../support/processes.js'
import { alternate, target } from '../support/report.js'

export async function run() {
  const folder = scratchFolder()
  // The round that warms up is also the first start, which creates the database.
  const { restart } = await alternate({
    async restart() {
      const started = performance.now()
      const { origin, stop } = await startAnteroom(null, folder)
      const seconds = (performance.now() - started) / 1000
      const page = await (await fetch(`${origin}/?q=Frankfurt`)).text()
      if (!page.includes('Security overview'))
        throw new Error('It was ready before its documents were.')
      await stop()
      return { seconds }
    },
  })
  target('seconds from restart to ready', restart.seconds, { atMost: 3 })
}
