import {
  withPrintMark,
  withPrintQueue,
  withPrintSteps,
  type PrintAttempt,
  type PrintMode,
  type PrintState,
  type PrintOutcome,
} from "./attempt.js";
import {
  formOfPrintRule,
  type PrintBinding,
  type PrintChoice,
  type PrintForm,
  type PrintLoop,
  type PrintMark,
} from "./forms.js";
import { lookUpPrintName, nodeOfPrintName } from "./goals.js";
import type { PrintNode } from "./nodes.js";
import { READ_ABORTED, READ_FAILED, READ_UNSURE } from "./reader.js";
import { printItemForm } from "./tokens.js";

/** One step of an attempt: writes `form` before what has been written. */
export function performPrintForm(
  attempt: PrintAttempt,
  form: PrintForm,
  mode: PrintMode,
  state: PrintState,
): PrintOutcome {
  switch (form.kind) {
    case "sequence":
      return withPrintSteps(state, mode, ...form.items);
    case "choice":
      return printChoiceForm(attempt, form, mode, state);
    case "repeat":
      return printLoopForm(attempt, form, mode, state);
    case "bind":
      return printBindingForm(attempt, form, mode, state);
    case "drop":
      return withPrintSteps(state, { ...mode, queue: -1 }, form.body);
    case "opaque":
      return withPrintSteps(state, mode, form.body);
    case "mark":
      return withPrintMark(state, form.mark);
    case "commit":
    case "lineStart":
      return state;
    case "lineEnd": {
      const skip = mode.tight ? undefined : attempt.search.reader.skipOf(form);
      return attempt.put(state, { text: "\n", form, skip }, mode.tight);
    }
    case "end":
      return readPrintAhead(attempt, form, mode, state) === READ_FAILED ? attempt.conflict(state) : state;
    case "lookahead": {
      // Inside a token it is not known what follows the token.
      const end = mode.tight && !form.negative ? READ_UNSURE : readPrintAhead(attempt, form.body, mode, state);
      return end === READ_UNSURE || end >= 0 === !form.negative ? state : attempt.conflict(state);
    }
    case "wins": {
      const endOf = (each: PrintForm): number => readPrintAhead(attempt, each, mode, state);
      const own = endOf(form.body);
      const loses =
        own >= 0 && (form.earlier.some((each) => endOf(each) >= own) || form.later.some((each) => endOf(each) > own));
      return loses ? attempt.conflict(state) : state;
    }
    case "condition":
      return printConditionFails(attempt, form, mode) ? attempt.conflict(state) : state;
    case "call": {
      const { source } = attempt.goal;
      const body = formOfPrintRule(form.rule);
      if (mode.queue < 0) return withPrintSteps(state, mode, body);
      if (!form.spreads && source !== "one" && source !== "characters")
        return printItemForm(attempt, body, mode, state);
      if (!form.wraps && !form.after) return withPrintSteps(state, mode, body);
      const inner = {
        ...mode,
        wraps: mode.wraps - (form.wraps ? 1 : 0),
        reservedItems: mode.reservedItems + (form.after ?? 0),
      };
      attempt.needsMoreParentheses ||= inner.wraps < 0;
      return inner.wraps < 0 || inner.reservedItems > (state.left[mode.queue] ?? 0)
        ? undefined
        : withPrintSteps(state, inner, body);
    }
    case "literal":
    case "scope":
    case "infix":
    case "custom":
    case "pattern":
    case "token":
    case "text":
    case "combine":
    case "same":
    case "skipTo":
    case "constant":
    case "convert":
    case "dict":
    case "group":
    case "ungroup":
    case "action":
      return printItemForm(attempt, form, mode, state);
  }
}

/** Where `form` would stop in the text that follows. Only a careful search knows. */
function readPrintAhead(
  { search }: PrintAttempt,
  form: PrintForm,
  { tight }: PrintMode,
  { ahead }: PrintState,
): number {
  const end = ahead ? search.reader.read(form, ahead.text, tight, ahead.cut) : READ_UNSURE;
  return search.reader.guessed ? READ_UNSURE : end;
}

/** A condition counts only if the value tells all that it asks about. */
function printConditionFails(
  { goal, search }: PrintAttempt,
  { negative, names = [], holds }: Extract<PrintForm, { kind: "condition" }>,
  mode: PrintMode,
): boolean {
  const known = names.map((name) =>
    name === "$context"
      ? { value: search.options.context }
      : mode.names === "unknown"
        ? undefined
        : lookUpPrintName(goal, name),
  );
  if (!holds || known.includes(undefined)) return false;
  try {
    return !holds(...(known.map((node) => node?.value) as never[])) === !negative;
  } catch {
    // The values have not been checked yet. If one is of the wrong kind, it fails where it is written.
    return false;
  }
}

function printChoiceForm(attempt: PrintAttempt, form: PrintChoice, mode: PrintMode, state: PrintState): PrintOutcome {
  const { alternatives, winner } = form;
  const write = (index: number, inner = mode): PrintOutcome => {
    const body = alternatives[index];
    if (!body || !state.ahead || winner === "any") return body && withPrintSteps(state, inner, body);
    const earlier = alternatives.slice(0, index);
    if (winner === "longest") {
      return withPrintSteps(state, inner, { kind: "wins", body, earlier, later: alternatives.slice(index + 1) }, body);
    }
    const checkEarlier = (start: PrintState): PrintOutcome => {
      const ends = earlier.map((each) => readPrintAhead(attempt, each, mode, start));
      return ends.some((end) => end >= 0 || end === READ_ABORTED) ? attempt.conflict(start) : start;
    };
    return withPrintSteps(state, inner, checkEarlier, body);
  };

  const isFree = mode.queue < 0 && !(form.named && mode.names === "own");
  const order = [...((isFree || attempt.goal.source === "characters" ? form.order : undefined) ?? alternatives.keys())];
  if (form.preferred && !isFree) order.unshift(...order.splice(order.indexOf(form.preferred), 1));
  if (!isFree) {
    const { source, node } = attempt.goal;
    const isForValue = source === "one" && mode.queue === 0 && state.left[0] === 1;
    return attempt.tryEach(
      state,
      isForValue ? order.filter((index) => mightYield(alternatives[index], node)) : order,
      write,
    );
  }
  if (!mode.shortest && order.length > 1) {
    const writeOther = (index: number): PrintOutcome => write(index, { ...mode, shortest: true });
    attempt.fork(state, () => attempt.tryEach(state, order, writeOther, 1), true);
  }
  return write(order[0] ?? 0);
}

/** A quick look that spares the search most of the alternatives for a value. */
function mightYield(form: PrintForm | undefined, node: PrintNode): boolean {
  if (form?.kind === "call" && !form.wraps) form = formOfPrintRule(form.rule);
  switch (form?.kind) {
    case "scope":
      return form.result !== undefined || node.matchesScope(form);
    case "literal":
      return !!form.dropped || form.text === node.value;
    case "pattern":
    case "token":
    case "combine":
      return typeof node.value === "string";
    case "choice":
    case "repeat":
    case "bind":
    case "infix":
    case "custom":
    case "text":
    case "same":
    case "skipTo":
    case "lineStart":
    case "lineEnd":
    case "end":
    case "call":
    case "sequence":
    case "lookahead":
    case "condition":
    case "wins":
    case "constant":
    case "convert":
    case "dict":
    case "drop":
    case "group":
    case "ungroup":
    case "action":
    case "opaque":
    case "mark":
    case "commit":
    case undefined:
      return true;
  }
}

function printLoopForm(attempt: PrintAttempt, form: PrintLoop, mode: PrintMode, end: PrintState): PrintOutcome {
  const { body, separator, layout } = form;
  const count =
    form.count === undefined || mode.names === "unknown" ? undefined : lookUpPrintName(attempt.goal, form.count);
  const [min, max] = count ? [Number(count.value), Number(count.value)] : [form.min, form.max ?? Infinity];
  if (!(min <= 1e7)) return undefined;
  const mayWrite = mode.queue >= 0 || mode.names === "own";
  const [first, between, last]: (PrintMark | undefined)[] =
    max === 1 || mode.tight
      ? []
      : layout === "indented"
        ? ["indent", "item", "dedent"]
        : layout === "lines"
          ? ["line", "line", "line"]
          : ["open", layout ? undefined : "soft", "close"];
  const marked = (state: PrintState, mark: PrintMark | undefined): PrintState =>
    mark ? withPrintMark(state, mark) : state;
  // A state that has failed once would fail again.
  const met = max > 1 ? new Set<string>() : undefined;
  let overruns: boolean | undefined;

  const stop = (start: PrintState, rounds: number): PrintOutcome => {
    if (rounds < max && (overruns ??= printLoopOverruns(attempt, form, mode, end))) return attempt.conflict(end);
    return rounds === 0 ? start : marked(layout === "indented" ? withPrintMark(start, "item") : start, first);
  };
  const round = (before: PrintState, rounds: number, mustProgress: boolean): PrintOutcome => {
    const next = (start: PrintState): PrintOutcome =>
      mustProgress && start.left.every((length, index) => length === before.left[index])
        ? undefined
        : decide(start, rounds + 1);
    const steps = separator && rounds > 0 ? [next, body, separator] : [next, body];
    return withPrintSteps(marked(before, rounds === 0 ? last : between), mode, ...steps);
  };
  const decide = (start: PrintState, rounds: number): PrintOutcome => {
    const key = met && `${start.left} ${max < Infinity ? rounds : Math.min(rounds, min + 1)} ${start.ahead?.first}`;
    if (key && met.size === met.add(key).size) return undefined;
    if (rounds < min) return round(start, rounds, false);
    // A round that yields nothing, such as an optional `;`, is written only where the text needs it.
    if (rounds === 0 && max > 0 && start.ahead && !mode.shortest)
      attempt.fork(start, () => round(start, 0, false), true);
    if (rounds >= max || !mayWrite || start.left.every((length) => length === 0)) return stop(start, rounds);
    attempt.fork(start, () => stop(start, rounds));
    return round(start, rounds, true);
  };
  return decide(end, 0);
}

/** Whether the parser would take what follows a loop for one more round. */
function printLoopOverruns(attempt: PrintAttempt, form: PrintLoop, mode: PrintMode, end: PrintState): boolean {
  const { body, separator, trailing, count, layout } = form;
  if (!end.ahead || count !== undefined || layout === "indented") return false;
  const another: PrintForm = !separator ? body : trailing ? separator : { kind: "sequence", items: [separator, body] };
  const reach = readPrintAhead(attempt, another, mode, end);
  return reach > 0 || reach === READ_ABORTED;
}

function printBindingForm(attempt: PrintAttempt, form: PrintBinding, mode: PrintMode, state: PrintState): PrintOutcome {
  const { goal } = attempt;
  const { name, shape, body } = form;
  const scope = typeof goal.source === "object" && mode.names === "own" ? goal.source : undefined;
  const node = scope && nodeOfPrintName(goal, scope, name);
  if (!scope || !node) return withPrintSteps(state, mode, body);
  for (const inner of form.covers ?? [])
    if (inner !== name) state = withPrintQueue(state, scope.names.indexOf(inner), 0);
  const queue = scope.names.indexOf(name);
  if (shape === "list") return withPrintSteps(state, { ...mode, queue, names: "covered" }, body);
  // Of a name that matches twice the last stands, so an earlier match need not have its value.
  if (node.value !== undefined && state.left[queue] === 0) attempt.fork(state, () => withPrintSteps(state, mode, body));
  if (node.value === undefined && shape !== "optional" && !form.blank) return undefined;
  const source = shape === "many" ? "items" : shape === "optional" && node.value === undefined ? "none" : "one";
  return attempt.delegate(withPrintQueue(state, queue, 0), mode, { form: body, node, source }, node === goal.node);
}
