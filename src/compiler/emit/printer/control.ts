import { stepsIn, type Loop, type Step } from "../../plan/printer/steps.js";
import {
  all,
  ALWAYS,
  any,
  assign,
  compare,
  leave,
  NEVER,
  not,
  run,
  variable,
  when,
  type Statement,
} from "../code/statements.js";
import { callOut, declare, Glance, type Cursor, type Frame } from "./frame.js";
import { emitStep } from "./steps.js";

/** Whether `step` writes nothing and takes nothing if it fails. */
function isAtomic(step: Step, depth = 0): boolean {
  if (step.kind === "call") return depth < 4 && step.writer.supply === "value" && isAtomic(step.writer.body, depth + 1);
  if (step.kind === "choice") return step.branches.every(({ body }) => isAtomic(body, depth));
  if (step.kind === "sequence")
    return (
      step.steps.slice(0, -1).every(({ kind }) => kind === "require") &&
      step.steps.slice(-1).every((last) => isAtomic(last, depth))
    );
  return ["fail", "require", "mark", "put", "text", "custom"].includes(step.kind);
}

/** The cursors of `frame` that `step` may move. */
function cursorsMovedBy(step: Step, frame: Frame): Cursor[] {
  const visit = (each: Step): (Cursor | undefined)[] => {
    if (each.kind === "list") return [frame.lists.get(each.name)];
    const takes =
      each.kind === "call"
        ? each.writer.supply === "items" || each.writer.supply === "characters"
        : ["item", "take", "prefix", "piece"].includes(each.kind);
    if (takes) return [frame.supply];
    return ["array", "characters", "dict", "record", "result", "name"].includes(each.kind)
      ? []
      : stepsIn(each).flatMap(visit);
  };
  return [...new Set(visit(step))].filter((cursor) => cursor !== undefined);
}

/** What to do before `step` so that it can be undone, and how to undo it. */
function checkpoint(step: Step, frame: Frame): { save: Statement[]; restore: Statement[]; saved: [Cursor, string][] } {
  const start = frame.names.fresh("start");
  const saved = cursorsMovedBy(step, frame).map((cursor): [Cursor, string] => [cursor, frame.names.fresh("from")]);
  return {
    save: [
      declare(start, `${frame.parameters.out}.length`),
      ...saved.map(([{ at }, name]): Statement => ({ kind: "declare", name, value: at, type: "number" })),
    ],
    restore: [run(callOut(frame, "rewind", start)), ...saved.map(([{ at }, name]) => assign(at, name))],
    saved,
  };
}

export function emitChoice(step: Step & { kind: "choice" }, frame: Frame): Statement[] {
  const glance = new Glance(frame);
  const label = frame.names.fresh("choice");
  const { save, restore } = checkpoint(step, frame);
  const body = step.branches.flatMap((branch, index) => {
    const test = glance.test(branch.condition);
    const inner = { ...frame, known: new Set([...frame.known, test.yes]) };
    const end = frame.done ?? leave(label);
    if (branch.isFinal || index === step.branches.length - 1) return when(test, [...emitStep(branch.body, inner), end]);
    const attempt = frame.names.fresh("attempt");
    const tried = [...emitStep(branch.body, { ...inner, fail: leave(attempt) }), end];
    return when(test, [{ kind: "block", label: attempt, body: tried }, ...(isAtomic(branch.body) ? [] : restore)]);
  });
  return [...glance.declarations, ...save, { kind: "block", label, body: [...body, frame.fail] }];
}

export function emitLoop(loop: Loop, outer: Frame): Statement[] {
  const { min, max, isLast, mayStall } = loop;
  const frame = { ...outer, done: undefined };
  const [label, round, rounds] = ["loop", "round", "rounds"].map(frame.names.fresh) as [string, string, string];
  const { save, restore, saved } = checkpoint(loop, frame);
  const isTooFew = min > 0 ? compare(rounds, "<", min) : NEVER;
  const inner = { ...frame, fail: isLast ? frame.fail : leave(round) };
  const [first, between, last] = [
    emitStep(loop.first, inner),
    emitStep(loop.between, inner),
    emitStep(loop.last, frame),
  ];
  const hasStalled = all(...saved.map(([{ at }, name]) => compare(at, "===", name)), not(isTooFew));
  const body: Statement[] = [
    ...(first.length + between.length > 0 ? when(compare(rounds, "===", 0), first, between) : []),
    ...emitStep(loop.body, inner),
    ...(mayStall ? when(hasStalled, [leave(round)]) : []),
    assign(rounds, 1, "+="),
    { kind: "continue", label },
  ];
  const test = all(
    any(new Glance(frame).test(loop.condition), isTooFew),
    max < Infinity ? compare(rounds, "<", max) : ALWAYS,
  );
  return [
    variable(rounds, 0),
    { kind: "loop", label, test, body: [...save, { kind: "block", label: round, body }, ...restore, leave(label)] },
    ...(isLast ? [] : when(isTooFew, [frame.fail])),
    ...(last.length > 0 ? when(min > 0 ? ALWAYS : compare(rounds, ">", 0), last) : []),
  ];
}
