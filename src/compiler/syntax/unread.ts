import type { Code, Problem } from "../text/diagnostic.js";
import { textOf, type Span } from "../text/source.js";

// A declaration that cannot be read is left out of the grammar. What is wrong only for lack of it is not reported.

const ON_SKIPPING: readonly Code[] = ["skipped-token", "split-token", "never-matches", "shadowed-alternative"];

const ON_RESULTS: readonly Code[] = [
  "type",
  "dropped-value",
  "empty-name",
  "name-clash",
  "bad-dict",
  "bad-combine",
  "bad-ungroup",
  "not-printable",
];

/** The diagnostics that each directive has a bearing on. One that is not listed may have any of the above. */
const BEARINGS = new Map<string, readonly Code[]>([
  ["%test", []],
  ["%start", ["unused-rule", "bad-directive"]],
  ["%code", ["type"]],
  ["%context", ["type"]],
  ["%import", ["undefined-rule", "bad-override", "unused-rule", "type"]],
]);

/** All that may be the name of a rule in the text that was not read. */
export function wordsIn(unread: readonly Span[]): Set<string> {
  return new Set(unread.flatMap((span) => textOf(span).match(/[\p{ID_Continue}$]+/gu) ?? []));
}

export function withoutConsequences(problems: readonly Problem[], unread: readonly Span[]): readonly Problem[] {
  if (unread.length === 0) return problems;
  const words = wordsIn(unread);
  const directives = unread.flatMap((span) => textOf(span).match(/(?<=^|[\n;] *)%\w+/g) ?? []);
  const doubtful = new Set(directives.flatMap((name) => BEARINGS.get(name) ?? [...ON_SKIPPING, ...ON_RESULTS]));
  const isAboutUnreadRule = ({ code, span }: Problem): boolean =>
    (code === "undefined-rule" || code === "bad-override") &&
    words.has(/([^.<]*)(?:<|$)/.exec(textOf(span))?.[1]?.trim() ?? "");
  return problems.filter((each) => !doubtful.has(each.code) && !isAboutUnreadRule(each));
}
