/** A row of a result, a syntax tree or a trace, with the rows under it. All its texts are the user's, and stay text. */
export interface Row {
  /** A field's name, or the name that a node has in its parent. */
  key?: string | undefined;
  text: string;
  /** Decides its colour. */
  kind: string;
  /** Shown faintly after it. */
  note?: string | undefined;
  /** The input that it stands for. */
  range?: Range | undefined;
  children?: Row[];
  /** Overrides the viewer's choice. */
  isOpen?: boolean;
}

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A message to the page is copied by recursion, and a longer list helps nobody. */
export const MOST_ROWS = 30_000;
export const MOST_DEPTH = 300;

export const leftOut = (): Row => ({ text: "… too much to show", kind: "note" });

export function quoted(text: string, limit = 60): string {
  return text.length > limit ? `${JSON.stringify(text.slice(0, limit))}…` : JSON.stringify(text);
}
