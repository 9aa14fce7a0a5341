import { slotOf, type Slot } from "../../analysis/any-order.js";
import type { PlannedExpression, PlannedNode } from "../../model/expression.js";
import type { Span } from "../../text/source.js";
import { pascalCase } from "../../types/namer.js";
import {
  all,
  ALWAYS,
  any,
  assign,
  compare,
  leave,
  NEVER,
  not,
  variable,
  when,
  type Statement,
  type Test,
} from "../code/statements.js";
import { sourceLine, wordFor } from "../describe.js";
import { tryThen } from "./choice.js";
import {
  blockOf,
  constant,
  exitBy,
  failUnless,
  failureCode,
  type Binding,
  type Context,
  type Continuation,
  type MatchState,
  type Outcome,
} from "./context.js";
import { Join } from "./join.js";
import { withExpectation } from "./match.js";
import { lookUp } from "./names.js";
import { returnEnd } from "./outlined.js";
import { callOwnFunction, canStandAlone } from "./own-function.js";
import { madeProgress, withLeadingSkipHoisted } from "./skipping.js";
import { listOf } from "./items.js";
import { inFields } from "./storage.js";

/** One try of one element. */
interface Attempt {
  readonly each: PlannedExpression;
  /** The same without its names. */
  readonly body: PlannedExpression;
  readonly whole: PlannedExpression;
  readonly word: string;
  readonly span: Span;
  /** The variable that counts its matches. */
  readonly seen: string;
  readonly allowed: Test;
  readonly mayBeEmpty: Test;
}

/** Runs `take` if the element may come and does. Otherwise the code goes on below. */
function attempt(
  { each, body: bare, word, span, allowed, mayBeEmpty }: Attempt,
  state: MatchState,
  outer: Context,
  take: Continuation,
): void {
  const label = outer.frame.local(`try${pascalCase(word)}`);
  const sink = outer.frame.emitter.facts.nullable(each) ? undefined : outer.sink;
  const body = blockOf({ ...outer, sink, failure: exitBy(leave(label)) }, (context) => {
    failUnless(allowed, context);
    const at = withLeadingSkipHoisted(each, state.at, context);
    // Under a name, the record would come too late for a failure at the first character.
    const start = { ...state, at };
    const [from, recording] =
      bare !== each && bare.kind === "expect" ? withExpectation(bare, start, context) : [start, context];
    tryThen(each, from, recording, (outcome, inner) => {
      inner.out.push(...when(not(any(madeProgress(each, at, outcome.at, inner), mayBeEmpty)), [leave(label)]));
      take(outcome, inner);
    });
  });
  outer.out.push({ kind: "comment", text: sourceLine(span) }, { kind: "block", label, body });
}

export function matchAnyOrder(node: PlannedNode<"anyOrder">, state: MatchState, context: Context): Outcome {
  const { emitter, local } = context.frame;
  const { facts } = emitter;
  // A name on an element that may come again gathers its items under a list name of its own, and is bound at the end.
  const gathered: { name: string; as: string; full: boolean }[] = [];
  const rewrap = (
    { wrappers, suffixed }: Slot<PlannedExpression>,
    element: PlannedExpression,
    body: PlannedExpression,
  ): PlannedExpression =>
    wrappers.reduceRight((inner: PlannedExpression, wrapper, index) => {
      const gathers = wrapper.kind === "bind" && !wrapper.list && suffixed && facts.shape(wrapper.body) === "many";
      if (!gathers) return { ...wrapper, body: inner };
      const as = `${wrapper.name}_${node.elements.indexOf(element)}_${index}`;
      if (!gathered.some((each) => each.as === as)) gathered.push({ name: wrapper.name, as, full: wrapper.style.full });
      return { ...wrapper, name: as, list: true, body: inner };
    }, body);
  // The elements of a long one are tried by several functions, which store what they match.
  const batches = canStandAlone(node, state, context) ? emitter.input.batches.get(node) : undefined;
  const storage =
    batches && !node.elements.some((each) => slotOf(each).count !== undefined)
      ? inFields(node.span, context)
      : undefined;
  const counters: Statement[] = [];
  const counterFor = (word: string): string => {
    if (storage) return storage.declare(`${word}Count`, "number", "0", true);
    const name = local(`${word}Count`);
    counters.push(variable(name, 0));
    return name;
  };
  const slots = node.elements.map((element) => {
    const slot = slotOf(element);
    const whole = rewrap(slot, element, slot.wrappers.at(-1)?.body ?? element);
    const word = wordFor(element, emitter) ?? "element";
    return { ...slot, whole, word, span: element.span, each: rewrap(slot, element, slot.body), seen: counterFor(word) };
  });
  const wanted = gathered.filter(({ name }) => context.wantedNames.has(name));
  const wantedNames = new Set([...context.wantedNames, ...wanted.map(({ as }) => as)]);
  const asSequence = { ...node, elements: slots.map(({ whole }) => whole) };
  const join = new Join(asSequence, state, { ...context, wantedNames }, { repeats: true, mayFailLater: true, storage });

  const bounds = slots.map(({ min, max, count }): { min: string | number; max: string | number } => {
    if (count === undefined) return { min, max };
    const limit = constant("limit", `Number(${lookUp(count, state, context)})`, context);
    return { min: limit, max: limit };
  });
  context.out.push(...counters);
  const label = local("anyOrder");
  const body: Statement[] = [];
  const inLoop = { ...join.branch, out: body };
  const at = withLeadingSkipHoisted(node, join.at, inLoop);
  const isShort = (index: number): Test => compare(slots[index]?.seen ?? "", "<", bounds[index]?.min ?? 0);
  const attempts: Attempt[] = [
    ...slots.map((slot, index) => {
      const max = bounds[index]?.max ?? 1;
      return { ...slot, allowed: max === Infinity ? ALWAYS : compare(slot.seen, "<", max), mayBeEmpty: NEVER };
    }),
    // A required element that can match nothing does so only once no other can be taken.
    ...slots.flatMap((slot, index) =>
      bounds[index]?.min !== 0 && facts.nullable(slot.body)
        ? { ...slot, allowed: isShort(index), mayBeEmpty: ALWAYS }
        : [],
    ),
  ];
  const again: Statement = { kind: "continue", label };
  const { fields } = join;
  for (const size of fields ? (batches ?? []) : []) {
    const batch = attempts.splice(0, size);
    const write = (start: MatchState, inner: Context): string => {
      const from = { ...start, at: withLeadingSkipHoisted(node, start.at, inner) };
      for (const each of batch) {
        attempt(each, from, inner, (outcome, last) => {
          last.out.push(...join.store(outcome, last), assign(each.seen, 1, "+="));
          returnEnd(outcome.at, last);
        });
      }
      inner.out.push(...failureCode(inner));
      return "number";
    };
    const span = { ...node.span, start: batch[0]?.span.start ?? 0, end: batch.at(-1)?.span.end ?? 0 };
    const part = { ...node, span, elements: batch.map(({ whole }) => whole) };
    const call = callOwnFunction({ node: part, fails: "position", fields, write }, { at, names: join.names }, inLoop);
    const end = constant("end", call, inLoop, { effect: true });
    body.push(...when(compare(end, ">=", 0), [assign(join.at.base, end), again]));
  }
  for (const each of attempts) {
    attempt(each, { at, names: join.names }, inLoop, (outcome, last) => {
      join.commit(outcome, last);
      last.out.push(assign(each.seen, 1, "+="), again);
    });
  }
  context.out.push({ kind: "loop", label, body: [...body, leave(label)] });
  failUnless(all(...slots.flatMap((_slot, index) => (bounds[index]?.min === 0 ? [] : [not(isShort(index))]))), context);

  const result = join.result();
  const names = new Map<string, Binding>(result.names);
  for (const { name, as, full } of wanted) {
    const list = names.get(as);
    if (!list) continue;
    const type = { kind: "array", item: list.info.type, full } as const;
    const code = constant(name, listOf(list.parts, list.info.type, full, context), context, {
      type: emitter.scope.types.print(type),
    });
    names.delete(as);
    names.set(name, { info: { type, list: false, definite: true, full }, code, parts: [] });
  }
  return { ...result, names };
}
