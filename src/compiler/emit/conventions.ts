import type { PlannedFacts } from "../analysis/facts.js";
import { leastFixedPoint, type Fact } from "../analysis/fixed-point.js";
import { hasLongRun } from "../analysis/long-runs.js";
import { headChildren } from "../analysis/nullable.js";
import { EFFECTS, INDENTS, NESTS, READS_CONTEXT } from "../analysis/traits.js";
import type { Type } from "../analysis/type.js";
import type { ResultBuilder, PlannedExpression, RuleId, Skip } from "../model/expression.js";
import { type Role } from "../model/grammar.js";
import { hasAlternatives, isLeaf, isWrapper } from "../model/kinds.js";
import { descendants } from "../model/walk.js";
import type { Emitter, Variant, Want } from "./emitter.js";

/** How the functions of one rule are called. */
export interface Convention {
  /** The skip that callers have already run. */
  readonly skipped: Skip;
  readonly takesDepth: boolean;
  readonly takesIndent: boolean;
  readonly canFail: boolean;
}

export function needsSpan({ result, style }: ResultBuilder): boolean {
  if (result.kind !== "code") return style.spans && result.kind === "record";
  const { mentions } = result.code;
  return (
    ["$text", "$start", "$end", "$fail"].some((name) => mentions.has(name)) || (style.spans && mentions.has("$value"))
  );
}

/** The expressions directly in `node` whose first token's position the emitted code asks for. */
function measured(node: PlannedExpression, facts: PlannedFacts): PlannedExpression[] {
  if (node.kind === "text" || node.kind === "located" || (node.kind === "scope" && needsSpan(node))) return [node.body];
  if (isLeaf(node) || isWrapper(node) || hasAlternatives(node)) return [];
  switch (node.kind) {
    case "infix": {
      const all = [node.operand, ...node.operators.map(({ body }) => body)];
      return node.operators.some(needsSpan) ? all : all.filter((each) => facts.nullable(each));
    }
    case "optional":
    case "repeat":
    case "indented":
    case "grow":
      return facts.nullable(node.body) ? [node.body] : [];
    case "list":
      return facts.nullable(node.body) && facts.nullable(node.separator)
        ? [{ ...node, kind: "sequence", elements: [node.separator, node.body] }]
        : [];
    case "anyOrder":
      return node.elements.filter((element) => facts.nullable(element));
    case "sequence":
    case "lookahead":
    case "skipTo":
    case "recover":
    case "share":
      return [];
  }
}

/** Decides how rules call one another. */
export class Conventions {
  /** Whether the parser notes where tokens begin, because somewhere the grammar alone does not tell. */
  readonly marksTokens: boolean;
  readonly #emitter: Emitter;
  readonly #seesSkippedText: Fact<boolean, PlannedExpression>;
  readonly #undefinable = new Map<RuleId, boolean>();

  constructor(emitter: Emitter) {
    this.#emitter = emitter;
    const { facts } = emitter;
    this.marksTokens = [...facts.grammar.rules.values()].some(({ body }) =>
      descendants(body).some((node) =>
        measured(node, facts).some((each) => facts.skipsBeforeFirstToken(each).length > 1),
      ),
    );
    this.#seesSkippedText = leastFixedPoint(facts.grammar, facts.calls, {
      bottom: false,
      derive(node, of, ofRule) {
        if (node.kind === "call") {
          // Unless the callers of a cycle skip, its seeds are kept at the position before the skipped text.
          const isUnskipped = (id: RuleId): boolean =>
            facts.nullable(facts.rule(id).body) || facts.leadingSkips(facts.rule(id).body).length !== 1;
          return ofRule(node.rule) || !!facts.leftCycle(node.rule)?.some((id) => isUnskipped(id) || ofRule(id));
        }
        if (node.kind === "lexeme") return false;
        // It counts back from here to its opening mark.
        if (node.kind === "bracket") return true;
        if (node.kind === "expect" && node.expected.some(({ skip }) => skip === undefined)) return true;
        const comparesPlaces = ["text", "located", "longest", "recover", "infix"].includes(node.kind);
        if ((comparesPlaces || (node.kind === "scope" && needsSpan(node))) && facts.nullable(node)) return true;
        return headChildren(node, facts.nullable).some((child) => of(child));
      },
    });
  }

  /** The skip that may run before `node` is tried without changing anything, as it can only begin with a token after it. */
  skipBefore(node: PlannedExpression): Skip {
    const { facts } = this.#emitter;
    const skips = facts.leadingSkips(node);
    return skips.length === 1 && !this.marksTokens && !facts.nullable(node) && !this.#seesSkippedText(node)
      ? skips[0]
      : undefined;
  }

  of(id: RuleId): Convention {
    const { facts } = this.#emitter;
    const { body } = facts.rule(id);
    const skips = (facts.leftCycle(id) ?? [id]).map((member) => this.skipBefore(facts.rule(member).body));
    return {
      skipped: skips.includes(undefined) || facts.grammar.entries.includes(id) ? undefined : skips[0],
      takesDepth: (facts.traits(body) & NESTS) !== 0,
      takesIndent: (facts.traits(body) & INDENTS) !== 0,
      canFail: !facts.alwaysMatches(body) || !!facts.leftCycle(id),
    };
  }

  /** The function of `rule` that serves a caller's wishes. */
  variant(rule: RuleId, wanted: Want, quiet: boolean): Variant {
    const { facts } = this.#emitter;
    const shape = facts.shape(facts.rule(rule).body);
    // The rules of a left-recursive cycle share their seeds, so each has one kind of result.
    const want = facts.leftCycle(rule) ? "items" : shape === "none" ? "nothing" : wanted;
    if (want !== "items") return { rule, want, quiet };
    return { rule, want: shape === "optional" && this.#ruleMayYieldUndefined(rule) ? "items" : "value", quiet };
  }

  entryVariant(rule: RuleId): Variant {
    return { rule, want: "value", quiet: false };
  }

  /** Asks for the function to be emitted, and returns its name. */
  functionFor(variant: Variant): string {
    const { functions, scope } = this.#emitter;
    const key = JSON.stringify([variant.rule, variant.want, variant.quiet, !!variant.recognises]);
    let name = functions.get(key)?.name;
    if (name === undefined) {
      name = scope.namer.topLevel(this.#nameOf(variant));
      functions.set(key, { ...variant, name });
    }
    return name;
  }

  #nameOf({ rule, want, quiet, recognises }: Variant): string {
    const { facts, scope, suffix } = this.#emitter;
    const { origin, role, source } = facts.rule(rule);
    if (origin === "skip") return recognises ? "recogniseSkipped" : `skip${suffix}`;
    const verb = recognises ? "recognise" : { nothing: "match", value: "parse", items: "collect" }[want];
    const base = scope.stemOf(source);
    const isEntry = facts.grammar.entries.includes(rule);
    const names: Record<Role, string> = {
      plain: `${verb}${base}`,
      lexical: `${verb}${base}${facts.grammar.rules.has(source) ? "InToken" : ""}`,
      skipping: `${verb}${base}Skipping`,
      key: `${verb}${base}AsKey`,
      entry: `start${base}`,
      streamItem: "startStreamItem",
      tree: `${suffix === "ForPrinter" ? (isEntry ? "startOutlineOf" : "outlineOf") : isEntry ? "startTreeOf" : "treeOf"}${base}`,
      probe: `${isEntry ? "startProbeOf" : want === "nothing" ? "probe" : "probeValueOf"}${base}`,
      reader: `readIn${base}`,
    };
    const isCopy = role === "tree" || role === "probe" || role === "reader";
    // All of the printer's functions are quiet.
    return `${names[role]}${isCopy ? "" : suffix}${quiet && suffix !== "ForPrinter" ? "Quietly" : ""}`;
  }

  skipFunction(skip: RuleId): string {
    return this.functionFor({ rule: skip, want: "nothing", quiet: true });
  }

  /** The function that stands for `variant` in a recogniser: a copy of its own, if it has loops to remember. */
  inRecogniser(variant: Variant): Variant {
    const { facts } = this.#emitter;
    const { body, origin } = facts.rule(variant.rule);
    const isPlain = origin !== "skip" || (this.isPureSkip(variant.rule) && !(facts.traits(body) & NESTS));
    return variant.want === "nothing" && isPlain && hasLongRun(body, facts)
      ? { ...variant, recognises: true }
      : variant;
  }

  mayBeUndefined(item: Type): boolean {
    const isOpen = (type: Type): boolean =>
      ["action", "written", "part"].includes(type.kind) || (type.kind === "primitive" && type.name === "undefined");
    return this.#emitter.input.analysis.aliases.concrete(item).some(isOpen);
  }

  /** Whether what `skip` finds at a position may be remembered. */
  isPureSkip(skip: RuleId): boolean {
    const { facts } = this.#emitter;
    return (facts.traits(facts.rule(skip).body) & (EFFECTS | READS_CONTEXT)) === 0;
  }

  #ruleMayYieldUndefined(id: RuleId): boolean {
    const { facts, input } = this.#emitter;
    const known = this.#undefinable.get(id) ?? this.mayBeUndefined(input.analysis.types.itemOfCopy(facts.rule(id)));
    this.#undefinable.set(id, known);
    return known;
  }
}
