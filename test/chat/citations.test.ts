import { expect, test } from 'vitest'
import { createCitations } from '../../src/chat/citations.js'
import { layOut } from '../../src/documents/passages.js'

const passageOf = async (id, text) =>
  (
    await layOut({ id, title: id, url: `https://trust.example/${id}` }, [
      { kind: 'paragraph', text },
    ])
  ).passages[0]

test('only words that stand in a retrieved passage can be cited, and each has one number', async () => {
  const [shown, hidden] = [
    await passageOf('shown', 'Keys rotate yearly.'),
    await passageOf('hidden', 'The audit failed.'),
  ]
  const citations = createCitations()
  citations.allow([shown])

  expect(citations.cite(hidden, 'The audit failed.')).toBeNull()
  expect(citations.cite(shown, 'Keys rotate daily.')).toBeNull()
  expect(citations.cite(shown, 'Keys rotate')).toMatchObject({
    isNew: true,
    citation: { number: 1 },
  })
  expect(citations.cite(shown, 'Keys rotate')).toMatchObject({
    isNew: false,
    citation: { number: 1 },
  })
  expect(citations.all()).toHaveLength(1)
})
