import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import {
  evidenceSets,
  holdsEvidence,
  OFF_SUBJECT,
  rankingSets,
} from '../../bench/support/questions.js'
import { readFolder } from '../../dist/cli/check.js'
import { resolveConfig } from '../../dist/core/config/resolve.js'
import { createLog } from '../../dist/core/observability/log.js'
import { createBackground } from '../../dist/core/runtime/background.js'
import { createSearch } from '../../dist/search/search.js'

/** Each question with the excerpts that the real search puts up for it, and their signs. */
export async function examplesFor(data, model) {
  const sets = [
    ...evidenceSets(data).filter(({ questions }) =>
      questions.every(({ group }) => group !== 'held-out'),
    ),
    ...rankingSets(join(data, 'retrieval')).map((set) => ({ ...set, name: 'retrieval' })),
  ]
  const log = createLog({ level: 'warn' })
  const [closing, background] = [new AbortController(), createBackground(log)]
  const config = resolveConfig({ dataDir: join(tmpdir(), 'anteroom-fit'), search: { model } })
  const search = await createSearch({ config, log, background, closing: closing.signal })
  for (const set of sets) {
    const { outcomes } = await readFolder(set.docs)
    set.shard = await search.index(
      outcomes.flatMap(({ documents }) => documents).flatMap(({ passages }) => passages),
    )
  }
  search.update(sets.map(({ shard }) => shard))
  while (search.status().mode === 'warming') await sleep(100)
  if (model !== 'off' && search.status().mode === 'words') throw new Error(search.status().detail)

  const examples = []
  for (const { name: corpus, shard, questions } of sets) {
    const offSubject = OFF_SUBJECT.map((question) => ({
      question,
      group: 'off-subject',
      evidence: [],
    }))
    for (const one of [...questions, ...offSubject]) {
      const { matches, topicKnown } = await search.rank([shard], { text: one.question })
      const isRight = ({ passage, excerpt }) =>
        one.relevant?.includes(passage.document.id) ?? holdsEvidence([excerpt.quote], one)
      examples.push({
        ...one,
        corpus,
        topicKnown,
        candidates: matches.map((match) => ({ ...match, isRight: isRight(match) })),
      })
    }
  }
  closing.abort()
  await background.close()
  return examples
}
