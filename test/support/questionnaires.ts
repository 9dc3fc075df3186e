import { parse } from 'csv-parse/sync'
import { expect } from 'vitest'
import * as op from '../generated/operations.js'

export const CSV =
  'Question\nHow often do backups run?\nWhat failed twice in March?\nDo visitors wear badges?'
export const CITED = { text: ['Yes. [S1.1]'] }
export const rowsOf = (bytes) => parse(bytes, { bom: true, columns: true })
export const marksOf = (rows) => rows.map((row) => row['Needs a person'])

/** A questionnaire over GraphQL. Each call is its owner's, unless it is given someone else. */
export async function upload(who, input = {}, content = CSV) {
  const { id } = await who.run(op.CreateQuestionnaireDocument, {
    input: { file: { name: 'q.csv', base64: Buffer.from(content).toString('base64') }, ...input },
  })
  const state = (by = who) => by.run(op.QuestionnaireDocument, { id })
  return {
    id,
    state,
    run: (by = who) => by.stream(op.AnswerQuestionnaireDocument, { id }),
    start: (tokenBudget, by = who) => by.run(op.StartQuestionnaireDocument, { id, tokenBudget }),
    reaches: (wanted, by = who) =>
      expect.poll(() => state(by), { timeout: 15_000, interval: 100 }).toMatchObject(wanted),
    rows: async (by = who) =>
      rowsOf(Buffer.from((await by.run(op.QuestionnaireFileDocument, { id })).base64, 'base64')),
    review: async (by = who) => (await by.run(op.QuestionnaireRowsDocument, { id })).nodes,
    change: (input, by = who) => by.run(op.ReviewQuestionnaireRowDocument, { id, input }),
    approveAll: (by = who) => by.run(op.ApproveQuestionnaireDraftsDocument, { id }),
    share: (email, shared = true, by = who) =>
      by.run(op.ShareQuestionnaireDocument, { id, email, shared }),
  }
}
