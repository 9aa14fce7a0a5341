import type { Hints } from "../plan/hints.js";
import { quote } from "../text/typescript.js";
import type { ModuleScope } from "../types/module-scope.js";

/** The fields of a parser's tables that bring in the hints for its messages, and what those read. */
export function hintFields({ closers, quotes, skipsAfterMark, hasOwnWords }: Hints, scope: ModuleScope): string[] {
  const hints = [
    ...(closers ? ["rankExpected"] : []),
    ...(quotes.length > 0 ? ["findOpenQuote"] : []),
    ...(skipsAfterMark ? ["findOpenSkip"] : []),
    ...(hasOwnWords ? ["showWholeWord"] : []),
  ];
  const field = (name: string, items: readonly string[]): string[] =>
    items.length > 0 ? [`${name}: [${items.join(", ")}]`] : [];
  return [
    ...field(
      "hints",
      hints.map((name) => scope.local(name)),
    ),
    ...field("closers", closers?.map(quote) ?? []),
    ...field("quotes", quotes.map(quote)),
  ];
}
