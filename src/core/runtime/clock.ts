// All time comes from Date, never from the database, so that a test can set it in one place.

export const MINUTE_SECONDS = 60
export const HOUR_SECONDS = 60 * MINUTE_SECONDS
export const DAY_SECONDS = 24 * HOUR_SECONDS

export function secondsFromNow(seconds: number): Date {
  return new Date(Date.now() + seconds * 1000)
}

export function secondsSince(moment: Date): number {
  return (Date.now() - moment.getTime()) / 1000
}
