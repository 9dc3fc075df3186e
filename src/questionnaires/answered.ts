import type { NamedFile } from '../documents/controller.js'
import type { Verdict } from '../documents/document.js'
import { findQuestionColumns } from './columns.js'
import { assertSize, type FormOptions, openWorkbook } from './form.js'
import { withoutSections } from './sections.js'

export interface AnsweredRow {
  place: string
  question: string
  answer: string
  verdict: Verdict | null
}

/** The rows of a past questionnaire, or of a sheet of questions and answers, that have an answer. */
export async function readAnswered(
  file: NamedFile,
  options: FormOptions,
): Promise<{ rows: AnsweredRow[]; findings: string[] }> {
  assertSize(file.bytes.length)
  const { sheets } = await openWorkbook(file, options)
  const rows = findQuestionColumns(sheets, options).flatMap((column) => {
    const { sheet, index, headerRow } = column
    const [at = index + 1] =
      [...(sheet.rows.get(headerRow) ?? [])].find(([, text]) => /answer|response/i.test(text)) ?? []
    return withoutSections(column).flatMap(([row, question]): AnsweredRow[] => {
      const answer = sheet.rows.get(row)?.get(at)?.trim()
      if (!answer) return []
      const word = /^(yes|no)([.,]|$)/i.exec(answer)?.[1]?.toLowerCase() as Verdict | undefined
      const place = JSON.stringify([sheet.name, row, index])
      return [{ place, question: question.trim(), answer, verdict: word ?? null }]
    })
  })
  return { rows, findings: [`${rows.length} row(s) have an answer.`] }
}
