import type { SourceFacts } from "../../compiler/analysis/facts.js";
import type { LoadedParser } from "../../node/load-parser.js";
import type { SourceExpression, RuleId, UserCode } from "../../compiler/model/expression.js";
import { descendants } from "../../compiler/model/walk.js";
import { textOf } from "../../compiler/text/source.js";
import { Draft } from "./draft.js";
import { Matchers } from "./layout.js";
import { Random } from "./random.js";
import { Routes } from "./routes.js";
import type { Style, Workshop } from "./sheet.js";
import { Terminals } from "./terminals.js";

/** The drafts that may fail in a row before the search ends. */
const PATIENCE = 3000;
/** The drafts that may repeat earlier samples before a repeat will do. */
const REPEATS = 50;
const TRIES_FOR_GOAL = 4;

/** No valid input could be made up. */
export class NoSample extends Error {}

export interface Sampling {
  readonly facts: SourceFacts;
  /** Its default entry is `start`. */
  readonly parser: LoadedParser;
  readonly start: RuleId;
  readonly seed: number | string;
  readonly context?: (() => unknown) | undefined;
}

/** Valid inputs without end. Each aims at a branch that the earlier ones have used least. Throws NoSample. */
export function* samples({ facts, parser, start, seed, context }: Sampling): Generator<string, never> {
  const root: SourceExpression = { kind: "call", span: facts.rule(start).nameSpan, rule: start };
  const uses = new Map<SourceExpression, number>();
  const misses = new Map<SourceExpression, number>();
  const shop = workshopFor(facts, root, new Random(seed), (branch) => uses.has(branch));
  const { random, routes } = shop;
  if (routes.cost(root) === Infinity) throw new NoSample(`\`${start}\` accepts no input: every way ends in \`@error\``);
  const found = new Set<string>();
  let rejection = "its shortest input is too long";

  function nextGoal(): SourceExpression | undefined {
    const turn = (branch: SourceExpression): number =>
      (uses.get(branch) ?? 0) + Math.floor((misses.get(branch) ?? 0) / TRIES_FOR_GOAL);
    const least = routes.branches.reduce((low, branch) => Math.min(low, turn(branch)), Infinity);
    return random.pick<SourceExpression | undefined>(routes.branches.filter((branch) => turn(branch) === least));
  }

  function accepts(text: string): boolean {
    const options = { context: context?.() };
    try {
      parser.parse(text, options);
      return true;
    } catch (error) {
      const reason = error instanceof parser.ParseError ? error.message : `an action threw ${String(error)}`;
      rejection = `the last try, ${JSON.stringify(text.length > 60 ? `${text.slice(0, 59)}…` : text)}, gave: ${reason}`;
      return false;
    }
  }

  function next(): string {
    for (let failures = 0, repeats = 0; failures < PATIENCE && repeats < REPEATS;) {
      const goal = failures % 8 === 7 ? undefined : nextGoal();
      const draft = new Draft(shop, styleOf(random, goal ? routes.to(goal, random) : new Set(), failures));
      const { text, used = [] } = draft.write(root) ?? {};
      if (text !== undefined && !found.has(text) && accepts(text)) {
        for (const node of new Set(used)) uses.set(node, (uses.get(node) ?? 0) + 1);
        if (goal && !used.includes(goal)) misses.set(goal, (misses.get(goal) ?? 0) + 1);
        found.add(text);
        return text;
      }
      if (goal) misses.set(goal, (misses.get(goal) ?? 0) + 1);
      if (text !== undefined && found.has(text)) repeats++;
      else failures += text === undefined ? PATIENCE / 100 : 1;
    }
    if (found.size > 0) return random.pick([...found]);
    throw new NoSample(`found no input that \`${start}\` accepts; ${rejection}`);
  }

  for (;;) yield next();
}

/** A shorter draft has fewer places to go wrong, so failures shrink it. */
function styleOf(random: Random, route: ReadonlySet<SourceExpression>, failures: number): Style {
  return {
    route,
    fuel: random.below(failures < 4 || failures % 3 === 0 ? 40 : 8),
    richness: 0.15 + random.fraction() * 0.55,
    spacing: random.pick(["spaced", "spaced", "spaced", "tight", "loose"]),
  };
}

function workshopFor(
  facts: SourceFacts,
  root: SourceExpression,
  random: Random,
  isCovered: Workshop["isCovered"],
): Workshop {
  const nodes = [...facts.grammar.rules.values()].flatMap(({ body }) => descendants(body));
  const judges = nodes.flatMap(judgeOf).map(({ span }) => span);
  const code = judges.length > 0 ? [...judges, ...facts.grammar.code].map(textOf).join("\n") : undefined;
  const quoted = [...(code?.matchAll(/"([^"\\\n]+)"|'([^'\\\n]+)'|\b(\d+)\b/g) ?? [])];
  return {
    facts,
    random,
    isCovered,
    routes: new Routes(facts, root),
    terminals: new Terminals(random),
    matchers: new Matchers(facts),
    counts: new Set(nodes.flatMap((node) => (node.kind === "repeat" ? (node.count ?? []) : []))),
    words:
      code === undefined ? [] : ["1", ...quoted.map(([, double, single, number]) => double ?? single ?? number ?? "")],
  };
}

/** The TypeScript in `node` that can reject an input. */
function judgeOf(node: SourceExpression): UserCode[] {
  if (node.kind === "condition") return [node.code];
  const isJudge = node.kind === "scope" && node.result.kind === "code" && node.result.code.mentions.has("$fail");
  return isJudge ? [node.result.code] : [];
}
