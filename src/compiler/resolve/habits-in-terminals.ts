import type { Primary } from "../syntax/descant.js";
import { posixClassFix } from "../syntax/hints.js";

/** Something written as another notation would have it. */
export type Habit = readonly [message: string, fix: string];

const BOUNDS = /^ *(\.\.\.|\d+) *(?:, *(\.\.\.|\d+) *)?(?:: *(\S.*))?$/;
const PART_OF_EXPRESSION = /[A-Za-z_][\w.]*|"[^"]+"|'[^']+'|[^ ]/g;

/** `inside` is the text between the brackets. `after` is the kind of expression that touches the opening one. */
export function habitInClass(
  inside: string,
  after: Primary["kind"] | undefined,
  isRule: (name: string) => boolean,
): Habit | undefined {
  const [, least, most, stop] = BOUNDS.exec(inside) ?? [];
  if (least && (inside.includes("...") || (after && most) || (after === "Call" && inside.length === 1))) {
    const repeated = `${stop ? `(!${stop} a)` : "a"}${suffixFor(least, most)}`;
    return ["this is a class of characters, not a repetition as in pyparsing", `write \`${repeated}\``];
  }
  const posix = /^:[a-z]+:$/.test(inside) && posixClassFix(inside);
  if (posix) return ["this is a class of these very characters, not a POSIX class", posix];
  if (/#x[\dA-F]/.test(inside)) {
    const escaped = inside.replace(/#x([\da-fA-F]+)/g, "\\u{$1}");
    return ["`#x` does not begin a character's code as in W3C's EBNF", `write \`[${escaped}]\``];
  }
  if (/^\w(?:-\w)?(?:\|\w(?:-\w)?)+$/.test(inside)) {
    return ["`|` in a class is one of its characters, not a choice", `write \`[${inside.replaceAll("|", "")}]\``];
  }
  if (!isExpression(inside, isRule)) return undefined;
  const body = inside.trim();
  return [
    "this is a class of characters, not an optional part as in EBNF",
    `write \`${/^[\w.]+$/.test(body) ? body : `(${body})`}?\``,
  ];
}

function suffixFor(least: string, most: string | undefined): string {
  const min = least === "..." ? "0" : least;
  const max = most ?? least;
  if (max === "...") return { 0: "*", 1: "+" }[min] ?? `{${min},}`;
  if (min === "0" && max === "1") return "?";
  return min === max ? `{${min}}` : `{${min},${max}}`;
}

/** Whether the inside of a class reads as rules and strings, and hardly as a list of characters. */
function isExpression(inside: string, isRule: (name: string) => boolean): boolean {
  const parts = inside.match(PART_OF_EXPRESSION) ?? [];
  const names = parts.filter((part) => isRule(part) || part.startsWith("std."));
  // `["'"]` and `["\\"]` are lists of characters, if careless ones.
  const strings = parts.filter((part) => /^["'].*[^"'\\].*["']$/.test(part));
  const marks = parts.filter((part) => "|()*+?,{}".includes(part));
  if (names.length + strings.length + marks.length < parts.length) return false;
  const isPadded = inside.startsWith(" ") && inside.endsWith(" ");
  return strings.length > 0 || names.some((name) => isPadded || name.length > 2);
}

/** `inside` is the text between the quotes. */
export function habitInLiteral(inside: string): Habit | undefined {
  const hasShorthand = [...inside.matchAll(/\\./g)].some(([escape]) => /[dswDSW]/.test(escape));
  if (!hasShorthand && !/^\[\^?\w-\w[^\]]*\][*+]$/.test(inside)) return undefined;
  return [
    `a string matches its very text${hasShorthand ? ", and drops a needless backslash" : ""}, so this is not a regex`,
    `write \`/${inside}/\`${hasShorthand ? ", or `\\\\` for a backslash" : ""}`,
  ];
}
