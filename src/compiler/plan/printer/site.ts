import type { Analysis } from "../../analysis/analysis.js";
import type { SourceFacts } from "../../analysis/facts.js";
import type { Fact } from "../../analysis/fixed-point.js";
import { boundNames } from "../../analysis/names.js";
import type { RuleId, SourceExpression } from "../../model/expression.js";
import { Conflicts, type Conflict } from "./conflicts.js";
import { LayoutGuide } from "./layout.js";
import { fewestItems, shortestLengths } from "./lengths.js";
import { Readers } from "./readers.js";
import { recursionGuards, tailCallsAsLoop, type RecursionGuard } from "./recursion.js";
import { ItemSharing } from "./sharing.js";
import { FAIL, type Step, type Supply, type Writer } from "./steps.js";
import { ValueKinds, type RecordKind } from "./value-kinds.js";

/** Where an expression stands. */
export interface Site {
  readonly planner: Planner;
  readonly writer: Writer;
  readonly supply: Supply;
  /** The names whose values are known, each with whether it is a list, and those that only literals give. */
  readonly names: ReadonlyMap<string, boolean>;
  readonly inlined: ReadonlySet<string>;
  /** Those that can be bound again after it. */
  readonly later: ReadonlySet<string>;
  /** The items that must be left for what follows it. */
  readonly reserved: number;
  /** Nothing after it takes from the supply. */
  readonly isLast: boolean;
}

const WITHOUT_NAMES = { names: new Map<string, boolean>(), inlined: new Set<string>(), later: new Set<string>() };

/** The top of a supply, outside any record. */
export function siteIn({ planner, writer }: Pick<Site, "planner" | "writer">, supply: Supply): Site {
  return { planner, writer, supply, ...WITHOUT_NAMES, reserved: 0, isLast: true };
}

/** The names in `node` whose values are known. */
export function knownNames(node: SourceExpression, { names }: Site): string[] {
  return names.size === 0 ? [] : [...boundNames(node).keys()].filter((name) => names.has(name));
}

/** Notes that the printer may need the search for `node`. */
export function doubt({ span }: SourceExpression, reason: string, { writer }: Site): void {
  writer.doubts.push({ rule: writer.rule, span, reason });
}

/** The same, where only the search can write it. */
export function leaveToSearch(node: SourceExpression, reason: string, site: Site): Step {
  doubt(node, reason, site);
  return FAIL;
}

/** The test that `conflict` calls for, if there is one. */
export function guardAgainst(
  conflict: Conflict | undefined,
  node: SourceExpression,
  reason: string,
  site: Site,
): Step | undefined {
  if (conflict && !conflict.isSettled) doubt(node, reason, site);
  if (!conflict?.forbidden) return undefined;
  const reader = site.planner.readers.of(conflict.forbidden, site.writer.rule);
  return { kind: "put", token: { test: "forbids", reader, span: conflict.forbidden.span } };
}

/** What all the functions of one printer share while they are planned. */
export class Planner {
  readonly analysis: Analysis;
  readonly facts: SourceFacts;
  readonly kinds: ValueKinds;
  readonly layout: LayoutGuide;
  readonly readers: Readers;
  readonly conflicts: Conflicts;
  readonly sharing: ItemSharing;
  readonly fewestItems: Fact<number, SourceExpression>;
  readonly recursion: ReadonlyMap<SourceExpression, RecursionGuard>;
  /** For a record that looks like a later alternative, the names that only the other has. */
  readonly rivalNames: Map<RecordKind, Set<string>> = new Map();
  /** The tokens whose value does not matter, for which only one text is tried. */
  readonly samples: [token: SourceExpression, site: Site][] = [];
  readonly #writers = new Map<object, Map<string, Writer>>();
  readonly #waiting: (() => void)[] = [];
  readonly #itemBodies = new Map<RuleId, SourceExpression>();
  readonly #parentheses = new Map<SourceExpression, number>();

  constructor(analysis: Analysis) {
    const { facts } = analysis;
    this.analysis = analysis;
    this.facts = facts;
    this.recursion = recursionGuards(facts);
    this.kinds = new ValueKinds(analysis, (call) => !!this.recursion.get(call)?.wraps);
    this.layout = new LayoutGuide(facts, shortestLengths(facts));
    this.readers = new Readers(analysis);
    this.conflicts = new Conflicts(
      facts,
      (node) => this.readers.isReadable(node) && !this.readers.needsNeighbours(node),
    );
    this.sharing = new ItemSharing(facts, this.kinds, (id) => this.bodyForItems(id));
    this.fewestItems = fewestItems(facts);
  }

  /** A rule that lists its items by calling itself, as a loop; any other as it is. */
  bodyForItems(id: RuleId): SourceExpression {
    const rule = this.facts.rule(id);
    const left = this.conflicts.machine.leftLoop(id);
    const isList = this.facts.shape(rule.body) === "many" && this.facts.calls.recursive.has(id);
    const body =
      this.#itemBodies.get(id) ??
      (isList ? (left?.hasSameItems ? left.whole : tailCallsAsLoop(rule, this.facts)) : undefined) ??
      rule.body;
    this.#itemBodies.set(id, body);
    return body;
  }

  /** The bit that stands for a call in parentheses. */
  numberOfParentheses(call: SourceExpression): number | undefined {
    if (!this.recursion.get(call)?.wraps) return undefined;
    if (!this.#parentheses.has(call)) this.#parentheses.set(call, this.#parentheses.size % 30);
    return this.#parentheses.get(call);
  }

  /** The one function for `subject` and `purpose`. Its body is planned later, so that rules can call one another. */
  writer(
    subject: object,
    purpose: string,
    head: Pick<Writer, "supply" | "rule"> & Partial<Pick<Writer, "part" | "field" | "isOperator">>,
    caller: Writer | undefined,
    plan: (site: Site) => Step,
  ): Writer {
    const known = this.#writers.get(subject) ?? new Map<string, Writer>();
    this.#writers.set(subject, known);
    let writer = known.get(purpose);
    if (!writer) {
      const made: Writer = { part: undefined, field: undefined, ...head, body: FAIL, doubts: [], callees: new Set() };
      known.set(purpose, (writer = made));
      this.#waiting.push(
        () => (made.body = plan({ ...siteIn({ planner: this, writer: made }, head.supply), isLast: false })),
      );
    }
    caller?.callees.add(writer);
    return writer;
  }

  finish(): void {
    for (const plan of this.#waiting) plan();
    for (const [token, site] of this.samples)
      if (this.conflicts.refusable.has(token)) doubt(token, "may be misread in its shortest text", site);
  }
}
