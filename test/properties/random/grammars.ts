import { lower } from "../reference/lower.js";
import { shapesOf } from "../reference/shapes.js";
import { SKIPS, call, choice, descendants, literal, node, repeat, sequence } from "../tree.js";
import {
  entries,
  infix,
  named,
  randomAlternative,
  randomAlternatives,
  randomSequence,
  strings,
  withEnding,
} from "./expressions.js";
import { RULE_NAMES, solidTerminal } from "./words.js";
import { STANDARD_RULES } from "./standard.js";

function leftRecursive(site, name) {
  const { dice } = site;
  const growing = () => {
    const head = dice.chance(0.5) ? named(site, call(name)) : call(name);
    const start = [head, solidTerminal(dice)];
    return withEnding(site, dice.chance(0.6) ? randomSequence({ ...site, depth: 1 }, start) : sequence(...start), 0.3);
  };
  const base = () => (dice.chance(0.5) ? solidTerminal(dice) : randomAlternative({ ...site, depth: 1 }));
  const early = dice.chance(0.15) ? [sequence(solidTerminal(dice), solidTerminal(dice))] : [];
  return choice(...early, ...dice.times(1, 2, growing), ...dice.times(1, 2, base));
}

/** Rules that begin with one another, as a manual has them: one that is any of the others, which each continue some. */
function mutualRules(site) {
  const { dice } = site;
  const names = ["head", "member", "applied"].slice(0, dice.int(2, 3));
  const shuffled = (items) =>
    items
      .map((item) => [dice.int(0, 99), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const continued = () => {
    const here = { ...site, depth: 1, used: new Set(), freshNames: true };
    const first = dice.weighted([
      [6, () => call(names[0])],
      [2, () => call(dice.pick(names))],
      [1, () => choice(...shuffled([...names.slice(1).map((name) => call(name)), solidTerminal(dice)]))],
      [0.5, () => node("optional", [call(names[0])])],
    ]);
    const rest = dice.chance(0.2) ? [literal("("), call(dice.pick(names)), literal(")")] : [solidTerminal(dice)];
    return withEnding(here, sequence(dice.chance(0.6) ? named(here, first) : first, ...rest), 0.2);
  };
  const others = names
    .slice(1)
    .map(() => [...dice.times(1, 2, continued), ...dice.times(0, 1, () => solidTerminal(dice))]);
  const bodies = [[...names.slice(1).map((name) => call(name)), solidTerminal(dice)], ...others];
  return shuffled(names.map((name, index) => ({ name, body: choice(...shuffled(bodies[index])), isRecursive: true })));
}

function randomRule(site, name, isFirst) {
  const { dice } = site;
  const general = (here) => (dice.chance(0.45) ? choice(...randomAlternatives(here)) : randomAlternative(here));
  const parameters = dice.pick([["e"], ["e", "of"]]);
  return dice.weighted([
    [10, () => ({ body: general(site) })],
    [1.5, () => ({ body: infix(site) })],
    [1.5, () => ({ body: leftRecursive(site, name) })],
    // Left recursion through a rule further up, if that one begins with this.
    [isFirst ? 0 : 1, () => ({ body: leftRecursive(site, site.ancestors.at(-2)), leads: site.ancestors.at(-2) })],
    [
      isFirst ? 0 : 2.5,
      () => ({ parameters, body: general({ ...site, parameters, ancestors: site.ancestors.slice(0, -1) }) }),
    ],
    [1, () => ({ wrapper: "token", body: general({ ...site, inToken: true }) })],
    [1, () => ({ wrapper: dice.pick(["text", "group", "group"]), body: general(site) })],
    [0.6, () => ({ wrapper: "combine", body: strings(site) })],
    [0.3, () => ({ wrapper: "dict", body: entries(site) })],
  ]);
}

const calledBy = ({ body }) => descendants(body).filter(({ kind }) => kind === "call" || kind === "spread");

export function reachableRules(rules, from) {
  const found = new Set(from);
  for (const rule of found) {
    for (const { name } of calledBy(rule)) rules.filter((each) => each.name === name).forEach((r) => found.add(r));
  }
  return rules.filter((rule) => found.has(rule));
}

function randomRules(dice, grammar) {
  const names = [...new Set(dice.times(1, 5, () => dice.pick(RULE_NAMES)))];
  const rules = [];
  // From the last rule to the first, since a rule freely calls only those after it.
  for (let index = names.length - 1; index >= 0; index--) {
    const name = names[index];
    const skip = dice.chance(0.12) ? dice.pick(Object.keys(SKIPS)) : undefined;
    const site = {
      dice,
      grammar,
      skip: skip ?? grammar.skip ?? "default",
      depth: dice.pick([1, 2, 2, 3]),
      parameters: [],
      callees: [...rules],
      ancestors: names.slice(0, index + 1),
      visible: [],
      used: new Set(),
    };
    if (index === names.length - 1 && dice.chance(0.2)) {
      rules.push(...mutualRules(site));
      site.callees = [...rules];
      if (dice.chance(0.4)) return reachableRules([...rules, ...STANDARD_RULES], [rules[0]]);
    }
    const isCalledBack = rules.some((rule) => calledBy(rule).some((each) => each.name === name));
    let rule;
    do rule = { name, skip, ...randomRule(site, name, index === 0) };
    while (isCalledBack && rule.parameters);
    if (rules[0]?.leads === name) rule = { name, skip, body: choice(call(rules[0].name), solidTerminal(dice)) };
    rule.isRecursive = calledBy(rule).some(
      (each) => site.ancestors.includes(each.name) || rules.some((r) => r.name === each.name && r.isRecursive),
    );
    rules.unshift({
      ...rule,
      memo: dice.chance(0.05),
      overrides: dice.chance(0.3),
      label: dice.chance(0.08) ? `a ${name}` : undefined,
    });
  }
  return reachableRules([...rules, ...STANDARD_RULES], [rules[0]]);
}

/** An action whose result may depend on itself needs its rule's type written. */
function withType(rule, rules, isArray) {
  const parts = descendants(rule.body);
  const callees = rules.filter(({ name }) => calledBy(rule).some((each) => each.name === name));
  const isCyclic = reachableRules(rules, callees).includes(rule) || parts.some(({ kind }) => kind === "infix");
  const hasActions = reachableRules(rules, [rule]).some(({ body }) => descendants(body).some(({ code }) => code));
  return isCyclic && hasActions && !rule.isStandard
    ? { ...rule, type: isArray(rule.name) ? "unknown[]" : "unknown" }
    : rule;
}

export function randomGrammar(dice) {
  const grammar = {
    skip: dice.chance(0.6) ? dice.pick([...Object.keys(SKIPS), "comments", "lineComments"]) : undefined,
    spans: dice.chance(0.3),
    dropsLiterals: dice.chance(0.15),
    tagField: dice.chance(0.1) ? "kind" : undefined,
    wordChars: dice.chance(0.1) ? "[a-c\\-]" : undefined,
    streams: dice.chance(0.3),
    full: dice.chance(0.25),
    prints: dice.chance(0.3),
    imports: dice.chance(0.25),
    usesStandard: dice.chance(0.3),
    hasCode: dice.chance(0.5),
    hasContext: dice.chance(0.4),
    likesConditions: dice.chance(0.3),
    likesRecovery: dice.chance(0.2),
    favourites: dice.times(0, 3, () => dice.int(0, 999)),
  };
  const untyped = randomRules(dice, grammar);
  const isArray = (name) => {
    const rule = untyped.find((each) => each.name === name);
    const bodies = lower({ ...grammar, rules: rule.parameters ? untyped : [rule, ...untyped] });
    return bodies.has(name) && Array.isArray(shapesOf(bodies)(call(name), []));
  };
  const rules = untyped.map((rule) => withType(rule, untyped, isArray));
  const item = call(rules[0].name);
  if (grammar.streams) rules.unshift({ name: "all", body: repeat(item, dice.int(0, 1)) });
  else if (dice.chance(0.1)) rules.unshift({ name: "all", body: node("list", [item, solidTerminal(dice)]) });
  return { ...grammar, rules };
}
