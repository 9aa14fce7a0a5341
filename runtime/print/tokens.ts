import { spellingsOfValue } from "../writer/spellings.js";
import {
  withPrintQueue,
  withPrintSteps,
  type PrintAttempt,
  type PrintMode,
  type PrintState,
  type PrintOutcome,
} from "./attempt.js";
import { flattenPrintParts, type PrintCustom, type PrintForm } from "./forms.js";
import { nothingAhead, pieceReadsBack } from "./gaps.js";
import { lookUpPrintName } from "./goals.js";
import { alternativesOfInfix } from "./operators.js";
import { PrintNode } from "./nodes.js";
import { firstPrintDifference } from "../writer/values.js";

/** Writes a form that yields one item: the last that is left in its queue. */
export function printItemForm(
  attempt: PrintAttempt,
  form: PrintForm,
  mode: PrintMode,
  state: PrintState,
): PrintOutcome {
  const queue = attempt.queues[mode.queue];
  if (queue === undefined || ("dropped" in form && form.dropped)) return printSampleOf(attempt, form, mode, state);
  const left = state.left[mode.queue] ?? 0;
  const { node: whole, source } = attempt.goal;
  const taking = (length: number): PrintState => withPrintQueue(state, mode.queue, left - length);

  if (typeof queue === "string") {
    return attempt.tryEach(state, lengthsInCombine(form, queue.slice(0, left)), (length) =>
      printValueAs(attempt, form, new PrintNode(queue.slice(left - length, left), whole), mode, taking(length)),
    );
  }
  if (form.kind === "ungroup") {
    const takeArray = (length: number): PrintOutcome => {
      if (length > 0) attempt.fork(state, () => takeArray(length - 1));
      const node = whole.run(queue.slice(left - length, left));
      return attempt.delegate(taking(length), mode, { form: form.body, node, source: "one" });
    };
    return takeArray(left);
  }
  const node = queue[left - 1];
  if (!node) return undefined;
  if (source !== "one") return attempt.delegate(taking(1), mode, { form, node, source: "one" });
  if (form.kind === "infix") return withPrintSteps(state, mode, alternativesOfInfix(form));
  // A rule that its `@print` does not serve is written like any other.
  if (form.kind === "custom") attempt.fork(state, () => withPrintSteps(state, mode, form.body));
  return printValueAs(attempt, form, node, mode, taking(1));
}

/** How many characters from the end of `text` a part of a `@combine` might yield, the likeliest first. */
function lengthsInCombine(form: PrintForm, text: string): number[] {
  const downFrom = (most: number, count: number): number[] =>
    Array.from({ length: Math.min(most + 1, count) }, (_none, index) => most - index);
  if (form.kind === "literal" || form.kind === "constant") {
    const own = form.kind === "literal" ? form.text : String(form.value);
    return text.endsWith(own) ? [own.length] : [];
  }
  if (form.kind === "custom") return [...downFrom(Math.min(text.length, 12), 13).reverse(), text.length];
  if (form.kind !== "pattern") return [text.length, ...downFrom(Math.min(text.length - 1, 64), 65)];
  // A lookbehind matches backwards.
  const { source, flags } = form.regex;
  const backwards = backwardPatterns.get(form) ?? new RegExp(`(?<=(${source}))`, flags);
  backwardPatterns.set(form, backwards);
  const tail = text.slice(-100_000);
  backwards.lastIndex = tail.length;
  const longest = backwards.exec(tail)?.[1];
  return longest === undefined ? [] : downFrom(longest.length, 10);
}

const backwardPatterns: WeakMap<PrintForm, RegExp> = /* @__PURE__ */ new WeakMap();

function printValueAs(
  attempt: PrintAttempt,
  form: PrintForm,
  node: PrintNode,
  mode: PrintMode,
  state: PrintState,
): PrintOutcome {
  const { value } = node;
  const delegate = (body: PrintForm, source: "items" | "entries" | "all entries"): PrintOutcome =>
    attempt.delegate(state, mode, { form: body, node, source });
  switch (form.kind) {
    case "literal":
      return value === form.text ? printSampleOf(attempt, form, mode, state) : undefined;
    case "pattern":
    case "token":
    case "text":
    case "same":
    case "skipTo":
      return typeof value === "string" ? printCheckedText(attempt, form, value, mode, state) : undefined;
    case "combine":
      if (typeof value !== "string") return undefined;
      return printAsOneToken(attempt, form, mode, state, (start, inner) =>
        attempt.delegate(start, inner, { form: form.body, node, source: "characters" }),
      );
    case "constant":
      return yieldsNode(attempt, form.value, node) ? printSampleOf(attempt, form, mode, state) : undefined;
    case "convert":
      return printConverted(attempt, form, node, mode, state);
    case "custom":
      return printCustomText(attempt, form, node, mode, state);
    case "group":
      return Array.isArray(node.plain) ? delegate(form.body, "items") : undefined;
    case "dict":
      return typeof value === "object" ? delegate(form.body, form.all ? "all entries" : "entries") : undefined;
    case "scope":
      if (form.result === undefined && !node.matchesScope(form)) return undefined;
      return attempt.delegate(state, mode, { form: form.body, node, source: form }, form.result !== undefined);
    case "choice":
    case "repeat":
    case "bind":
    case "infix":
    case "lineStart":
    case "lineEnd":
    case "end":
    case "call":
    case "sequence":
    case "lookahead":
    case "condition":
    case "wins":
    case "drop":
    case "ungroup":
    case "action":
    case "opaque":
    case "mark":
    case "commit":
      return undefined;
  }
}

/** Writes a form whose value does not matter. Names inside it may. */
function printSampleOf(attempt: PrintAttempt, form: PrintForm, outer: PrintMode, state: PrintState): PrintOutcome {
  const skip = outer.tight ? undefined : attempt.search.reader.skipOf(form);
  if (form.kind === "literal") return attempt.put(state, { text: form.text, form, skip }, outer.tight);
  const mode = { ...outer, queue: -1 };
  const asOneToken = (body: PrintForm): PrintOutcome =>
    printAsOneToken(attempt, form, mode, state, (start, inner) => withPrintSteps(start, inner, body));
  switch (form.kind) {
    case "pattern":
      if (form.parts && mode.names === "own") return asOneToken(form.parts);
      return attempt.put(state, { text: form.sample ?? "", form, skip }, mode.tight);
    case "token":
    case "combine":
      return asOneToken(form.body);
    case "same": {
      const earlier = mode.names === "unknown" ? undefined : lookUpPrintName(attempt.goal, form.name);
      if (earlier) return attempt.put(state, { text: String(earlier.value), form, skip }, mode.tight);
      return form.body && asOneToken(form.body);
    }
    case "skipTo":
      return state;
    case "infix":
      return withPrintSteps(state, { ...mode, names: "unknown" }, form.operand.body);
    case "custom":
      if (!form.dropped) return withPrintSteps(state, mode, form.body);
      attempt.fork(state, () => withPrintSteps(state, mode, form.body));
      return printCustomText(attempt, form, new PrintNode([]), mode, state);
    case "scope":
    case "action":
    case "convert":
    case "constant":
      return withPrintSteps(state, { ...mode, names: "unknown" }, form.body);
    case "repeat":
    case "bind":
    case "text":
    case "lookahead":
    case "wins":
    case "dict":
    case "drop":
    case "group":
    case "ungroup":
    case "opaque":
      return withPrintSteps(state, mode, form.body);
    case "choice":
    case "lineStart":
    case "lineEnd":
    case "end":
    case "call":
    case "sequence":
    case "condition":
    case "mark":
    case "commit":
      return undefined;
  }
}

/** Joins what `write` writes into one piece, which `form` has to read back. */
function printAsOneToken(
  attempt: PrintAttempt,
  form: PrintForm,
  mode: PrintMode,
  end: PrintState,
  write: (start: PrintState, mode: PrintMode) => PrintOutcome,
): PrintOutcome {
  const join = (start: PrintState): PrintOutcome => {
    const texts = flattenPrintParts(start.parts).map((part) => (typeof part === "string" ? "" : part.text));
    return printCheckedText(attempt, form, texts.join(""), mode, { ...end, left: start.left });
  };
  const start = { ...end, parts: undefined, ahead: end.ahead && nothingAhead(undefined) };
  return write(withPrintSteps(start, mode, join), { ...mode, tight: true });
}

function printCheckedText(
  attempt: PrintAttempt,
  form: PrintForm,
  text: string,
  mode: PrintMode,
  state: PrintState,
): PrintOutcome {
  const { reader } = attempt.search;
  const piece = { text, form, skip: mode.tight ? undefined : reader.skipOf(form) };
  // A token that looks ahead can be judged only once it is known what follows.
  const isGood = pieceReadsBack(reader, piece, "") || (reader.peeked && state.ahead && !mode.tight);
  return isGood ? attempt.put(state, piece, mode.tight) : undefined;
}

function yieldsNode({ search }: PrintAttempt, result: unknown, { value, role }: PrintNode): boolean {
  if (role === "key" && typeof result === "number") return String(result) === value;
  return (
    Object.is(result, value) || (typeof result === "object" && !firstPrintDifference(value, result, search.positions))
  );
}

function printConverted(
  attempt: PrintAttempt,
  { convert, body }: Extract<PrintForm, { kind: "convert" }>,
  node: PrintNode,
  mode: PrintMode,
  state: PrintState,
): PrintOutcome {
  const write = (text: string): PrintOutcome => {
    try {
      if (!yieldsNode(attempt, convert(text as never), node)) return undefined;
    } catch {
      // The function is given texts that its token would never match.
      return undefined;
    }
    return attempt.delegate(state, mode, { form: body, node: new PrintNode(text, node), source: "one" });
  };
  const { value } = node;
  if (typeof value !== "number") return attempt.tryEach(state, spellingsOfValue(value), write);
  attempt.fork(state, () => attempt.tryEach(state, spellingsOfValue(value), write));
  return write(String(value));
}

function printCustomText(
  attempt: PrintAttempt,
  form: PrintCustom,
  node: PrintNode,
  mode: PrintMode,
  state: PrintState,
): PrintOutcome {
  const { reader, options } = attempt.search;
  if (form.types && !form.types.includes(typeof node.value)) return undefined;
  let text: unknown;
  try {
    text = form.write(node.value as never);
  } catch (error) {
    // The value may be meant for another alternative.
    node.thrown = error;
  }
  if (typeof text !== "string") return undefined;
  if (!form.read) return printCheckedText(attempt, form, text, mode, state);
  const { length } = text;
  const readsBack = (rest: string): boolean => {
    const result = form.read?.(text + rest, { ...options, partial: true });
    return !!result?.ok && result.end === length && yieldsNode(attempt, result.value, node);
  };
  const ahead = state.ahead?.text;
  if (!readsBack("") && !(ahead && (readsBack(ahead) || readsBack(` ${ahead}`)))) return undefined;
  return attempt.put(state, { text, form, skip: mode.tight ? undefined : reader.skipOf(form) }, mode.tight);
}
