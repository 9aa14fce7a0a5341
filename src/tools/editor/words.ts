import type { LoadedEditor, ParseOptions } from "../../node/load-parser.js";

export interface Word {
  readonly label: string;
  readonly kind: "keyword" | "literal" | "rule";
  /** It replaces the text from here to the cursor. */
  readonly start: number;
}

/** The completions at `offset` where no program supplies names: a token is offered the texts that it has elsewhere. */
export function wordsToOffer(parser: LoadedEditor, text: string, offset: number, options: ParseOptions): Word[] {
  const offers = parser.complete(text, offset, options);
  const words: Word[] = offers.flatMap(({ kind, text: label, start }) => (label?.trim() ? { label, kind, start } : []));
  const startsOf = (own: string | undefined): number[] =>
    offers.filter(({ kind, rule }) => kind === "rule" && rule && rule === own).map(({ start }) => start);
  parser.walk(parser.parseTree(text, options), {
    enter({ kind, rule, start: at, end }) {
      for (const start of kind === "token" ? startsOf(rule) : []) {
        const label = text.slice(at, end);
        if (at !== start && /^[\p{L}_]\S*$/u.test(label) && label.startsWith(text.slice(start, offset)))
          words.push({ label, kind: "rule", start });
      }
    },
  });
  // What is being typed comes before what could follow it.
  return [...new Map(words.sort((a, b) => b.start - a.start).map((each) => [each.label, each])).values()];
}
