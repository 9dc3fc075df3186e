import type { PageRoute } from '../../page-context.js'
import { entryPage, newEntryPage } from './entry.js'
import { gapsPage } from './gaps.js'
import { importPage } from './import.js'
import { listPage } from './list.js'
import { topicsPage } from './topics.js'

/** An entry's page comes last, since its path fits the others too. */
export const answerPages: PageRoute[] = [
  listPage,
  newEntryPage,
  topicsPage,
  gapsPage,
  importPage,
  entryPage,
]
