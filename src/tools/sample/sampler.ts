import type { SourceFacts } from "../../compiler/analysis/facts.js";
import type { LoadedParser } from "../../node/load-parser.js";
import type { SourceExpression, RuleId, UserCode } from "../../compiler/model/expression.js";
import { descendants } from "../../compiler/model/walk.js";
import { textOf } from "../../compiler/text/source.js";
import { RandomWalk } from "./random-walk.js";
import { Matchers } from "./layout.js";
import { Random } from "./random.js";
import { Routes } from "./routes.js";
import type { WalkStyle, SamplerContext } from "./output-buffer.js";
import { Terminals } from "./terminals.js";

/** The search ends after this many walks in a row have failed. */
const MOST_FAILURES = 3000;
/** A duplicate of an earlier sample is accepted after this many walks have given nothing else. */
const MOST_DUPLICATES = 50;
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

/** An endless series of valid inputs. Each aims at a branch that the earlier ones have used least. Throws NoSample. */
export function* samples({ facts, parser, start, seed, context }: Sampling): Generator<string, never> {
  const root: SourceExpression = { kind: "call", span: facts.rule(start).nameSpan, rule: start };
  const uses = new Map<SourceExpression, number>();
  const misses = new Map<SourceExpression, number>();
  const sampler = samplerContextFor(facts, root, new Random(seed), (branch) => uses.has(branch));
  const { random, routes } = sampler;
  if (routes.cost(root) === Infinity) throw new NoSample(`\`${start}\` accepts no input: every way ends in \`@error\``);
  const found = new Set<string>();
  let rejection = "its shortest input is too long";

  function nextGoal(): SourceExpression | undefined {
    const timesTried = (branch: SourceExpression): number =>
      (uses.get(branch) ?? 0) + Math.floor((misses.get(branch) ?? 0) / TRIES_FOR_GOAL);
    const least = routes.branches.reduce((low, branch) => Math.min(low, timesTried(branch)), Infinity);
    return random.pick<SourceExpression | undefined>(routes.branches.filter((branch) => timesTried(branch) === least));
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
    for (let failures = 0, repeats = 0; failures < MOST_FAILURES && repeats < MOST_DUPLICATES;) {
      const goal = failures % 8 === 7 ? undefined : nextGoal();
      const walk = new RandomWalk(sampler, styleOf(random, goal ? routes.to(goal, random) : new Set(), failures));
      const { text, used = [] } = walk.write(root) ?? {};
      if (text !== undefined && !found.has(text) && accepts(text)) {
        for (const node of new Set(used)) uses.set(node, (uses.get(node) ?? 0) + 1);
        if (goal && !used.includes(goal)) misses.set(goal, (misses.get(goal) ?? 0) + 1);
        found.add(text);
        return text;
      }
      if (goal) misses.set(goal, (misses.get(goal) ?? 0) + 1);
      if (text !== undefined && found.has(text)) repeats++;
      else failures += text === undefined ? MOST_FAILURES / 100 : 1;
    }
    if (found.size > 0) return random.pick([...found]);
    throw new NoSample(`found no input that \`${start}\` accepts; ${rejection}`);
  }

  for (;;) yield next();
}

/** A shorter text is more likely to be valid, so failures reduce the fuel. */
function styleOf(random: Random, route: ReadonlySet<SourceExpression>, failures: number): WalkStyle {
  return {
    route,
    fuel: random.below(failures < 4 || failures % 3 === 0 ? 40 : 8),
    optionalChance: 0.15 + random.fraction() * 0.55,
    spacing: random.pick(["spaced", "spaced", "spaced", "tight", "loose"]),
  };
}

function samplerContextFor(
  facts: SourceFacts,
  root: SourceExpression,
  random: Random,
  isCovered: SamplerContext["isCovered"],
): SamplerContext {
  const nodes = [...facts.grammar.rules.values()].flatMap(({ body }) => descendants(body));
  const rejecting = nodes.flatMap(rejectingCodeOf).map(({ span }) => span);
  const code = rejecting.length > 0 ? [...rejecting, ...facts.grammar.code].map(textOf).join("\n") : undefined;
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
function rejectingCodeOf(node: SourceExpression): UserCode[] {
  if (node.kind === "condition") return [node.code];
  const canReject = node.kind === "scope" && node.result.kind === "code" && node.result.code.mentions.has("$fail");
  return canReject ? [node.result.code] : [];
}
