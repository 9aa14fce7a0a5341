import { basename } from "node:path";
import { reachable } from "../../compiler/model/graph.js";
import { ImportError, lineComments, NEVER_MATCHES, todoComment, type Conversion, type Todo } from "../conversion.js";
import { literal, NO_MATCH, unusedName } from "../notation.js";
import { commentsOf, type Comment } from "./comments.js";
import { Effects } from "./effects.js";
import { endlessRules } from "./endless.js";
import { RuleWriter, type GrammarFacts } from "./expressions.js";
import { Initialisers, type Paths } from "./initialisers.js";
import { obstaclesIn } from "./obstacles.js";
import { callsIn, descendantsOf, readPeggy, type ast } from "./read.js";
import { Script, type Block } from "./script.js";
import { Strings } from "./strings.js";
import { splitsPairs } from "./terminals.js";

function blocksIn(rule: ast.Rule, { blocks }: Script): Block[] {
  const { start, end } = rule.location;
  return [...blocks.values()].filter(
    ({ owner: { codeLocation } }) => codeLocation.start.offset >= start.offset && codeLocation.end.offset <= end.offset,
  );
}

/** The rules whose value someone can see. The others are written without the arrays that Peggy builds for nothing. */
function rulesWithValues(starts: readonly string[], facts: GrammarFacts): Set<string> {
  const { rules } = facts;
  const used = reachable(starts, (name) => callsIn(rules.get(name)?.expression));
  const valuesUsed = (name: string, isWanted: boolean): Iterable<string> => {
    const rule = rules.get(name);
    if (!rule) return [];
    const writer = new RuleWriter(rule, facts);
    writer.write(rule.expression, isWanted ? "item" : "nothing");
    return writer.valuesUsed;
  };
  const roots = [
    ...starts,
    ...[...rules.keys()].flatMap((name) => (used.has(name) ? [...valuesUsed(name, false)] : [name])),
  ];
  return reachable(roots, (name) => valuesUsed(name, true));
}

interface WrittenRule {
  readonly text: string;
  readonly todos: readonly Todo[];
  readonly usesOrNull: boolean;
}

/** `comments` are those from the end of the rule before to the end of this one. */
function writeRule(rule: ast.Rule, isWanted: boolean, comments: readonly Comment[], facts: GrammarFacts): WrittenRule {
  const { script, effects } = facts;
  const { expression } = rule;
  const body = expression.type === "named" ? expression.expression : expression;
  const alternatives = body.type === "choice" ? body.alternatives : [body];
  const writer = new RuleWriter(rule, facts);
  const pieces = alternatives.map((each) => writer.write(each, isWanted ? "item" : "nothing"));
  const blocks = blocksIn(rule, script);
  const todos = [
    ...writer.todos,
    ...blocks.flatMap(({ declaration }) => obstaclesIn(declaration, declaration, script)),
  ];

  const between = (from: number, to: number): Comment[] => comments.filter(({ start }) => start >= from && start < to);
  const starts = alternatives.map(({ location }) => location.start.offset);
  const above = between(0, alternatives.length > 1 ? (starts[0] ?? 0) : Infinity);
  const lines = pieces.map(({ text }, index) => {
    const after = alternatives.length > 1 ? between(starts[index] ?? 0, starts[index + 1] ?? Infinity) : [];
    return text + after.map((each) => (each.isTrailing ? " " : "\n") + each.text).join("");
  });
  const isEndless = facts.endless.has(rule.name);
  if (isEndless) lines.push(NO_MATCH.text);
  const annotations = [
    expression.type === "named" && expression.name !== "" ? `@label(${literal(expression.name).text}) ` : "",
    writer.fillsArray || blocks.some(({ declaration }) => effects.hasEffects(declaration))
      ? "@effects "
      : blocks.some(({ declaration }) => effects.mayThrow(declaration))
        ? "@throws "
        : "",
  ];
  const head = [
    ...above.map(({ text }) => text),
    isEndless ? `${lineComments(NEVER_MATCHES)}\n` : "",
    ...todos.map((each) => `${todoComment(each)}\n`),
    ...annotations,
  ];
  return { text: `${head.join("")}${rule.name} = ${lines.join(" | ")} ;`, todos, usesOrNull: writer.usesOrNull };
}

/** `starts` are the rules at which a caller may start; by default the first. */
export function convertPeggy(text: string, paths: Paths, starts: readonly string[] = []): Conversion {
  const file = paths.source;
  const grammar = readPeggy(text, file);
  const rules = new Map(grammar.rules.map((rule) => [rule.name, rule]));
  const entries = starts.includes("*") ? [...rules.keys()] : starts.length > 0 ? starts : [...rules.keys()].slice(0, 1);
  const unknown = entries.find((name) => !rules.has(name));
  if (unknown !== undefined) throw new ImportError(`${file} has no rule ${unknown}`, { isSetup: true });

  const script = new Script(grammar, file);
  const effects = new Effects(script);
  const facts: GrammarFacts = {
    file,
    rules,
    script,
    effects,
    strings: new Strings(script, rules),
    initialisers: new Initialisers(script, effects, paths),
    codeUnits: grammar.rules.some(({ expression }) => descendantsOf(expression).some(splitsPairs)),
    endless: endlessRules(grammar.rules),
    orNull: unusedName("orNull", (name) => rules.has(name)),
  };
  const wanted = rulesWithValues(entries, facts);

  const comments = commentsOf(grammar, text);
  const firstCode = [grammar.topLevelInitializer ?? [], grammar.initializer ?? []].flat()[0]?.location.start.offset;
  const opening = comments.filter(({ start }) => start < (grammar.rules[0]?.location.start.offset ?? 0));
  const preface =
    firstCode === undefined
      ? opening.slice(0, 1 + opening.findIndex((each) => each.text.endsWith("\n\n")))
      : opening.filter(({ start }) => start < firstCode);
  const written = grammar.rules.map((rule, index) => {
    const [from, to] = [
      grammar.rules[index - 1]?.location.end.offset ?? 0,
      index + 1 < grammar.rules.length ? rule.location.end.offset : Infinity,
    ];
    const own = comments.filter((each) => each.start >= from && each.start < to && !preface.includes(each));
    return writeRule(rule, wanted.has(rule.name), own, facts);
  });

  const inInitialisers = script.statements.flatMap((each) => obstaclesIn(each, script.initialiser.parent, script));
  const code = facts.initialisers.directives();
  const directives = [
    ...(starts.length > 0 ? [`%start ${starts.includes("*") ? "*" : starts.join(", ")};`] : []),
    "%skip none;",
    ...(facts.codeUnits ? ["%codeUnits;"] : []),
    ...(code.length > 0 || script.blocks.size > 0 ? ["%untyped;"] : []),
    ...inInitialisers.map(todoComment),
    ...code,
  ];
  const paragraphs = [
    lineComments(`Imported from ${basename(file)}.`),
    preface
      .map((each) => each.text)
      .join("")
      .trim(),
    directives.join("\n"),
    ...written.map((each) => each.text),
    written.some(({ usesOrNull }) => usesOrNull)
      ? `/// Like \`e?\`, but \`null\` if it is missing.\n${facts.orNull}<e> = e | @empty => null ;`
      : "",
  ];
  return {
    text: `${paragraphs.filter(Boolean).join("\n\n")}\n`,
    todos: [...inInitialisers, ...written.flatMap(({ todos }) => todos)],
    notes: [],
  };
}
