/** GraphQL has no void, so a mutation with nothing to report answers true. */
export async function done(work: Promise<void>): Promise<boolean> {
  await work
  return true
}
