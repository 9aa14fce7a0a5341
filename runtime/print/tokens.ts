import {
  withPrintQueue,
  withPrintSteps,
  type PrintAttempt,
  type PrintMode,
  type PrintMoment,
  type PrintOutcome,
} from "./attempt.js";
import { flattenPrintParts, type PrintCustom, type PrintForm } from "./forms.js";
import { nothingAhead, pieceReadsBack } from "./gaps.js";
import { lookUpPrintName } from "./goals.js";
import { waysOfInfix } from "./operators.js";
import { PrintPlace } from "./positions.js";
import { firstPrintDifference, spellingsOfValue } from "./values.js";

/** Writes a form that yields one token: the last that is left in its queue. */
export function printTokenForm(
  attempt: PrintAttempt,
  form: PrintForm,
  mode: PrintMode,
  moment: PrintMoment,
): PrintOutcome {
  const queue = attempt.queues[mode.queue];
  if (queue === undefined || ("dropped" in form && form.dropped)) return printSampleOf(attempt, form, mode, moment);
  const left = moment.left[mode.queue] ?? 0;
  const { place: whole, source } = attempt.goal;
  const taking = (length: number): PrintMoment => withPrintQueue(moment, mode.queue, left - length);

  if (typeof queue === "string") {
    return attempt.tryEach(moment, lengthsInCombine(form, queue.slice(0, left)), (length) =>
      printValueAs(attempt, form, new PrintPlace(queue.slice(left - length, left), whole), mode, taking(length)),
    );
  }
  if (form.kind === "ungroup") {
    const takeArray = (length: number): PrintOutcome => {
      if (length > 0) attempt.fork(moment, () => takeArray(length - 1));
      const items = queue.slice(left - length, left);
      const values = items.map(({ value }) => value);
      const place = new PrintPlace(values, whole, undefined, items);
      return attempt.delegate(taking(length), mode, { form: form.body, place, source: "one" });
    };
    return takeArray(left);
  }
  const place = queue[left - 1];
  if (!place) return undefined;
  if (source !== "one") return attempt.delegate(taking(1), mode, { form, place, source: "one" });
  if (form.kind === "infix") return withPrintSteps(moment, mode, waysOfInfix(form));
  // A rule that its `@print` does not serve is written like any other.
  if (form.kind === "custom") attempt.fork(moment, () => withPrintSteps(moment, mode, form.body));
  return printValueAs(attempt, form, place, mode, taking(1));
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
  place: PrintPlace,
  mode: PrintMode,
  moment: PrintMoment,
): PrintOutcome {
  const { value } = place;
  const delegate = (body: PrintForm, source: "items" | "entries" | "all entries"): PrintOutcome =>
    attempt.delegate(moment, mode, { form: body, place, source });
  switch (form.kind) {
    case "literal":
      return value === form.text ? printSampleOf(attempt, form, mode, moment) : undefined;
    case "pattern":
    case "token":
    case "text":
    case "same":
    case "skipTo":
      return typeof value === "string" ? printCheckedText(attempt, form, value, mode, moment) : undefined;
    case "combine":
      if (typeof value !== "string") return undefined;
      return printAsOneToken(attempt, form, mode, moment, (start, inner) =>
        attempt.delegate(start, inner, { form: form.body, place, source: "characters" }),
      );
    case "constant":
      return yieldsPlace(attempt, form.value, place) ? printSampleOf(attempt, form, mode, moment) : undefined;
    case "convert":
      return printConverted(attempt, form, place, mode, moment);
    case "custom":
      return printCustomText(attempt, form, place, mode, moment);
    case "group":
      return Array.isArray(place.plain) ? delegate(form.body, "items") : undefined;
    case "dict":
      return typeof value === "object" ? delegate(form.body, form.all ? "all entries" : "entries") : undefined;
    case "scope":
      if (form.result === undefined && !place.suits(form)) return undefined;
      return attempt.delegate(moment, mode, { form: form.body, place, source: form }, form.result !== undefined);
    default:
      return undefined;
  }
}

/** Writes a form whose value does not matter. Names inside it may. */
function printSampleOf(attempt: PrintAttempt, form: PrintForm, outer: PrintMode, moment: PrintMoment): PrintOutcome {
  const skip = outer.tight ? undefined : attempt.search.reader.skipOf(form);
  if (form.kind === "literal") return attempt.put(moment, { text: form.text, form, skip }, outer.tight);
  const mode = { ...outer, queue: -1 };
  const asOneToken = (body: PrintForm): PrintOutcome =>
    printAsOneToken(attempt, form, mode, moment, (start, inner) => withPrintSteps(start, inner, body));
  switch (form.kind) {
    case "pattern":
      if (form.parts && mode.names === "own") return asOneToken(form.parts);
      return attempt.put(moment, { text: form.sample ?? "", form, skip }, mode.tight);
    case "token":
    case "combine":
      return asOneToken(form.body);
    case "same": {
      const earlier = mode.names === "unknown" ? undefined : lookUpPrintName(attempt.goal, form.name);
      if (earlier) return attempt.put(moment, { text: String(earlier.value), form, skip }, mode.tight);
      return form.body && asOneToken(form.body);
    }
    case "skipTo":
      return moment;
    case "infix":
      return withPrintSteps(moment, { ...mode, names: "unknown" }, form.operand.body);
    case "custom":
      if (!form.dropped) return withPrintSteps(moment, mode, form.body);
      attempt.fork(moment, () => withPrintSteps(moment, mode, form.body));
      return printCustomText(attempt, form, new PrintPlace([]), mode, moment);
    case "scope":
    case "action":
    case "convert":
    case "constant":
      return withPrintSteps(moment, { ...mode, names: "unknown" }, form.body);
    default:
      return "body" in form ? withPrintSteps(moment, mode, form.body) : undefined;
  }
}

/** Joins what `write` writes into one piece, which `form` has to read back. */
function printAsOneToken(
  attempt: PrintAttempt,
  form: PrintForm,
  mode: PrintMode,
  end: PrintMoment,
  write: (start: PrintMoment, mode: PrintMode) => PrintOutcome,
): PrintOutcome {
  const join = (start: PrintMoment): PrintOutcome => {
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
  moment: PrintMoment,
): PrintOutcome {
  const { reader } = attempt.search;
  const piece = { text, form, skip: mode.tight ? undefined : reader.skipOf(form) };
  // A token that looks ahead can be judged only once it is known what follows.
  const isGood = pieceReadsBack(reader, piece, "") || (reader.peeked && moment.ahead && !mode.tight);
  return isGood ? attempt.put(moment, piece, mode.tight) : undefined;
}

function yieldsPlace({ search }: PrintAttempt, result: unknown, { value, role }: PrintPlace): boolean {
  if (role === "key" && typeof result === "number") return String(result) === value;
  return (
    Object.is(result, value) || (typeof result === "object" && !firstPrintDifference(value, result, search.positions))
  );
}

function printConverted(
  attempt: PrintAttempt,
  { convert, body }: Extract<PrintForm, { kind: "convert" }>,
  place: PrintPlace,
  mode: PrintMode,
  moment: PrintMoment,
): PrintOutcome {
  const write = (text: string): PrintOutcome => {
    try {
      if (!yieldsPlace(attempt, convert(text as never), place)) return undefined;
    } catch {
      // The function is given texts that its token would never match.
      return undefined;
    }
    return attempt.delegate(moment, mode, { form: body, place: new PrintPlace(text, place), source: "one" });
  };
  const { value } = place;
  if (typeof value !== "number") return attempt.tryEach(moment, spellingsOfValue(value), write);
  attempt.fork(moment, () => attempt.tryEach(moment, spellingsOfValue(value), write));
  return write(String(value));
}

function printCustomText(
  attempt: PrintAttempt,
  form: PrintCustom,
  place: PrintPlace,
  mode: PrintMode,
  moment: PrintMoment,
): PrintOutcome {
  const { reader, options } = attempt.search;
  if (form.types && !form.types.includes(typeof place.value)) return undefined;
  let text: unknown;
  try {
    text = form.write(place.value as never);
  } catch (error) {
    // The value may be meant for another alternative.
    place.thrown = error;
  }
  if (typeof text !== "string") return undefined;
  if (!form.read) return printCheckedText(attempt, form, text, mode, moment);
  const { length } = text;
  const readsBack = (rest: string): boolean => {
    const result = form.read?.(text + rest, { ...options, partial: true });
    return !!result?.ok && result.end === length && yieldsPlace(attempt, result.value, place);
  };
  const ahead = moment.ahead?.text;
  if (!readsBack("") && !(ahead && (readsBack(ahead) || readsBack(` ${ahead}`)))) return undefined;
  return attempt.put(moment, { text, form, skip: mode.tight ? undefined : reader.skipOf(form) }, mode.tight);
}
