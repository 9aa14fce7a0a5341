import type { PrintForm, PrintParts, PrintScope } from "./forms.js";
import type { PrintAhead } from "./gaps.js";
import { PrintPlace } from "./positions.js";
import type { PrintReader } from "./reader.js";
import type { PrintPositions } from "./values.js";
import type { ParseOptions } from "../core/state.js";

/** What all the goals of one search share. */
export interface PrintSearch {
  readonly reader: PrintReader;
  readonly options: ParseOptions;
  readonly positions: PrintPositions;
}

/** To write `form` so that it yields the value at `place`. */
export interface PrintGoal {
  readonly form: PrintForm;
  readonly place: PrintPlace;
  /** What of the value the form has to yield: itself, nothing, its items, entries or characters, or a scope's names. */
  readonly source: "one" | "none" | "items" | "entries" | "all entries" | "characters" | PrintScope;
  /** Inside a token. */
  readonly tight: boolean;
  /** How many pairs of parentheses may go around the value. Undefined for as few as will do. */
  readonly wraps: number | undefined;
  /** Known only in a careful search. */
  readonly ahead: PrintAhead | undefined;
  /** The tokens that it may not begin with. */
  readonly avoid: readonly string[];
  readonly parent: PrintGoal | undefined;
}

export interface PrintAnswer {
  readonly ok: boolean;
  readonly parts: PrintParts | undefined;
  readonly ahead: PrintAhead | undefined;
  /** Something was ruled out because it would be read wrongly at this place in the text. */
  readonly objected: boolean;
  /** More parentheses might help. */
  readonly starved: boolean;
}

/** Most goals are a token that is written once. Those take less to do again than to keep. */
export function rememberPrintAnswer(goal: PrintGoal, answer: PrintAnswer): void {
  const { place } = goal;
  if (answer.ok && typeof place.value !== "object") return;
  if (place.answers) place.answers.push({ goal, answer });
  else place.answers = [{ goal, answer }];
}

/** The answer that an equal goal got. What follows is taken to be the same if its first two tokens are. */
export function recallPrintAnswer(goal: PrintGoal): PrintAnswer | undefined {
  return goal.place.answers?.find(
    ({ goal: other, answer }) =>
      other.form === goal.form &&
      other.source === goal.source &&
      other.tight === goal.tight &&
      other.wraps === goal.wraps &&
      other.avoid.length === goal.avoid.length &&
      (other.ahead?.opening === goal.ahead?.opening || (!answer.ok && !answer.objected)),
  )?.answer;
}

/** The place that gives `name` its value. Undefined if the value does not tell. */
export function placeOfPrintName({ place }: PrintGoal, scope: PrintScope, name: string): PrintPlace | undefined {
  if (scope.result === undefined) {
    return place.role === "entry" && name !== "key" && name !== "value" ? undefined : place.field(name);
  }
  if (name !== scope.counter) return name === scope.result ? place : undefined;
  return new PrintPlace(typeof place.value === "string" ? [...place.value].length : place.items()?.length, place);
}

/** The same, for a name of any scope around `goal`. */
export function lookUpPrintName(goal: PrintGoal, name: string): PrintPlace | undefined {
  for (let outer: PrintGoal | undefined = goal; outer; outer = outer.parent) {
    const { source } = outer;
    if (typeof source === "object" && source.names.includes(name)) return placeOfPrintName(outer, source, name);
  }
  return undefined;
}

/** What a goal has to use up: its tokens, or for a scope those of each name. Undefined if its value has none. */
export function queuesOfPrintGoal(goal: PrintGoal): (string | readonly PrintPlace[])[] | undefined {
  const { place, source } = goal;
  if (source === "one" || source === "none") return [source === "one" ? [place] : []];
  if (source === "characters") return typeof place.value === "string" ? [place.value] : undefined;
  if (typeof source === "string") {
    const places = source === "items" ? place.items() : place.entries(source === "all entries");
    return places && [places];
  }
  const queues = source.names.map((name) => {
    const field = placeOfPrintName(goal, source, name);
    return field && source.lists?.includes(name) ? field.items() : field?.value === undefined ? [] : [field];
  });
  return queues.every((queue): queue is readonly PrintPlace[] => queue !== undefined) ? queues : undefined;
}
