import type { ParserState } from "../core/state.js";
import type { TextDraft } from "./draft.js";
import type { EditorToken, ExpectedToken } from "./probe.js";

/** Text that could come next, with whatever white space it needs before it. */
export interface TextContinuation {
  readonly text: string;
  readonly distance: number;
  readonly token?: EditorToken;
  readonly recovery?: ExpectedToken["recovery"];
}

/** The indentations that a line after `text` could have: those of its last lines, and a deeper one. */
export function indentationsAfter(text: string): string[] {
  const lines = text
    .slice(-4000)
    .split(/[\r\n]/)
    .filter((line) => line.trim() !== "");
  const blanks = lines.map((line) => /^[ \t]*/.exec(line)![0]).reverse();
  return [...new Set(["", ...blanks, ...blanks.slice(0, 3).map((each) => `${each} `)])]
    .sort((a, b) => b.length - a.length)
    .slice(-12);
}

/** The literals that would carry on a token that is not finished. */
function literalsExpectedAt({ grammar, failedAt }: ParserState, at: number): string[] {
  const items = grammar.expected.filter((_items, id) => failedAt[id] === at + 1).flat();
  return items.flatMap((item) =>
    typeof item === "string" && /^"(?:[^"\\]|\\.)+"$/.test(item) ? (JSON.parse(item) as string) : [],
  );
}

/** What could follow `head`, with what leads soonest to the end of the text first. */
export function continuationsOf(draft: TextDraft, head: string): TextContinuation[] {
  const { state, entry } = draft.call;
  const found = new Map<string, TextContinuation>();
  const add = (each: TextContinuation): void => {
    if (each.distance < (found.get(each.text)?.distance ?? Infinity)) found.set(each.text, each);
  };
  let inToken: string[] = [];
  const addAfter = (lead: string): boolean => {
    const text = head + lead;
    const { expected, wantsLine } = draft.probe(text, { expecting: "tokens" }, ({ furthest }) => {
      if (lead === "" && furthest === text.length)
        inToken = [...literalsExpectedAt(state, furthest), "0", "a", "00", "0000"];
    });
    for (const { token: index, distance, recovery } of expected) {
      const token = entry.tokens[index]!;
      const needsSpace = token.spaced && /[^\s([{]$/.test(text.slice(-1)) && /^[^\s)\]},;]/.test(token.text);
      if (token.text !== "") add({ text: lead + (needsSpace ? " " : "") + token.text, distance, token, recovery });
    }
    return wantsLine;
  };
  if (addAfter("")) for (const indentation of indentationsAfter(head)) addAfter(`\n${indentation}`);
  if (found.size === 0) for (const text of inToken) add({ text, distance: 1e6 });
  return [...found.values()].sort((a, b) => a.distance - b.distance);
}

/** Steps that bring the end no nearer, after which a condition must be in the way. */
const MOST_IDLE_STEPS = 12;

/** Tokens that make `head` a whole text, at most `most` of them. `isWhole` says whether they were enough. */
export function closingOf(
  draft: TextDraft,
  head: string,
  most: number = Infinity,
): { texts: string[]; isWhole: boolean } {
  const texts: string[] = [];
  let isWhole = draft.probe(head).accepted;
  for (
    let [idle, distance] = [0, Infinity];
    !isWhole && texts.length < most && idle < MOST_IDLE_STEPS && draft.budget > -3e7;
  ) {
    const options = continuationsOf(draft, head);
    // A comment at the end would swallow what is put on its line.
    const next = [...options, ...options.map((each) => ({ ...each, text: `\n${each.text}` }))].find(
      ({ text, token }) => {
        const start = head.length + text.length - (token?.text.length ?? 0);
        const run = draft.probe(head + text, { watchFrom: start });
        isWhole = run.accepted;
        return (
          isWhole || (run.furthest === head.length + text.length && !run.halt && (!token || run.starts.has(start)))
        );
      },
    );
    if (!next) break;
    if (next.distance >= distance) idle++;
    distance = next.distance;
    texts.push(next.text);
    head += next.text;
  }
  return { texts, isWhole };
}
