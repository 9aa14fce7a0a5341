import { SEVERITIES, type Code } from "../../compiler/text/diagnostic.js";
import { walk } from "../../compiler/syntax/tolerant.js";
import { partsOf, type Item } from "../syntax/tree.js";
import type { GrammarView } from "./view.js";

/** A diagnostic, by offsets. */
export interface Marked {
  readonly start: number;
  readonly end: number;
  readonly code: string;
  /** It ends in the `fix`. */
  readonly message: string;
}

export interface Change {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface QuickFix {
  readonly title: string;
  readonly changes: readonly Change[];
}

interface Place extends Marked {
  readonly view: GrammarView;
  /** The text that is marked. */
  readonly marked: string;
  readonly declaration: Item | undefined;
}

const insert = (at: number, text: string): Change => ({ start: at, end: at, text });

/** Replaces the first match of `pattern` that begins in the marked text. */
function replacing({ view, start, end }: Place, pattern: RegExp | string, text: string): Change[] {
  const ahead = view.file.text.slice(start, end + 200);
  const found = typeof pattern === "string" ? { 0: pattern, index: ahead.indexOf(pattern) } : pattern.exec(ahead);
  return found && found.index >= 0
    ? [{ start: start + found.index, end: start + found.index + found[0].length, text }]
    : [];
}

function respelt(place: Place, word: string): Change[] {
  const wrong = /^[^`']*[`']([^`']+)[`']/.exec(place.message)?.[1] ?? "";
  const at = place.marked.lastIndexOf(wrong);
  const [start, end] = at < 0 ? [place.start, place.end] : [place.start + at, place.start + at + wrong.length];
  return [{ start, end, text: word }];
}

function beforeRule({ declaration }: Place, annotation: string): Change[] {
  const name =
    declaration?.rule === "definition" ? partsOf(declaration).find((each) => each.name === "name") : undefined;
  return name ? [insert(name.start, `${annotation} `)] : [];
}

/** The rule with the comments directly above it, and its line break. */
function withoutRule({ view, declaration }: Place): Change[] {
  if (!declaration) return [];
  const { text } = view.file;
  const above =
    /(?<=^|\n)(?:[ \t]*\/\/.*\n)*[ \t]*$/.exec(
      text.slice(Math.max(declaration.start - 2000, 0), declaration.start),
    )?.[0] ?? "";
  const after = /^[ \t]*(?:\/\/.*)?\n?/.exec(text.slice(declaration.end))?.[0] ?? "";
  return [{ start: declaration.start - above.length, end: declaration.end + after.length, text: "" }];
}

/** Moves the marked alternative before the one that begins as `excerpt` does. */
function movedBefore({ view, declaration, start }: Place, excerpt: string): Change[] {
  const textOf = (item: Item): string => view.file.text.slice(item.start, item.end);
  const changes: Change[] = [];
  if (declaration?.kind !== "rule") return changes;
  walk(declaration, {
    enter(choice) {
      const alternatives = partsOf(choice).filter(({ rule }) => rule === "alternative");
      const index = alternatives.findIndex((each) => each.start === start);
      const [previous, own] = [alternatives[index - 1], alternatives[index]];
      const other = alternatives.slice(0, Math.max(index, 0)).find((each) =>
        textOf(each)
          .replace(/\s*\n\s*/g, " ")
          .startsWith(excerpt.replace(/…$/, "")),
      );
      if (!own || !previous || !other || changes.length > 0) return;
      const separator = view.file.text.slice(previous.end, own.start);
      changes.push(insert(other.start, textOf(own) + separator), { start: previous.end, end: own.end, text: "" });
    },
  });
  return changes;
}

type Recipe = readonly [
  fix: RegExp,
  title: (found: string) => string,
  changes: (place: Place, found: string) => Change[],
];

/** The advice that can be followed without asking. `found` is what the pattern's group matched. */
const RECIPES: readonly Recipe[] = [
  [/[Dd]id you mean [`']([^`']+)[`']\?/, (word) => `Change to ${word}`, respelt],
  [/add a `;`/, () => "Add ;", ({ start }) => [insert(start, " ;")]],
  [
    /; define it, or/,
    () => "Define the rule",
    ({ declaration, marked }) =>
      declaration && !/[.<]/.test(marked) ? [insert(declaration.end, `\n${marked} = "${marked}" ;`)] : [],
  ],
  [
    /or write `("[^`]+")` for the text itself/,
    (literal) => `Change to ${literal}`,
    ({ start, end }, text) => [{ start, end, text }],
  ],
  [/write `@override` to replace it/, () => "Add @override", (place) => beforeRule(place, "@override")],
  [
    /remove `@override`/,
    () => "Remove @override",
    (place) => (place.declaration ? replacing({ ...place, ...place.declaration }, /@override\s*/, "") : []),
  ],
  [
    /; write `([\w$]+)\[\]:` to collect/,
    (name) => `Collect all matches in ${name}[]`,
    (place, name) => replacing(place, name, `${name}[]`),
  ],
  [/put a name such as `([^`]+)` before it/, (name) => `Name it ${name}`, ({ start }, name) => [insert(start, name)]],
  [/or `~` to drop it/, () => "Drop it with ~", ({ start }) => [insert(start, "~")]],
  [/; remove the `~`/, () => "Remove the ~", (place) => replacing(place, "~", "")],
  [/or `@token` before the rule/, () => "Make the rule a token", (place) => beforeRule(place, "@token")],
  [/put `(@skip\(\[ \\t\]\))` before this rule/, (skip) => `Add ${skip}`, beforeRule],
  [/or `(@skip\(none\))` before this rule/, (skip) => `Add ${skip}`, beforeRule],
  [/; put it before (?:`` |`)(.+?)(?: ``|`), or use/, (other) => `Move it before ${other}`, movedBefore],
  [/^no entry rule reaches .* or remove it$/, () => "Remove the rule", withoutRule],
  [
    /put it in parentheses: `=> (.+)`$/,
    (code) => `Change to ${code}`,
    ({ view, start, end }, text) => [{ start: view.tokenAt(start)?.start ?? start, end, text }],
  ],
  [/write `(window\.\w+)`$/, (code) => `Change to ${code}`, ({ start, end }, text) => [{ start, end, text }]],
  [/^a slash begins a regex/, () => "Change to |", (place) => replacing(place, "/", "|")],
  [/^a comma does not join/, () => "Remove the comma", (place) => replacing(place, /,/, "")],
  [/^an action does not begin with/, () => "Change to =>", (place) => replacing(place, "->", "=>")],
  [/^an action begins with/, () => "Add =>", ({ start }) => [insert(start, "=> ")]],
  [/^a rule is defined with/, () => "Change to =", (place) => replacing(place, /<-|->|:=|←|→|:/, "=")],
  [/^this does not begin a comment/, () => "Change to //", (place) => replacing(place, /^(?:#|--)/, "//")],
  [/^this is a no-break/, () => "Change to a space", ({ start }) => [{ start, end: start + 1, text: " " }]],
  [/^`\+` repeats what is before it/, () => "Remove the +", (place) => replacing(place, /\+\s*/, "")],
];

/** The changes that follow a diagnostic's advice, the likeliest first. */
export function quickFixesFor(view: GrammarView, diagnostic: Marked): QuickFix[] {
  const { start, end, code, message } = diagnostic;
  const declaration = view
    .declarations()
    .find((each) => each.kind === "rule" && each.start <= start && start <= each.end);
  const place = { ...diagnostic, view, declaration, marked: view.file.text.slice(start, end) };
  const fixes = RECIPES.flatMap(([pattern, title, changes]) => {
    const found = pattern.exec(message);
    return found ? [{ title: title(found[1] ?? ""), changes: changes(place, found[1] ?? "") }] : [];
  });
  if (SEVERITIES[code as Code] === "warning")
    fixes.push({ title: `Allow ${code} in this rule`, changes: beforeRule(place, `@allow(${code})`) });
  return fixes.filter(({ changes }) => changes.length > 0);
}
