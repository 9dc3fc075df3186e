/** Text from files and models must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '')
}

/** One line that is rewritten on a terminal, and a line each time elsewhere. */
export function progressLine(): { show: (text: string) => void; end: () => void } {
  const { isTTY } = process.stderr
  return {
    show: (text) => void process.stderr.write(isTTY ? `\r\x1b[K${text}` : `${text}\n`),
    end() {
      if (isTTY) process.stderr.write('\r\x1b[K')
    },
  }
}
