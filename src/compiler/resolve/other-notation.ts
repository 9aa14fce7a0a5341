import type { Alternative, Definition, Element, Primary, Suffix } from "../syntax/descant.js";
import type { Module } from "../syntax/load.js";
import { spanIn } from "../syntax/read.js";
import { choicesIn, primariesIn } from "../syntax/walk.js";
import type { Report } from "../text/diagnostic.js";
import { excerpt, textOf } from "../text/source.js";
import { mentionsIn } from "../text/typescript.js";
import { habitInClass, habitInLiteral, type Habit } from "./habits-in-terminals.js";
import { solePrimary } from "./site.js";

type Suffixed = Extract<Element, { kind: "Suffixed" }>;

interface Written {
  readonly span: { start: number; end: number };
}

/** The rule or `%skip` that is being read. */
interface Reading {
  readonly module: Module;
  readonly definition: Definition | undefined;
  readonly rules: ReadonlyMap<string, Definition>;
  readonly report: (at: Written, habit: Habit) => void;
}

/**
 * Reports habits from pyparsing, regexes and EBNF that are valid here but mean something else. Spacing is often all
 * that tells them apart, so this reads the syntax tree.
 */
export function reportOtherNotation(module: Module, report: Report): void {
  const { file, declarations } = module;
  const rules = new Map(declarations.flatMap((each) => (each.kind === "Definition" ? [[each.name.text, each]] : [])));
  for (const declaration of declarations) {
    if (declaration.kind !== "Definition" && declaration.kind !== "Skip") continue;
    const [definition, body] =
      declaration.kind === "Skip" ? [undefined, declaration.expression] : [declaration, declaration.body];
    const reading: Reading = {
      module,
      definition,
      rules,
      report: (at, [message, fix]) => report("other-notation", spanIn(file, at), message, fix),
    };
    for (const alternative of [body, ...primariesIn(body).flatMap(choicesIn)].flatMap((each) => each.alternatives)) {
      for (const check of CHECKS) check(alternative, reading);
    }
  }
}

const CHECKS: readonly ((alternative: Alternative, reading: Reading) => void)[] = [
  plusAsSequence,
  ampersandAsOperator,
  stackedSuffixes,
  dots,
  callAsName,
  tildeAsNegation,
  terminals,
  tagAsCharacter,
  tildeAsComplement,
  blockAsObject,
];

/** An element without the names and prefixes before it. */
function coreOf(element: Element | undefined): Suffixed | undefined {
  if (!element || element.kind === "Condition") return undefined;
  return element.kind === "Suffixed" ? element : coreOf(element.body);
}

function plainPrimary(element: Element | undefined): Primary | undefined {
  return element?.kind === "Suffixed" && element.suffixes.length === 0 ? element.body : undefined;
}

function touches(first: Written | undefined, second: Written | undefined): boolean {
  return !!first && first.span.end === second?.span.start;
}

function sourceOf(node: Written, { module }: Reading): string {
  return textOf(spanIn(module.file, node));
}

function isOperator(suffix: Suffix | undefined, operators: string): suffix is Suffix {
  return suffix?.kind === "Operator" && operators.includes(suffix.operator);
}

function plusAsSequence({ elements }: Alternative, reading: Reading): void {
  const cores = elements.map(coreOf);
  // `a+b` reads as a sum only if nothing in the sequence says otherwise, as `[a-z]+[0-9]` or `a+b+` does.
  const isTightSum = cores.every((core, index) =>
    index === cores.length - 1
      ? !isOperator(core?.suffixes.at(-1), "+")
      : core?.body.kind !== "Class" && isOperator(core?.suffixes.at(-1), "+") && touches(core, elements[index + 1]),
  );
  for (const core of cores.slice(0, -1)) {
    const plus = core?.suffixes.at(-1);
    if (!core || !isOperator(plus, "+")) continue;
    if (!isTightSum && touches(core.suffixes.at(-2) ?? core.body, plus)) continue;
    // Whoever joins with `+` also negates with `~`.
    for (const each of elements) if (each.kind === "Prefix" && each.operator === "~") reportTilde(each, reading);
    // The fix is the same for each, so one warning serves the sequence.
    return reading.report(plus, [
      "`+` repeats what is before it, and does not join a sequence as in pyparsing",
      "write `a b` for a sequence, or `a+ b` to repeat",
    ]);
  }
}

function ampersandAsOperator({ elements }: Alternative, { report }: Reading): void {
  for (const [index, element] of elements.entries()) {
    if (index === 0 || element.kind !== "Prefix" || element.operator !== "&") continue;
    const isSpacedAfter = element.body.span.start > element.span.start + 1;
    const isDoubled = element.body.kind === "Prefix" && element.body.operator === "&";
    if (!isSpacedAfter && !isDoubled && !touches(elements[index - 1], element)) continue;
    return report(element, [
      "`&` looks ahead, and does not mean any order as in pyparsing",
      "write `@anyOrder(a b)`, or `a &b` to look ahead",
    ]);
  }
}

function stackedSuffixes({ elements }: Alternative, reading: Reading): void {
  for (const core of elements.map(coreOf)) {
    const [first, second] = core?.suffixes ?? [];
    if (!core || !first || !touches(first, second)) continue;
    // After an exact count, as in `[0-9]{2}?`, a second suffix has only one reading.
    if (first.kind === "Count" || (first.kind === "Bounds" && !first.comma)) continue;
    const body = excerpt(spanIn(reading.module.file, core.body));
    const once = body + sourceOf(first, reading);
    if (isOperator(second, "?")) {
      const lazy = isOperator(first, "?") ? `\`(!end ${body})?\`` : `\`(!end ${body})${sourceOf(first, reading)}\``;
      reading.report(second, [
        "this `?` makes the repetition optional, not lazy as in a regex",
        `write ${lazy} or \`@skipTo(end)\` to stop at \`end\`, or \`(${once})?\``,
      ]);
    } else if (isOperator(second, "+")) {
      reading.report(second, [
        "this `+` repeats the repetition, and does not make it possessive as in a regex",
        `write \`${once}\`, which gives nothing back, or \`(${once})+\``,
      ]);
    }
  }
}

function dots({ elements }: Alternative, reading: Reading): void {
  const isDot = (index: number): boolean => coreOf(elements[index])?.body.kind === "Any";
  for (const [index, element] of elements.entries()) {
    const spread = plainPrimary(element);
    if (index > 0 && spread?.kind === "Spread" && spread.target.span.start > spread.span.start + "...".length) {
      const target = sourceOf(spread.target, reading);
      reading.report(element, [
        "`...` spreads a rule, and does not skip ahead as in pyparsing",
        `write \`@skipTo(${target}) ${target}\` to skip, or \`...${target}\` to spread`,
      ]);
    }
    if (!isDot(index) || isDot(index - 1) || !plainPrimary(element)) continue;
    let end = index + 1;
    while (isDot(end) && plainPrimary(elements[end - 1]) && touches(elements[end - 1], elements[end])) end++;
    if (end === index + 1) continue;
    const [from, to] = [coreOf(elements[index - 1]), coreOf(elements[end])].map((core) =>
      core?.body.kind === "Literal" ? /^["'](\\.+|.)["']$/u.exec(core.body.text)?.[1] : undefined,
    );
    if (from && to && from < to && plainPrimary(elements[end - 1]) && isSpacedEvenly(elements, index, end)) {
      reading.report(element, ["each `.` is any character, so this is not a range", `write \`[${from}-${to}]\``]);
    } else if (end === index + 3) {
      reading.report(element, [
        "`...` is any three characters, and does not skip ahead as in pyparsing",
        "write `@skipTo(b) b` to skip to `b`, or `.{3}`",
      ]);
    }
  }
}

/** Whether the elements from `start` up to `end` touch both of their neighbours, or neither. */
function isSpacedEvenly(elements: readonly Element[], start: number, end: number): boolean {
  return touches(elements[start - 1], elements[start]) === touches(elements[end - 1], elements[end]);
}

function callAsName({ elements }: Alternative, { report }: Reading): void {
  for (const [index, element] of elements.entries()) {
    const primary = coreOf(element)?.body;
    if (primary?.kind !== "Parentheses" || !touches(elements[index - 1], primary)) continue;
    const inside = solePrimary(primary.body);
    const [, name, star] = (inside?.kind === "Literal" && /^["']([a-z_]\w*)(\*?)["']$/i.exec(inside.text)) || [];
    if (!name || !plainPrimary(element)) continue;
    report(primary, [
      `this matches the text \`${name}${star}\`, and does not name a result as in pyparsing`,
      `write \`${name}${star && "[]"}:\` before the expression`,
    ]);
  }
}

function reportTilde(element: Element, reading: Reading): void {
  const dropped = excerpt(spanIn(reading.module.file, coreOf(element)?.body ?? element));
  reading.report(element, ["`~` matches and drops, and does not negate as in pyparsing", `write \`!${dropped}\``]);
}

/** `~a` drops what `a` matched. Only a few shapes show that negation was meant. */
function tildeAsNegation({ elements }: Alternative, reading: Reading): void {
  const droppedFirst = ([first, second]: readonly Element[]): Primary | undefined =>
    second && first?.kind === "Prefix" && first.operator === "~" ? plainPrimary(first.body) : undefined;

  // `~keyword word`, where `keyword` is a list of them.
  const dropped = droppedFirst(elements);
  if (elements[0] && dropped?.kind === "Call" && /^(?:any_?)?(?:keyword|reserved)/i.test(dropped.name.text)) {
    const isParameter = reading.definition?.parameters.some(({ text }) => text === dropped.name.text);
    const alternatives = reading.rules.get(dropped.name.text)?.body.alternatives ?? [];
    if (!isParameter && alternatives.length > 1) reportTilde(elements[0], reading);
  }

  // `(~end item)* end`, unless `end` may be a separator.
  for (const [index, core] of elements.map(coreOf).entries()) {
    const [inside, other] = core?.body.kind === "Parentheses" ? core.body.body.alternatives : [];
    const [first, second] = inside?.elements ?? [];
    const stop = inside && !other && isOperator(core?.suffixes[0], "*+") ? droppedFirst(inside.elements) : undefined;
    const next = coreOf(elements[index + 1]);
    if (!first || !stop || !next || sourceOf(next, reading) !== sourceOf(stop, reading)) continue;
    const isWord = stop.kind === "Literal" && /\w/.test(stop.text);
    if (isWord || plainPrimary(second)?.kind === "Any" || index + 2 === elements.length) reportTilde(first, reading);
  }
}

function terminals({ elements }: Alternative, { rules, definition, report }: Reading): void {
  const isRule = (name: string): boolean => rules.has(name) && name !== definition?.name.text;
  for (const [index, core] of elements.map(coreOf).entries()) {
    const primary = core?.body;
    const previous = coreOf(elements[index - 1]);
    const after = touches(previous, primary) ? previous?.body.kind : undefined;
    const habit =
      primary?.kind === "Class"
        ? habitInClass(primary.text.slice(1, -1), after, isRule)
        : primary?.kind === "Literal" && habitInLiteral(primary.text.slice(1, -1));
    if (primary && habit) report(primary, habit);
  }
}

function tagAsCharacter({ ending }: Alternative, { report }: Reading): void {
  if (ending?.kind !== "Tag" || !/^x(?:[\dA-F]{2,6}|[9AD])$/.test(ending.name.text)) return;
  report(ending, ["this is a tag, not a character as in W3C's EBNF", `write \`"\\u{${ending.name.text.slice(1)}}"\``]);
}

/** ANTLR's `'"' ~["]* '"'` and `"#" ~[\r\n]*`. */
function tildeAsComplement({ elements }: Alternative, { report }: Reading): void {
  const literalAt = (index: number): string | undefined => {
    const primary = coreOf(elements[index])?.body;
    return primary?.kind === "Literal" ? primary.text.slice(1, -1) : undefined;
  };
  for (const [index, element] of elements.entries()) {
    const core = element.kind === "Prefix" && element.operator === "~" ? coreOf(element) : undefined;
    if (core?.body.kind !== "Class" || !isOperator(core.suffixes[0], "*+")) continue;
    const members = core.body.text.slice(1, -1);
    const isComment = /^(?:\\[rn])+$/.test(members) && ["#", "//", "--"].includes(literalAt(index - 1) ?? "");
    if (!isComment && members !== literalAt(index + 1)) continue;
    report(element, ["`~` matches and drops, and does not invert a class as in ANTLR", `write \`[^${members}]\``]);
  }
}

function blockAsObject({ ending }: Alternative, reading: Reading): void {
  if (ending?.kind !== "Statements") return;
  const code = sourceOf(ending.code, reading);
  if (!/^\{\s*(?:[\w$]+\s*[:,}]|"\w*"\s*:|\.\.\.)/.test(code)) return;
  if (["return", "break", "continue", "debugger"].some((word) => mentionsIn(code).has(word))) return;
  reading.report(ending.code, [
    "these braces hold statements, which return nothing, and make no object",
    "put them in parentheses: `=> ({ … })`",
  ]);
}
