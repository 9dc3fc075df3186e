import type { Core } from '../core/core.js'
import type { Transaction } from '../core/database/open.js'
import { AnteroomError } from '../core/errors.js'
import { DAY_SECONDS, secondsFromNow } from '../core/runtime/clock.js'
import type { Usage } from './types.js'

export interface DayUsage extends Usage {
  day: string
  questions: number
  refused: number
}

export interface UsageReport {
  /** Oldest first, with the quiet days too. */
  days: DayUsage[]
  /** Held for the calls that are under way. */
  reservedTokens: number
  monthTokens: number
  /** Zero is no cap. */
  dailyCap: number
  monthlyCap: number
}

const MAX_DAYS = 366

export function dayOf(moment: Date): string {
  return moment.toISOString().slice(0, 10)
}

export async function countQuestions(
  db: Transaction,
  day: string,
  { questions, refused }: Pick<DayUsage, 'questions' | 'refused'>,
): Promise<void> {
  await db.$executeRaw`
    INSERT INTO daily_usage AS u (day, questions, refused) VALUES (${day}, ${questions}, ${refused})
    ON CONFLICT (day) DO UPDATE SET
      questions = u.questions + excluded.questions, refused = u.refused + excluded.refused`
}

export async function reportUsage({ config, db }: Core, dayCount = 30): Promise<UsageReport> {
  if (!Number.isInteger(dayCount) || dayCount < 1 || dayCount > MAX_DAYS) {
    throw new AnteroomError('invalid_input', `days must be from 1 to ${MAX_DAYS}.`)
  }
  const daysAgo = (count: number): string => dayOf(secondsFromNow(-count * DAY_SECONDS))
  const rows = await db.dailyUsage.findMany({
    where: { day: { gte: daysAgo(Math.max(dayCount, 31)) } },
  })
  const reserved = (await db.reservation.aggregate({ _sum: { tokensIn: true, tokensOut: true } }))
    ._sum

  const days = Array.from({ length: dayCount }, (_, index): DayUsage => {
    const day = daysAgo(dayCount - 1 - index)
    const {
      tokensIn = 0,
      tokensOut = 0,
      questions = 0,
      refused = 0,
    } = rows.find((row) => row.day === day) ?? {}
    return { day, tokensIn: Number(tokensIn), tokensOut: Number(tokensOut), questions, refused }
  })
  const thisMonth = rows.filter(({ day }) => day.startsWith(daysAgo(0).slice(0, 7)))
  return {
    days,
    reservedTokens: (reserved.tokensIn ?? 0) + (reserved.tokensOut ?? 0),
    monthTokens: thisMonth.reduce((sum, row) => sum + Number(row.tokensIn + row.tokensOut), 0),
    dailyCap: config.chat.dailyTokens,
    monthlyCap: config.chat.monthlyTokens,
  }
}
