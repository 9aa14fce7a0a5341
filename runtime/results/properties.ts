import { type Layout } from "../cells/layout.js";

/** What reading and writing names as properties needs of a ParseResults. */
export interface NamedResults {
  _layout: Layout | undefined;
  _tokens: unknown[];
  _read(slot: number | undefined, name: string): unknown;
  set(name: string, value: unknown): unknown;
  entries(): [string, unknown][];
}

/** Node's `util.inspect`, which it passes to an object that formats itself. */
type NodeInspect = (value: unknown, options: object) => string;

/** How many results may lie around one whose names are shown, and around one that is shown at all. */
const MOST_INSPECTED = { withNames: 8, levels: 100 };

/** What `console.log` shows in Node: the tokens, then the names. */
function inspectResults(this: NamedResults, depth: number | null, options: object, inspect?: NodeInspect): unknown {
  if (!this._layout || !inspect) return this;
  // Node hands on the options that it does not know.
  const { resultsAround = 0 } = options as { resultsAround?: number };
  if ((depth !== null && depth < 0) || resultsAround > MOST_INSPECTED.levels) return "[ParseResults]";
  // A nested result stands both as a token and under its name, which doubles the text at each level.
  const shown = new Set(resultsAround > MOST_INSPECTED.withNames ? this._tokens : []);
  const names = this.entries().filter(([, value]) => typeof value !== "object" || !shown.has(value));
  const parts = names.length > 0 ? [this._tokens, Object.fromEntries(names)] : [this._tokens];
  return `ParseResults(${parts.map((part) => inspect(part, { ...options, depth, resultsAround: resultsAround + 1 })).join(", ")})`;
}

/**
 * Makes every name readable and writable as a property, at no cost to construction: what the class
 * does not define reaches a proxy at the end of the prototype chain.
 */
export function prepareResultsClass(resultsClass: { prototype: object }): true {
  const fallback: ProxyHandler<object> = {
    get(target, key, results: NamedResults) {
      const slot = typeof key === "string" ? results._layout?.slots.get(key) : undefined;
      return slot === undefined ? Reflect.get(target, key, results) : results._read(slot, key as string);
    },
    set(target, key, value, results: NamedResults) {
      if (typeof key !== "string" || !results._layout) return Reflect.set(target, key, value, results);
      results.set(key, value);
      return true;
    },
  };
  Object.defineProperties(resultsClass.prototype, {
    // These stop the constructor's assignments short of the proxy.
    _layout: { writable: true },
    _0: { writable: true },
    _1: { writable: true },
    _2: { writable: true },
    [Symbol.for("descant.ParseResults")]: { value: true },
    [Symbol.for("nodejs.util.inspect.custom")]: { value: inspectResults },
  });
  Object.setPrototypeOf(resultsClass.prototype, new Proxy({}, fallback));
  return true;
}

/** Gives a name from a grammar an accessor, which is much faster than the proxy. Members keep their meaning. */
export function defineNameAccessor(prototype: object, name: string): void {
  if (name in prototype) return;
  let knownLayout: Layout | undefined;
  let knownSlot: number | undefined;
  Object.defineProperty(prototype, name, {
    get(this: NamedResults): unknown {
      const layout = this._layout;
      if (!layout) return undefined;
      if (layout !== knownLayout) {
        knownSlot = layout.slots.get(name);
        knownLayout = layout.shared ? layout : undefined;
      }
      return this._read(knownSlot, name);
    },
    set(this: NamedResults, value: unknown): void {
      this.set(name, value);
    },
  });
}
