import type { Reference } from './sources.js'

/** What the model writes when no source answers. */
export const NO_ANSWER = 'S0'

const OPENING = /[[【［]/
const CLOSING = /[\]】］]/
const MAY_BE_IN_MARKER = /[\dSs.,;^ –-]/
const MARKER = /^[ ^]*[Ss]?\d{1,3}(?!\d)[\dSs.,;^ –-]*$/
const REFERENCE = /S(\d+)(?:\.(\d+)(?:[–-](?:S\1\.)?(\d+)(?![.\d]))?)?/gi
const MAX_HELD = 200

export interface MarkerReader {
  /** The text without its markers, and in their places the references that `keeps` accepts. */
  push(text: string): (string | Reference)[]
  flush(): string
}

/**
 * Holds back what may turn out to be a marker, however the stream is cut. A bare "[2]" is dropped
 * like any other invented marker, since a client would take it for one of ours.
 */
export function createMarkerReader(keeps: (reference: Reference) => boolean): MarkerReader {
  let held = ''

  function close(bracket: string, output: (string | Reference)[]): void {
    const start = Array.from(held).findLastIndex((character) => OPENING.test(character))
    const inner = held.slice(start + 1)
    // No citation has the number 0, so list[0] can stay.
    const references =
      MARKER.test(inner) && inner !== '0' ? referencesIn(inner).filter(keeps) : null
    // What stood before a dropped marker stays held: with what follows, it may form another.
    if (references?.length === 0) {
      held = held.slice(0, start)
      return
    }
    output.push(...(references ? [held.slice(0, start), ...references] : [held + bracket]))
    held = ''
  }

  return {
    push(text) {
      const output: (string | Reference)[] = []
      for (const character of text) {
        if (OPENING.test(character) || (held && MAY_BE_IN_MARKER.test(character))) {
          if (held.length < MAX_HELD) held += character
        } else if (held && CLOSING.test(character)) close(character, output)
        else {
          output.push(held + character)
          held = ''
        }
      }
      return joinTexts(output)
    },

    flush() {
      // An answer that is cut off may end in half a marker.
      const rest = /\d|s$/i.test(held) ? '' : held
      held = ''
      return rest
    },
  }
}

function referencesIn(marker: string): Reference[] {
  return [...marker.matchAll(REFERENCE)].map(([, source = '', from, to]) => ({
    label: `S${source}`,
    from: from === undefined ? undefined : Number(from),
    to: to === undefined ? undefined : Number(to),
  }))
}

function joinTexts(pieces: (string | Reference)[]): (string | Reference)[] {
  const joined: (string | Reference)[] = []
  for (const piece of pieces) {
    const last = joined.at(-1)
    if (typeof piece === 'string' && typeof last === 'string')
      joined[joined.length - 1] = last + piece
    else joined.push(piece)
  }
  return joined
}

/** For text that goes to the model, where an old or planted marker would be copied. */
export function withoutMarkers(text: string): string {
  return text.replace(/\[(S[\d.]+|\d{1,3})\]/gi, '')
}
