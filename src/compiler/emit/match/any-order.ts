import { slotOf, type Slot } from "../../analysis/any-order.js";
import type { PlannedExpression, PlannedNode } from "../../model/expression.js";
import {
  all,
  ALWAYS,
  assign,
  compare,
  leave,
  not,
  variable,
  when,
  type Statement,
  type Test,
} from "../code/statements.js";
import { constant, failUnless, type Binding, type Context, type Outcome, type MatchState } from "./context.js";
import { Join } from "./join.js";
import { round } from "./loops.js";
import { lookUp } from "./names.js";
import { withLeadingSkipHoisted } from "./skipping.js";
import { listOf } from "./items.js";

export function matchAnyOrder(node: PlannedNode<"anyOrder">, state: MatchState, context: Context): Outcome {
  const { emitter, local } = context.frame;
  const { facts } = emitter;
  // A name on an item that may come again gathers its tokens under a list name of its own, and is bound at the end.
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
  const slots = node.elements.map((element) => {
    const slot = slotOf(element);
    const whole = rewrap(slot, element, slot.wrappers.at(-1)?.body ?? element);
    return { ...slot, whole, each: rewrap(slot, element, slot.body), seen: local("seen") };
  });
  const wanted = gathered.filter(({ name }) => context.wantedNames.has(name));
  const wantedNames = new Set([...context.wantedNames, ...wanted.map(({ as }) => as)]);
  const asSequence = { ...node, elements: slots.map(({ whole }) => whole) };
  const join = new Join(asSequence, state, { ...context, wantedNames }, { repeats: true, mayFailLater: true });

  const bounds = slots.map(({ min, max, count }): { min: string | number; max: string | number } => {
    if (count === undefined) return { min, max };
    const limit = constant("limit", `Number(${lookUp(count, state, context)})`, context);
    return { min: limit, max: limit };
  });
  for (const { seen } of slots) context.out.push(variable(seen, 0));
  const label = local("anyOrder");
  const body: Statement[] = [];
  const at = withLeadingSkipHoisted(node, join.at, { ...context, out: body });
  const attempt = ({ each, seen }: (typeof slots)[number], allowed: Test, mayBeEmpty: Test): void => {
    const item = local("item");
    const steps = when(not(allowed), [leave(item)]);
    const after = (): Statement[] => [assign(seen, 1, "+="), { kind: "continue", label }];
    round(each, { at, names: join.names }, join, steps, { giveUp: leave(item), after, mayBeEmpty });
    body.push({ kind: "block", label: item, body: steps });
  };
  const isShort = (index: number): Test => compare(slots[index]?.seen ?? "", "<", bounds[index]?.min ?? 0);
  for (const [index, slot] of slots.entries()) {
    const max = bounds[index]?.max ?? 1;
    attempt(slot, max === Infinity ? ALWAYS : compare(slot.seen, "<", max), not(ALWAYS));
  }
  // A required item that can match nothing does so only once no other can be taken.
  for (const [index, slot] of slots.entries()) {
    if (bounds[index]?.min !== 0 && facts.nullable(slot.body)) attempt(slot, isShort(index), ALWAYS);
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
