import { addCounts, MANY, NEVER, repeatCount, shapeOf, ZERO, type Count, type Shape } from "../../analysis/counts.js";
import type { PlannedFacts } from "../../analysis/facts.js";
import { boundNames, namesAfter, typeOfName } from "../../analysis/names.js";
import { NOTHING, UNDEFINED, union, type Type } from "../../analysis/type.js";
import type { Kind, PlannedExpression } from "../../model/expression.js";
import { hidesNames, isWrapper } from "../../model/kinds.js";
import { descendants, nameChildren } from "../../model/walk.js";
import { constantCase } from "../../types/namer.js";
import { assign, compare, run, variable, when, type Statement } from "../code/statements.js";
import { usesIn } from "../code/tidy.js";
import {
  constant,
  cursor,
  positionOf,
  typeText,
  type Binding,
  type Context,
  type Cursor,
  type Fields,
  type Frame,
  type MatchState,
  type Outcome,
  type Part,
  type Sink,
} from "./context.js";
import { infosOf } from "./names.js";
import { arrayOf, arraySink, arrayType, soleItem, compactSink } from "./items.js";
import { inVariables, type Storage } from "./storage.js";
import { jumpOverRounds } from "./recover.js";

/** Variables that gather the items of whichever branches succeed. */
interface Collector {
  readonly parts: readonly Part[];
  readonly sink?: Sink;
  take(parts: readonly Part[], context: Context): Statement[];
  /** What must run once the last branch has succeeded. */
  readonly finish?: Statement[];
}

export interface JoinOptions {
  /** Branches succeed again and again. */
  readonly repeats?: boolean;
  /** A later branch may replace what an earlier one left. */
  readonly replaces?: boolean;
  /** The expression can still fail after a branch has succeeded. */
  readonly mayFailLater?: boolean;
  /** The code may go on without any branch having succeeded. */
  readonly mayBeEmpty?: boolean;
  /** Each branch yields one item, and there are often as many as the last time. */
  readonly isRow?: boolean;
  /** Default: variables. */
  readonly storage?: Storage | undefined;
}

interface CollectorOptions extends JoinOptions {
  readonly storage: Storage;
  readonly isOftenShort?: boolean;
}

function collector(shape: Shape, item: Type, wanted: string, options: CollectorOptions, context: Context): Collector {
  const { replaces, isOftenShort, storage } = options;
  if (shape === "none") return { parts: [], take: () => [] };
  if (shape === "many") {
    const type = arrayType(item, context);
    if (options.isRow) return rowCollector(item, wanted, context);
    const name = storage.declare(wanted, type, "[]", !!(replaces || isOftenShort));
    const parts: Part[] = [{ count: "many", code: name, owned: true }];
    if (!replaces) {
      const sink = isOftenShort ? compactSink(name, context) : arraySink(name, context);
      return { parts, sink, take: (taken) => taken.flatMap((part) => sink.add(part)) };
    }
    return { parts, take: (taken, inner) => [assign(name, arrayOf(taken, item, inner, true))] };
  }
  const isSure = shape === "one" && !replaces;
  const name = storage.declare(wanted, typeText(isSure ? item : union([item, UNDEFINED]), context), undefined, true);
  const code = shape === "one" && replaces ? `(${name} as ${typeText(item, context)})` : name;
  return {
    parts: [{ count: shape === "one" ? "one" : "maybe", code }],
    take: (taken) => (taken.length > 0 || replaces ? [assign(name, soleItem(taken))] : []),
  };
}

/** An array that begins with the length of the last two, if they had the same. Engines leave much room in one that grows. */
function rowCollector(item: Type, wanted: string, context: Context): Collector {
  const { emitter, local } = context.frame;
  const lengths = emitter.once(
    `row${emitter.suffix} ${emitter.loopId()}`,
    "constants",
    constantCase(`${context.topic} lengths`),
    (name) => `const ${name} = { last: 0, expected: 0 };`,
  );
  const name = constant(wanted, `new Array<${typeText(item, context)}>(${lengths}.expected)`, context, {
    effect: true,
  });
  const count = local("count");
  context.out.push(variable(count, 0));
  const add = ({ count: many, code }: Part): Statement[] => [
    run(`${name}[${count}++] = ${many === "many" ? `${code}[0]!` : code}`),
  ];
  return {
    parts: [{ count: "many", code: name, owned: true }],
    take: (taken) => taken.flatMap(add),
    finish: [
      ...when(compare(count, "<", `${name}.length`), [run(`${name}.length = ${count}`)]),
      run(`${lengths}.expected = ${count} === ${lengths}.last ? ${count} : 0`),
      run(`${lengths}.last = ${count}`),
    ],
  };
}

/** The key under which a loop tells the joins inside it what a name holds if this round does not bind it. */
export function ofEarlierRound(name: string): string {
  return `earlier ${name}`;
}

/** Whether one parse matches `node` only once: it is in no loop, and in a rule that only entries call. */
function runsOnce(node: PlannedExpression, { variant, emitter }: Frame): boolean {
  if (emitter.innerRules.has(variant.rule)) return false;
  const loops = descendants(emitter.facts.rule(variant.rule).body).filter(({ kind }) => LOOPS.has(kind));
  return !loops.some((loop) => loop !== node && descendants(loop).includes(node));
}

const LOOPS: ReadonlySet<Kind> = new Set(["repeat", "list", "indented", "infix", "grow"]);

/** How many items `node` adds to the list `name`. */
function addedCount(node: PlannedExpression, name: string, facts: PlannedFacts): Count {
  const counts = nameChildren(node).map((child) => addedCount(child, name, facts));
  const inSequence = counts.reduce(addCounts, ZERO);
  if (node.kind === "bind" && node.name === name) return addCounts(inSequence, facts.count(node.body));
  if (hidesNames(node) || isWrapper(node)) return inSequence;
  switch (node.kind) {
    case "choice":
    case "longest":
      return counts.reduce((a, b) => a | b, NEVER);
    case "optional":
    case "recover":
      return inSequence | ZERO;
    case "repeat":
    case "list":
    case "indented":
      return repeatCount(inSequence, 0);
    case "anyOrder":
      return MANY;
    case "sequence":
    case "share":
    case "grow":
      return inSequence;
  }
}

/** Where the branches of a choice, or the rounds of a loop, come together. Making one declares its variables. */
export class Join {
  /** The context for a branch, which only lacks its way of failing. */
  readonly branch: Context;
  /** The names for a branch to start from. */
  readonly names: MatchState["names"];
  /** The end of the last branch that succeeded. */
  readonly at: Cursor;
  /** Set if its storage is an object. */
  readonly fields: Fields | undefined;
  readonly #items: Collector;
  readonly #bindings: Map<string, Binding>;
  readonly #commits: ((outcome: Outcome, context: Context) => Statement[])[] = [];
  readonly #afterRound: Statement[];

  constructor(node: PlannedExpression, state: MatchState, context: Context, options: JoinOptions = {}) {
    const { facts, typer, input } = context.frame.emitter;
    const shapeFor = (count: Count, item: Type, exact: boolean): Shape => {
      const shape = shapeOf(count);
      if (shape === "none") return shape;
      // An array tells an item that is undefined from no item.
      const isAmbiguous = shape === "optional" && exact && context.frame.conventions.mayBeUndefined(item);
      return isAmbiguous ? "many" : shape;
    };
    const item = typer.item(node);
    const shape = context.want === "nothing" ? "none" : shapeFor(facts.count(node), item, context.want === "items");
    const { storage = inVariables(context) } = options;
    const heldIn = storage.object;
    const sink = heldIn || options.replaces || (options.mayFailLater && !context.ownsSink) ? undefined : context.sink;
    const isOftenShort = input.options.optimize && !runsOnce(node, context.frame);
    const once = {
      ...options,
      storage,
      isOftenShort,
      isRow: !!options.isRow && input.options.optimize && !heldIn,
      replaces: options.replaces || (options.repeats && shape !== "many"),
    };
    this.#items = sink
      ? { parts: [], sink, take: (parts) => parts.flatMap((part) => sink.add(part)) }
      : collector(shape, item, context.hint ?? (shape === "many" ? "items" : "item"), once, context);
    if (once.replaces && !options.replaces) {
      const { take } = this.#items;
      this.#items = { ...this.#items, take: (parts, inner) => (parts.length > 0 ? take(parts, inner) : []) };
    }
    const want = shape === "none" ? "nothing" : shape === "many" ? "items" : context.want;
    this.branch = { ...context, want, sink: this.#items.sink, ownsSink: false, hint: undefined };

    const after = namesAfter(node, infosOf(state.names), typer);
    const inside = new Map(state.names);
    this.#bindings = new Map(state.names);
    for (const name of boundNames(node).keys()) {
      const info = after.get(name);
      if (!info || !context.wantedNames.has(name)) continue;
      const earlier = state.names.get(name);
      if (info.list) {
        const added = collector(
          shapeFor(addedCount(node, name, facts), info.type, true),
          info.type,
          name,
          { ...options, storage, isOftenShort, isRow: false },
          context,
        );
        const parts = [...(earlier?.parts ?? []), ...added.parts];
        this.#bindings.set(name, { info, code: "", parts });
        const known = options.repeats ? parts : (earlier?.parts ?? []);
        // Unless it repeats, a branch sees none of the items that the others add.
        const infoInside = options.repeats ? info : (earlier?.info ?? { ...info, type: NOTHING });
        inside.set(name, { info: infoInside, code: "", parts: known, heldIn });
        this.#commits.push((outcome, inner) =>
          added.take(outcome.names.get(name)?.parts.slice(known.length) ?? [], inner),
        );
        continue;
      }
      const type = typeOfName(info);
      const isSure = info.definite && !earlier && !options.repeats && !options.replaces;
      const fallback = earlier ?? (info.definite ? undefined : state.names.get(ofEarlierRound(name)));
      const held = union([type, fallback ? typeOfName(fallback.info) : isSure ? type : UNDEFINED]);
      const local = storage.declare(name, typeText(held, context), fallback?.code, true);
      const isExact = isSure || (!info.definite && !fallback);
      this.#bindings.set(name, { info, code: isExact ? local : `(${local} as ${typeText(type, context)})`, parts: [] });
      if (options.repeats && earlier)
        inside.set(name, { ...earlier, info: { ...earlier.info, type: held }, code: local, heldIn });
      else if (options.repeats) {
        inside.set(ofEarlierRound(name), {
          info: { ...info, type: held, definite: false },
          code: local,
          parts: [],
          heldIn,
        });
      }
      this.#commits.push((outcome) => {
        const binding = outcome.names.get(name);
        return options.replaces || binding !== inside.get(name)
          ? [assign(local, (binding ?? fallback)?.code ?? "undefined")]
          : [];
      });
    }
    this.names = inside;

    this.fields = storage.finish();

    const [onlyName, ...otherNames] = boundNames(node).keys();
    const word = context.hint ?? (otherNames.length === 0 ? onlyName : undefined);
    this.at = cursor(context.frame.local(word === undefined ? "end" : `${word}End`));
    const initial = options.replaces ? "-1" : options.repeats || options.mayBeEmpty ? positionOf(state.at) : undefined;
    context.out.push(variable(this.at.base, initial, initial === undefined ? "number" : undefined));
    this.#afterRound = jumpOverRounds(node, state.at, this.at, context);
  }

  /** The statements that keep the items and names of a branch. */
  store(outcome: Outcome, context: Context): Statement[] {
    return [
      ...this.#items.take(outcome.parts, context),
      ...this.#commits.flatMap((commit) => commit(outcome, context)),
    ];
  }

  /** Makes what a branch left final. */
  commit(outcome: Outcome, context: Context): void {
    const taking = this.store(outcome, context);
    const last = context.out.at(-1);
    const move = assign(this.at.base, positionOf(outcome.at));
    // Moving first lets a call's end go straight into the variable, unless the items still need the old position.
    const movesFirst = last?.kind === "declare" && last.inline && !usesIn(taking).has(this.at.base);
    context.out.push(...(movesFirst ? [move, ...taking] : [...taking, move]), ...this.#afterRound);
  }

  /** The statements that end a row. */
  finish(): Statement[] {
    return this.#items.finish ?? [];
  }

  result(): Outcome {
    return { at: this.at, names: this.#bindings, parts: this.#items.parts };
  }
}
