import type { TextOutline } from "./outline.js";

/** The text between two tokens, taken apart. Each kind of comment is empty if there is none. */
export interface GapParts {
  /** Its first line break, if it has one outside comments. */
  readonly lineBreak: string;
  /** The first gap of a text begins a line too. */
  readonly beginsLine: boolean;
  /** The comments on the line of the token before it, with the blanks before them. */
  readonly trailing: string;
  /** The lines that hold comments which a blank line sets apart from the next token, and the blank lines among them. */
  readonly detached: string;
  /** The comment lines directly above the next token, and the comments before it on its own line. */
  readonly above: string;
  readonly leading: string;
  readonly blankLines: number;
  /** The white space directly before the next token, or before `leading`. */
  readonly space: string;
}

/** From the offset of a comment in a gap to its end. */
export type CommentReader = (gap: string) => (at: number) => number;

export function hasLineBreak(text: string): boolean {
  return text.includes("\n") || text.includes("\r");
}

/** Finds the comments in the gaps of a text. */
export class TextGaps {
  readonly outline: TextOutline;
  readonly #readComments: CommentReader;
  readonly #known = new Map<number, GapParts>();

  constructor(outline: TextOutline, readComments: CommentReader) {
    this.outline = outline;
    this.#readComments = readComments;
  }

  hasComment(gap: number): boolean {
    return /\S/.test(this.outline.gap(gap));
  }

  /** Whether the token after the gap is the first on its line. */
  beginsLine(gap: number): boolean {
    return this.hasComment(gap) ? this.at(gap).beginsLine : gap === 0 || hasLineBreak(this.outline.gap(gap));
  }

  endsLine(gap: number): boolean {
    return gap === this.outline.count || (gap > 0 && this.beginsLine(gap));
  }

  /** Whether the last comment in `text` would take in what came after it on its line. */
  runsToLineEnd(text: string): boolean {
    const last = this.#scan(`${text} x`).comments.findIndex(([start, end]) => start < text.length && end > text.length);
    return last >= 0;
  }

  at(gap: number): GapParts {
    const parts = this.#known.get(gap) ?? this.#split(gap);
    this.#known.set(gap, parts);
    return parts;
  }

  /** The comments and the line breaks between them, each as its start and its end. */
  #scan(text: string): Record<"comments" | "breaks", [start: number, end: number][]> {
    const [comments, breaks]: [[number, number][], [number, number][]] = [[], []];
    const read = /\S/.test(text) ? this.#readComments(text) : undefined;
    const next = /\r\n?|\n|\S/g;
    for (let found = next.exec(text); found; found = next.exec(text)) {
      const start = found.index;
      if (hasLineBreak(found[0])) {
        breaks.push([start, next.lastIndex]);
        continue;
      }
      let end = read?.(start) ?? start;
      if (end <= start) end = start + (/^.*/.exec(text.slice(start))?.[0].length || 1);
      next.lastIndex = start + text.slice(start, end).trimEnd().length;
      comments.push([start, next.lastIndex]);
    }
    return { comments, breaks };
  }

  #split(gap: number): GapParts {
    const text = this.outline.gap(gap);
    const { breaks } = this.#scan(text);
    const lineBreak = breaks[0] ? text.slice(...breaks[0]) : "";
    if (gap === 0) breaks.unshift([0, 0]);
    const trailing = text.slice(0, breaks[0]?.[0]).trimEnd();
    if (breaks.length === 0)
      return {
        lineBreak,
        beginsLine: false,
        trailing,
        detached: "",
        above: "",
        leading: "",
        blankLines: 0,
        space: text.slice(trailing.length),
      };

    const lines = breaks.map(([, start], index) => text.slice(start, breaks[index + 1]?.[1]));
    const isLast = gap === this.outline.count;
    const own = isLast && /\S/.test(lines.at(-1) ?? "") ? "" : (lines.pop() ?? "");
    let aboveFrom = lines.length;
    while (!isLast && /\S/.test(lines[aboveFrom - 1] ?? "")) aboveFrom--;
    const middle = lines.slice(0, aboveFrom).join("");
    const hasDetached = /\S/.test(middle);
    return {
      lineBreak,
      beginsLine: true,
      trailing,
      detached: hasDetached ? middle : "",
      above: lines.slice(aboveFrom).join(""),
      leading: own.trimStart(),
      blankLines: hasDetached ? Number(!isLast) : aboveFrom,
      space: own.slice(0, own.length - own.trimStart().length),
    };
  }
}
