/**
 * `code` is one of the server's, or `network_error`, `cookies_blocked`, `popup_blocked` or `popup_closed`. A
 * `network_error` says nothing about the session.
 */
export class AnteroomClientError extends Error {
  override readonly name = 'AnteroomClientError'
  readonly code: string
  /** The rest of what the server said, such as `status`, `retryAfter` and `rules`. */
  readonly details: { status?: number; retryAfter?: number } & Record<string, unknown>

  constructor(code: string, message: string, details: Record<string, unknown> = {}) {
    super(message)
    this.code = code
    this.details = details
  }
}

export function networkError(cause?: unknown): AnteroomClientError {
  return new AnteroomClientError('network_error', 'The server could not be reached.', { cause })
}
