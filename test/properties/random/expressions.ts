import { bind, call, choice, literal, namesOf, node, repeat, sequence, SKIPS } from "../tree.js";
import { STANDARD_RULES } from "./standard.js";
import { randomAction, randomCondition, stringAction } from "./code.js";
import { NAMES, randomBounds, randomClass, randomLiteral, randomTerminal, solidTerminal } from "./words.js";

// A `site` is where an expression will stand:
//   dice, grammar, skip, depth (how much may still nest), parameters,
//   callees (finished rules), ancestors (names of rules that only guarded recursion may call),
//   visible (names bound so far), used (names taken in this rule), inToken, freshNames.

const deeper = (site, changes = {}) => ({ ...site, depth: site.depth - 1, ...changes });
const seeing = (site, ...earlier) => ({
  ...site,
  visible: [...site.visible, ...earlier.flatMap(namesOf).map(({ name }) => name)],
});

export function newName({ dice, used, freshNames }, pool) {
  const fresh = NAMES[pool].filter((name) => !used.has(name));
  const taken = NAMES[pool].filter((name) => used.has(name));
  const repeats = !freshNames && taken.length > 0 && dice.chance(pool === "list" ? 0.6 : 0.15);
  const name = repeats ? dice.pick(taken) : fresh.length > 0 ? dice.pick(fresh) : `${pool}${used.size}`;
  used.add(name);
  return name;
}

const SILENT = new Set("aligned drop lookahead condition lineStart lineEnd end empty commit error".split(" "));
const TRANSPARENT = new Set("choice longest anyOrder optional repeat bind indented forcing".split(" "));

function canYield(expression, site) {
  const { kind, children, name } = expression;
  const some = (items) => items.some((item) => canYield(item, site));
  const rule = site.callees.find((each) => each.name === name);
  if (kind === "sequence") return some(children.filter((c) => !site.grammar.dropsLiterals || c.kind !== "literal"));
  if (kind === "list" || kind === "recover") return some(children.slice(0, 1));
  if ((kind === "call" || kind === "spread") && rule) {
    return canYield(rule.body, { ...site, callees: site.callees.filter((each) => each !== rule) });
  }
  return TRANSPARENT.has(kind) ? some(children) : !SILENT.has(kind);
}

function yielding(site) {
  const expression = randomExpression(site);
  return canYield(expression, site) ? expression : randomTerminal(site.dice);
}

export function named(site, body = yielding(deeper(site))) {
  const list = site.dice.chance(0.25);
  return bind(newName(site, list ? "list" : "any"), body, list);
}

export function withEnding(site, body, share) {
  const { dice } = site;
  if (!dice.chance(share)) return body;
  return site.grammar.hasCode && dice.chance(0.7)
    ? randomAction(site, body, site.visible)
    : node("tag", [body], { name: dice.pick(["A", "B", "C"]) });
}

export function randomSequence(site, items = []) {
  const { dice } = site;
  const all = [...items];
  for (let left = dice.int(items.length > 0 ? 1 : 2, 3); left > 0; left--) {
    const here = seeing(site, ...all);
    if (all.length > 0 && dice.chance(0.04)) all.push(node("commit"));
    all.push(dice.chance(0.25) ? named(here) : randomExpression(deeper(here)));
    if (site.grammar.hasCode && dice.chance(site.grammar.likesConditions ? 0.3 : 0.04))
      all.push(randomCondition(site, seeing(site, ...all).visible));
  }
  return sequence(...all);
}

export function randomAlternative(site) {
  return withEnding(site, site.dice.chance(0.6) ? randomSequence(site) : randomExpression(site), 0.25);
}

export function randomAlternatives(site) {
  const { dice } = site;
  const prefix = dice.chance(0.35) ? dice.times(1, 2, () => (dice.chance(0.3) ? named : yielding)(deeper(site))) : [];
  const alternatives = dice.times(2, 3, () =>
    prefix.length > 0 && dice.chance(0.8)
      ? withEnding(site, randomSequence(deeper(site), prefix), 0.25)
      : randomAlternative(deeper(site)),
  );
  if (prefix.length > 0 && dice.chance(0.4)) alternatives.push(withEnding(site, sequence(...prefix), 0.25));
  const error = node("error", [], { word: '"no good"' });
  if (dice.chance(0.06)) alternatives.push(dice.pick([error, sequence(randomLiteral(dice), node("commit"), error)]));
  return alternatives;
}

function randomCall(site, kind) {
  const { dice, callees, parameters } = site;
  if (parameters.length > 0 && dice.chance(0.6)) return node(kind, [], { name: dice.pick(parameters) });
  const possible = callees.filter((rule) => kind === "call" || !(rule.isRecursive || site.freshNames));
  if (possible.length === 0) return randomTerminal(dice);
  const rule = dice.pick(possible);
  const inside = { ...site, visible: [], callees: site.depth > 0 ? callees : callees.filter((each) => each !== rule) };
  const args = (rule.parameters ?? []).map(() => yielding({ ...inside, depth: dice.int(0, 1) - (site.depth < 1) }));
  return node(kind, args, { name: rule.name });
}

/** A call back up, after a token and with a way out. */
function recursion({ dice, ancestors }) {
  const inner = call(dice.pick(ancestors));
  const nested = dice.chance(0.7) ? sequence(literal("("), inner, literal(")")) : sequence(solidTerminal(dice), inner);
  return choice(dice.chance(0.3) ? node("group", [nested]) : nested, solidTerminal(dice));
}

/** Its tokens are all strings. */
export function strings(site) {
  const { dice } = site;
  const inner = () => strings(deeper(site));
  if (site.depth <= 0) return randomTerminal(dice);
  return dice.weighted([
    [2, () => randomTerminal(dice)],
    [4, () => sequence(...dice.times(2, 3, inner))],
    [2, () => choice(...dice.times(2, 3, inner))],
    [2, () => node("repeat", [inner()], randomBounds(dice))],
    [1, () => node("optional", [inner()])],
    [site.inToken ? 0 : 1, () => node("drop", [inner()])],
    [0.5, () => node("list", [inner(), solidTerminal(dice)])],
    [1, () => node(dice.pick(["text", "combine"]), [inner()])],
    [0.5, () => node("text", [randomCall(site, "call")])],
    [site.grammar.hasCode ? 1 : 0, () => stringAction(dice, inner())],
  ]);
}

export function entries(site) {
  const { dice } = site;
  const key = dice.chance(0.2) ? choice(literal("__proto__"), literal("constructor")) : solidTerminal(dice);
  const entry = node("group", [sequence(bind("key", key), bind("value", yielding(deeper(site))))]);
  return dice.pick([repeat(entry, 0), repeat(entry, 1), node("list", [entry, literal(",")]), entry]);
}

function anyOrder(site) {
  const { dice } = site;
  const inner = deeper(site, { freshNames: true });
  const element = () => {
    const body = dice.chance(0.5) ? solidTerminal(dice) : yielding(deeper(inner));
    const suffixed = dice.pick([body, node("optional", [body]), node("repeat", [body], randomBounds(dice))]);
    return dice.chance(0.4) ? named(inner, suffixed) : suffixed;
  };
  return node("anyOrder", dice.times(2, 3, element));
}

const OPERATORS = ["+", "-", "*", "++", "!", "<", "<-", ",", "a"];

function operator(site, fixity) {
  const { dice } = site;
  const sign = () => literal(dice.pick(OPERATORS));
  if (fixity === "chain") return sign();
  const isUnary = fixity === "prefix" || fixity === "postfix";
  const body = dice.weighted([
    [10, sign],
    [1, () => literal("b", { keyword: true })],
    [1, () => sequence(sign(), sign())],
    [site.inToken ? 0 : 1, () => node("drop", [sign()])],
    [1, () => named(site, sign())],
    [1.5, () => sequence(sign(), named({ ...site, depth: 1 }), literal(";"))],
    [isUnary ? 0 : 0.7, () => node("empty")],
  ]);
  if (!site.grammar.hasCode || dice.chance(0.7)) return dice.chance(0.25) ? node("tag", [body], { name: "Op" }) : body;
  return randomAction(site, body, [], isUnary ? ["operand"] : ["left", "right"]);
}

export function infix(site) {
  const { dice } = site;
  const level = () => {
    const fixity = dice.pick(["left", "left", "right", "none", "chain", "prefix", "postfix"]);
    const operators = dice.times(1, 2, () => operator(site, fixity));
    return node("level", operators, { fixity });
  };
  const operand = dice.weighted([
    [3, () => solidTerminal(dice)],
    [2, () => recursion(site)],
    [2, () => withEnding(site, randomSequence({ ...site, depth: 1 }, [solidTerminal(dice)]), 0.2)],
    [1, () => randomCall(site, "call")],
  ]);
  return node("infix", [operand, ...dice.times(1, 4, level)]);
}

function skipTo(site) {
  const { dice } = site;
  const ends = [node("end"), ...(SKIPS[site.skip].lines ? [] : [node("lineEnd")])];
  const target = dice.weighted([
    [4, () => solidTerminal(dice)],
    [1, () => choice(solidTerminal(dice), dice.pick(ends))],
    [1, () => sequence(solidTerminal(dice), solidTerminal(dice))],
  ]);
  const over = dice.chance(0.3) ? [node("regex", [], { source: "\\([^)]*\\)", samples: ["(a,b)", "()"] })] : [];
  return sequence(node("skipTo", [target, ...over]), target);
}

function echo(site) {
  const name = newName(site, "string");
  const first = bind(name, randomClass(site.dice, { min: site.dice.pick([0, 1, 1, 1]), max: 2 }));
  const same = node("same", [], { word: name });
  const again = site.dice.pick([same, same, repeat(same, 0), node("group", [same])]);
  return sequence(first, randomExpression(deeper(seeing(site, first))), again);
}

function counted(site) {
  const { dice } = site;
  const count = newName(site, "number");
  const digit = node("class", [], { source: "[0-3]", samples: ["0", "1", "2", "2", "3"] });
  const number = bind(count, node("action", [digit], { code: dice.pick(["Number", "Number", "(+$text - 1)"]) }));
  const body = dice.chance(0.3) ? randomClass(dice, { count }) : node("repeat", [yielding(deeper(site))], { count });
  return sequence(number, body);
}

/** More names than a loop's functions hand back one by one. */
function manyNames(site) {
  const alternative = () =>
    sequence(solidTerminal(site.dice), named({ ...site, freshNames: true }, solidTerminal(site.dice)));
  return repeat(choice(...site.dice.times(5, 7, alternative)), 0);
}

function namedGroups(site) {
  const groups = [newName(site, "any"), newName({ ...site, freshNames: true }, "any")];
  const source = `(?<${groups[0]}>[ab])(?<${groups[1]}>1)?`;
  return node("regex", [], { source, groups, samples: ["a", "b1"] });
}

function block(site) {
  const { dice } = site;
  const head = dice.chance(0.6) ? solidTerminal(dice) : randomSequence(deeper(site), [solidTerminal(dice)]);
  const below = dice.chance(0.5) ? node("indented", [call(dice.pick(site.ancestors))]) : node("indented", [head]);
  const clauses = dice.times(0, 1, () => node("optional", [sequence(node("aligned"), solidTerminal(dice))]));
  const item = dice.chance(0.6) ? node("group", [sequence(head, node("optional", [below]), ...clauses)]) : head;
  return node("indented", [item]);
}

function leaf(site) {
  const { dice } = site;
  return dice.weighted([
    [20, () => randomTerminal(dice)],
    [site.parameters.length > 0 ? 20 : 10, () => randomCall(site, "call")],
    [1.5, () => randomCall(site, "spread")],
    [0.5, () => namedGroups(site)],
    [site.grammar.usesStandard ? 10 : 0, () => call(dice.pick(STANDARD_RULES).name)],
    [0.6, () => node(dice.pick(["empty", "empty", "end", "lineStart", "restOfLine"]))],
    [SKIPS[site.skip].lines ? 0 : 1.5, () => dice.pick([node("lineEnd"), node("lineEnd"), literal("\n")])],
  ]);
}

export function randomExpression(site) {
  const { dice, grammar } = site;
  if (site.depth <= 0) return leaf(site);
  const inner = (changes?) => randomExpression(deeper(site, changes));
  const separator = () => (dice.chance(0.8) ? solidTerminal(dice) : inner({ depth: 1 }));
  const unnamed = () => sequence(...dice.times(1, 2, () => strings({ ...site, depth: 1 })));
  const options = {
    leaf: [10, () => leaf(site)],
    sequence: [5, () => withEnding(site, randomSequence(site), 0.2)],
    choice: [6, () => choice(...randomAlternatives(site))],
    bind: [3, () => named(site)],
    ending: [2, () => withEnding(site, inner(), 1)],
    optional: [4, () => node("optional", [inner()])],
    repeat: [5, () => node("repeat", [inner()], randomBounds(dice))],
    drop: [site.inToken ? 0 : 2, () => node("drop", [inner()])],
    not: [1, () => sequence(node("lookahead", [inner()], { negative: true }), inner())],
    and: [1, () => ((body) => sequence(node("lookahead", [body]), dice.chance(0.7) ? body : inner()))(inner())],
    group: [2, () => node("group", [dice.chance(0.3) ? choice(...randomAlternatives(deeper(site))) : inner()])],
    ungroup: [0.6, () => node("ungroup", [node("group", [repeat(unnamed(), 1)])])],
    dict: [0.8, () => node("dict", [entries(site)], { word: dice.chance(0.4) ? "all" : undefined })],
    text: [1, () => node("text", [inner()])],
    token: [1.2, () => node("token", [inner({ inToken: true })])],
    combine: [1.2, () => node("combine", [strings(site)])],
    located: [1.2, () => node("located", [inner()])],
    list: [2.5, () => node("list", [inner(), separator()], { word: dice.chance(0.3) ? "trailing" : undefined })],
    longest: [1.2, () => node("longest", randomAlternatives(site))],
    anyOrder: [1.2, () => anyOrder(site)],
    infix: [0.7, () => infix(site)],
    indented: [SKIPS[site.skip].lines ? 0.15 : 1.5, () => block(site)],
    skipTo: [0.8, () => skipTo(site)],
    same: [0.7, () => echo(site)],
    count: [grammar.hasCode ? 1 : 0, () => counted(site)],
    recover: [grammar.likesRecovery ? 6 : 0.2, () => node("recover", [inner(), literal(";")])],
    manyNames: [0.2, () => manyNames(site)],
    aligned: [SKIPS[site.skip].lines ? 0.1 : 0.6, () => sequence(inner(), node("aligned"), solidTerminal(dice))],
    forcing: [1.5, () => ((skip) => node("forcing", [inner({ skip })], { skip }))(dice.pick(Object.keys(SKIPS)))],
    recursion: [2, () => recursion(site)],
  };
  // Each grammar favours a few forms, so that rare ones meet each other.
  const forms = Object.values(options);
  const favoured = grammar.favourites.map((index) => index % forms.length);
  return dice.weighted(forms.map(([weight, make], index) => [weight && favoured.includes(index) ? 8 : weight, make]));
}
