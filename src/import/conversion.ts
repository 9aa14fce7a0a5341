/** A place in the grammar that is converted. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column?: number;
}

/** Something that the new grammar does not do as the old one did. */
export interface Todo {
  readonly place: Place | undefined;
  readonly message: string;
  /** The code that was left out. */
  readonly quoted?: string | undefined;
}

export interface Conversion {
  /** Not yet formatted. */
  readonly text: string;
  readonly todos: readonly Todo[];
  /** Differences that the caller of the parser can make up for, and no edit of the grammar could. */
  readonly notes: readonly string[];
}

/** The source cannot be converted at all. */
export class ImportError extends Error {
  readonly place: Place | undefined;
  /** The source may be right, but something that is needed to read it is missing. */
  readonly isSetup: boolean;

  constructor(message: string, { place, isSetup = false }: { place?: Place | undefined; isSetup?: boolean } = {}) {
    super(message);
    this.place = place;
    this.isSetup = isSetup;
  }
}

/** For a rule that was given an alternative that fails, because Descant refuses one that could never end. */
export const NEVER_MATCHES = "As in the original, this never matches: it always comes to call itself.";

export function lineComments(text: string): string {
  return text
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .map((line) => `// ${line}`.trimEnd())
    .join("\n");
}

/** It names the file without its folder, so that the grammar is the same on every machine. */
export function todoComment({ place, message, quoted }: Todo): string {
  const where = place ? ` (${place.file.replace(/^.*[\\/]/, "")}:${place.line})` : "";
  return lineComments(`TODO${where}: ${message}${quoted ? `\n${quoted.replace(/^/gm, "  ")}` : ""}`);
}
