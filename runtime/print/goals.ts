import type { PrintForm, PrintParts, PrintScope } from "./forms.js";
import type { PrintAhead } from "./gaps.js";
import { PrintNode } from "./nodes.js";
import type { PrintReader } from "./reader.js";
import type { PrintPositions } from "../writer/values.js";
import type { ParseOptions } from "../core/state.js";

/** What all the goals of one search share. */
export interface PrintSearch {
  readonly reader: PrintReader;
  readonly options: ParseOptions;
  readonly positions: PrintPositions;
}

/** To write `form` so that it yields the value at `node`. */
export interface PrintGoal {
  readonly form: PrintForm;
  readonly node: PrintNode;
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
  /** Something was ruled out because it would be read wrongly at this position in the text. */
  readonly hasConflict: boolean;
  /** More parentheses might help. */
  readonly needsMoreParentheses: boolean;
}

/** Most goals are a token that is written once. Those take less to do again than to keep. */
export function rememberPrintAnswer(goal: PrintGoal, answer: PrintAnswer): void {
  const { node } = goal;
  if (answer.ok && typeof node.value !== "object") return;
  if (node.answers) node.answers.push({ goal, answer });
  else node.answers = [{ goal, answer }];
}

/** The answer that an equal goal got. What follows is taken to be the same if its first two tokens are. */
export function recallPrintAnswer(goal: PrintGoal): PrintAnswer | undefined {
  return goal.node.answers?.find(
    ({ goal: other, answer }) =>
      other.form === goal.form &&
      other.source === goal.source &&
      other.tight === goal.tight &&
      other.wraps === goal.wraps &&
      other.avoid.length === goal.avoid.length &&
      (other.ahead?.opening === goal.ahead?.opening || (!answer.ok && !answer.hasConflict)),
  )?.answer;
}

/** The node that gives `name` its value. Undefined if the value does not tell. */
export function nodeOfPrintName({ node }: PrintGoal, scope: PrintScope, name: string): PrintNode | undefined {
  if (scope.result === undefined) {
    return node.role === "entry" && name !== "key" && name !== "value" ? undefined : node.field(name);
  }
  if (name !== scope.counter) return name === scope.result ? node : undefined;
  return new PrintNode(typeof node.value === "string" ? [...node.value].length : node.items()?.length, node);
}

/** The same, for a name of any scope around `goal`. */
export function lookUpPrintName(goal: PrintGoal, name: string): PrintNode | undefined {
  for (let outer: PrintGoal | undefined = goal; outer; outer = outer.parent) {
    const { source } = outer;
    if (typeof source === "object" && source.names.includes(name)) return nodeOfPrintName(outer, source, name);
  }
  return undefined;
}

/** What a goal has to use up: its items, or for a scope those of each name. Undefined if its value has none. */
export function queuesOfPrintGoal(goal: PrintGoal): (string | readonly PrintNode[])[] | undefined {
  const { node, source } = goal;
  if (source === "one" || source === "none") return [source === "one" ? [node] : []];
  if (source === "characters") return typeof node.value === "string" ? [node.value] : undefined;
  if (typeof source === "string") {
    const nodes = source === "items" ? node.items() : node.entries(source === "all entries");
    return nodes && [nodes];
  }
  const queues = source.names.map((name) => {
    const field = nodeOfPrintName(goal, source, name);
    return field && source.lists?.includes(name) ? field.items() : field?.value === undefined ? [] : [field];
  });
  return queues.every((queue): queue is readonly PrintNode[] => queue !== undefined) ? queues : undefined;
}
