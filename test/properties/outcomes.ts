import { createContext, Script } from "node:vm";

/** A value as text that shows `undefined` and holes, ignores key order and prototypes, and calls `toJSON`. */
export function show(value) {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return String(value);
  if (typeof value.toJSON === "function") return show(value.toJSON());
  if (Array.isArray(value)) return `[${value.map(show).join(", ")}]`;
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${key}: ${show(value[key])}`).join(", ")}}`;
}

const context = createContext({});
const script = new Script("run()");

/** `run` gives a list of problems. An endless loop becomes one, so that its grammar gets printed. */
export function unlessEndless(run) {
  context.run = run;
  try {
    return script.runInContext(context, { timeout: 60_000 });
  } catch (error) {
    if (error.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    return ["CRASH the parser does not finish"];
  }
}

export function describeError(error) {
  if (error?.name !== "ParseError") return `CRASH ${error}`;
  return `fails: ${(error.errors ?? [error]).map(({ message }) => message).join(" / ")}`;
}

export function outcomeOf(run) {
  try {
    return show(run());
  } catch (error) {
    return describeError(error);
  }
}

/** What `check` gives where the law says nothing of a grammar or an input. */
export const NOT_COMPARED = Symbol("not compared");
