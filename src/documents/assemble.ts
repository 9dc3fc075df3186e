import type { Core } from '../core/core.js'
import type { Shutdown } from '../core/shutdown.js'
import type { MagicLinks } from '../identity/magic-links/magic-links.js'
import type { Outbox } from '../mail/outbox.js'
import { openCatalog } from './catalog.js'
import { createShelves, type OpenShelf } from './documents.js'
import { createEditor, type Editor } from './editor.js'
import { loadNda } from './gated/nda.js'
import { createNotices } from './gated/notices.js'
import { type AccessRequests, createAccessRequests } from './gated/requests.js'
import { createFileParser } from './readers/parser.js'
import { createReadingRoom, type ReadingRoom } from './reading-room.js'

export interface Documents {
  openShelf: OpenShelf
  room: ReadingRoom
  editor: Editor
  access: AccessRequests
}

export async function assembleDocuments(
  core: Core,
  shutdown: Shutdown,
  mail: { outbox: Outbox; magicLinks: MagicLinks },
): Promise<Documents> {
  const nda = await loadNda(core)
  const parser = createFileParser()
  shutdown.add(() => parser.close())
  const catalog = await openCatalog(core, parser)
  shutdown.add(() => catalog.close())

  const openShelf = createShelves(core, catalog)
  return {
    openShelf,
    room: createReadingRoom(core, { openShelf, parser }),
    editor: createEditor(core, { catalog, parser }),
    access: createAccessRequests(core, {
      nda,
      catalog,
      notices: createNotices(core, { ...mail, openShelf, catalog }),
    }),
  }
}
