import { batchOf, tryLaw } from "./laws.js";
import { printGrammar } from "./print.js";
import { reachableRules } from "./random/grammars.js";
import { choice, literal, sequence } from "./tree.js";

const FEWEST_CHILDREN = { sequence: 1, choice: 1, longest: 2, anyOrder: 2, level: 1, infix: 2 };
const REBUILD = { sequence, choice };

function* smallerExpressions(expression) {
  const { kind, children } = expression;
  if (kind !== "level") {
    yield* children.filter((child) => child.kind !== "level");
    if (kind !== "literal") yield literal("a");
  }
  for (const [index, child] of children.entries()) {
    if (children.length > FEWEST_CHILDREN[kind] && (kind !== "infix" || index > 0)) {
      const rest = children.toSpliced(index, 1);
      yield REBUILD[kind]?.(...rest) ?? { ...expression, children: rest };
    }
    for (const smaller of smallerExpressions(child)) yield { ...expression, children: children.with(index, smaller) };
  }
}

const DIRECTIVES = "skip spans dropsLiterals tagField wordChars streams full prints edits hasContext imports".split(
  " ",
);

function* smallerGrammars(grammar) {
  const { rules } = grammar;
  const withRules = (all, start = all[0]) => ({
    ...grammar,
    rules: [start, ...reachableRules(all, [start]).filter((rule) => rule !== start)],
  });
  for (const key of DIRECTIVES) {
    yield { ...grammar, [key]: undefined };
  }
  for (const [index, rule] of rules.entries()) {
    if (rule.isStandard) continue;
    if (!rule.parameters) yield { ...withRules(rules, rule), streams: false };
    for (const key of ["wrapper", "skip", "label", "memo", "type", "overrides"]) {
      yield withRules(rules.with(index, { ...rule, [key]: undefined }));
    }
    for (const body of smallerExpressions(rule.body)) yield withRules(rules.with(index, { ...rule, body }));
  }
}

const sizeOf = (grammar) => printGrammar(grammar).length;

function piecesOf(input = "") {
  const characters = [...input].slice(0, 16);
  const pieces = characters.flatMap((_, from) => characters.map((_, to) => characters.slice(from, to + 1).join("")));
  return [...new Set([input, ...pieces, ...characters.map((_, at) => [...input].with(at, "a").join(""))])];
}

const CANDIDATES_AT_ONCE = 12;

/** A smaller grammar and input that break the same law, as far as can be found in the time. */
async function reduce(law, breach, seconds) {
  const deadline = Date.now() + seconds * 1000;
  const tried = new Set();
  while (Date.now() < deadline) {
    const size = sizeOf(breach.grammar);
    const untried = new Map([...smallerGrammars(breach.grammar)].map((each) => [printGrammar(each), each]));
    const candidates = [...untried]
      .filter(([text]) => text.length < size && !tried.has(text))
      .sort(([a], [b]) => a.length - b.length);
    if (candidates.length === 0) break;
    // Bold and timid steps together, so that most rounds get somewhere.
    const stride = Math.ceil(Math.min(candidates.length, 4 * CANDIDATES_AT_ONCE) / CANDIDATES_AT_ONCE);
    const chosen = candidates.filter((_, index) => index % stride === 0).slice(0, CANDIDATES_AT_ONCE);
    chosen.forEach(([text]) => tried.add(text));
    const inputs = piecesOf(breach.input);
    const { breaches } = await tryLaw(law, batchOf(chosen.map(([, grammar]) => ({ grammar, inputs }))));
    breach = breaches.find(({ input }) => (input === undefined) === (breach.input === undefined)) ?? breach;
  }
  return breach;
}

/** Throws if the batch breaks the law, or gives it too few comparisons to mean anything. */
export async function assertLaw(law, batch, secondsToReduce) {
  const { breaches, comparisons } = await tryLaw(law, batch);
  const [smallest] = breaches.sort((a, b) => sizeOf(a.grammar) - sizeOf(b.grammar));
  if (smallest) throw new Error(describeBreach(await reduce(law, smallest, secondsToReduce)));
  if (!(comparisons >= law.fewestComparisons)) {
    throw new Error(`only ${comparisons} comparisons were made, and the law asks for ${law.fewestComparisons}`);
  }
}

function describeBreach({ grammar, input, problem }) {
  return [printGrammar(grammar), ...(input === undefined ? [] : [`input: ${JSON.stringify(input)}`]), problem].join(
    "\n",
  );
}
