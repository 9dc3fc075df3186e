const WARNINGS = {
  comments: 'its comments are left out',
  changes: 'it has tracked changes, which are read as if they were accepted',
  hidden: 'its hidden text is left out',
  struck: 'its struck-out text is left out',
  unfilled: 'it has fields that are not filled in, whose prompts are left out',
  symbol: 'it has symbols that cannot be read, which are left out',
  chart: 'its charts are left out',
  diagram: 'its SmartArt diagrams are left out',
  object: 'the files and objects embedded in it are left out',
  format: 'its pictures in formats that browsers do not show, such as EMF and WMF, are left out',
  cropped: 'its cropped pictures are left out, since the parts that were cut off would show',
  frame: 'what it shows in frames is left out',
  media: 'its videos and sound are left out',
  scripted: 'scripts seem to build its content, and what they would add is left out',
}

/** The kinds of content that a file has and its document lacks. */
export type LeftOut = Set<keyof typeof WARNINGS>

export function warningsOf(leftOut: LeftOut): string[] {
  return [...leftOut].map((kind) => WARNINGS[kind])
}
