import type { ParseOptions, ParserState } from "../core/state.js";
import { TextDraft } from "./draft.js";
import type { EditorRule, EditorToken, ExpectedToken } from "./probe.js";
import { repairUpTo } from "./repairing.js";
import type { SyntaxNames } from "./tree.js";

export interface SyntaxCompletion<Names extends SyntaxNames = SyntaxNames> {
  kind: "keyword" | "literal" | "rule";
  /** What to insert, for a keyword or a literal. */
  text?: string;
  /** For a token that the program has to suggest, such as an identifier. */
  rule?: Names["rule"];
  /** As an error would call it. */
  label: string;
  /** It replaces the text from here to the offset. */
  start: number;
  /** What it would be bound to. */
  name?: Names["name"];
  /** The rules around it, outermost first. */
  within: Names["rule"][];
}

function beginsWithTyped({ kind, text, caseless, first }: EditorToken, typed: string): boolean {
  if (typed === "") return true;
  // A sign that has been typed in full needs no completing, whereas a word is shown among the longer ones.
  if (kind === "literal" && text === typed && !/\w$/.test(text)) return false;
  if (kind === "rule") return new RegExp(`^${first ?? "[^]"}`, "u").test(typed) && /^[\w$\x80-\uffff]+$/.test(typed);
  return caseless ? text.toLowerCase().startsWith(typed.toLowerCase()) : text.startsWith(typed);
}

/** The offsets at which a token that is being typed at the end of `text` can have begun, in order. */
function typedStarts(text: string, tokens: readonly EditorToken[]): number[] {
  const word = /[\w$\x80-\uffff]*$/.exec(text.slice(-200))![0].trimStart();
  const starts = new Set([text.length, text.length - word.length]);
  for (const token of tokens) {
    for (
      let length = Math.min(token.text.length, text.length);
      token.kind !== "rule" && length > word.length;
      length--
    ) {
      if (token.text.trim() !== "" && beginsWithTyped(token, text.slice(-length))) starts.add(text.length - length);
    }
  }
  return [...starts].sort((a, b) => a - b);
}

function expectedAfter(draft: TextDraft, head: string, typed: string): ExpectedToken[] {
  const { expected } = draft.probe(head, { expecting: "paths" });
  const known = new Set(expected.map(({ token }) => token));
  const hidden = draft.call.entry.tokens.flatMap((token, index) => {
    if (!token.tested || known.has(index) || !beginsWithTyped(token, typed)) return [];
    const run = draft.probe(head + token.text, { expecting: "paths", watchFrom: head.length });
    return run.expected.filter((each) => each.token === index);
  });
  return [...expected, ...hidden];
}

function completionsFrom(draft: TextDraft, start: number): SyntaxCompletion[] {
  const head = draft.upTo(start);
  const typed = draft.source.slice(start);
  const verdicts = new Map<EditorToken, boolean>();
  /** A lookahead or a condition may refuse it, and a comment or the token before may swallow it. */
  const isTaken = ({ kind, text }: EditorToken): boolean => {
    let reach = 0;
    const { starts, accepted } = draft.probe(
      head + (kind === "rule" ? typed || text : text),
      { watchFrom: head.length },
      (run) => {
        // An `@error` in a later alternative may end the parse further back.
        reach = Math.max(run.furthest, draft.call.state.furthest, ...run.starts);
      },
    );
    return starts.has(head.length) && (kind === "rule" || accepted || reach > head.length);
  };
  const found = new Map<string, SyntaxCompletion>();
  for (const { token: index, name, within } of expectedAfter(draft, head, typed)) {
    const token = draft.call.entry.tokens[index]!;
    const { kind, text, label, rule } = token;
    const key = kind === "rule" ? `${label} ${rule} ${name} ${within[within.length - 1]}` : `${kind} ${text}`;
    if (found.has(key) || !beginsWithTyped(token, typed)) continue;
    if (!verdicts.has(token)) verdicts.set(token, isTaken(token));
    const own = kind === "rule" ? { rule: rule ?? within[within.length - 1] ?? draft.call.entry.rule } : { text };
    if (verdicts.get(token))
      found.set(key, { kind, ...own, label, start, ...(name !== undefined && { name }), within });
  }
  return [...found.values()];
}

export function completeSyntax<Names extends SyntaxNames>(
  state: ParserState,
  entry: EditorRule,
  text: string,
  offset: number,
  options: ParseOptions = {},
): SyntaxCompletion<Names>[] {
  if (typeof text !== "string") throw new TypeError("The text to parse must be a string");
  const before = text.slice(0, Math.max(offset, 0));
  const starts = typedStarts(before, entry.tokens);
  const draft = new TextDraft({ state, entry, options }, before);
  repairUpTo(draft, starts[0]!, false);
  const { earliest } = draft;
  return starts.flatMap((start) =>
    start < earliest ? [] : completionsFrom(draft, start),
  ) as SyntaxCompletion<Names>[];
}
