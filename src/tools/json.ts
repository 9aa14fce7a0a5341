const PIECE_SIZE = 1 << 16;
/** Deeper values stay on one line: their indentation would grow with the square of the depth. */
const MAX_INDENTED_DEPTH = 40;

/** An array or object that is being written. */
interface Open {
  /** The value as it was found, before its `toJSON`. */
  readonly original: unknown;
  /** Undefined for an array. */
  readonly keys: readonly string[] | undefined;
  readonly values: readonly unknown[];
  next: number;
  empty: boolean;
}

/**
 * `root` as JSON and a line break, in pieces, at any size and depth. Beyond what `JSON.stringify` does: a bigint is
 * a number, a Set an array, a Map an object (or pairs, unless all keys are strings), and `undefined` alone is `null`.
 */
export function* jsonPieces(root: unknown, indented = false): Generator<string> {
  const stack: Open[] = [];
  const ancestors = new Set<unknown>();
  const breaksLines = (): boolean => indented && stack.length <= MAX_INDENTED_DEPTH;
  const lineBreak = (depth: number): string => (breaksLines() ? `\n${"  ".repeat(depth)}` : "");

  /** The text of a scalar, or the opening bracket of anything else. */
  function begin(original: unknown, value: unknown): string {
    if (typeof value === "bigint") return String(value);
    if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
    if (ancestors.has(original)) throw new TypeError(`it contains itself, at ${pathOf(stack)}`);
    ancestors.add(original);
    const { keys, values } = membersOf(value);
    stack.push({ original, keys, values, next: 0, empty: true });
    return keys ? "{" : "[";
  }

  let piece = begin(root, simplified(root, ""));
  for (let open = stack.at(-1); open; open = stack.at(-1)) {
    if (piece.length >= PIECE_SIZE) {
      yield piece;
      piece = "";
    }
    if (open.next === open.values.length) {
      piece += (open.empty ? "" : lineBreak(stack.length - 1)) + (open.keys ? "}" : "]");
      ancestors.delete(open.original);
      stack.pop();
      continue;
    }
    const index = open.next++;
    const key = open.keys?.[index];
    const value = simplified(open.values[index], key ?? index);
    if (key !== undefined && (value === undefined || typeof value === "function" || typeof value === "symbol"))
      continue;
    piece += (open.empty ? "" : ",") + lineBreak(stack.length);
    if (key !== undefined) piece += JSON.stringify(key) + (breaksLines() ? ": " : ":");
    open.empty = false;
    piece += begin(open.values[index], value);
  }
  yield `${piece}\n`;
}

function simplified(value: unknown, key: string | number): unknown {
  if (typeof value !== "object" || value === null) return value;
  const { toJSON } = value as { toJSON?: unknown };
  const own: unknown = typeof toJSON === "function" ? toJSON.call(value, String(key)) : value;
  return own instanceof Number || own instanceof String || own instanceof Boolean ? own.valueOf() : own;
}

function membersOf(value: object): Pick<Open, "keys" | "values"> {
  if (Array.isArray(value)) return { keys: undefined, values: value };
  if (value instanceof Set) return { keys: undefined, values: [...value] };
  if (!(value instanceof Map)) return { keys: Object.keys(value), values: Object.values(value) };
  const keys: unknown[] = [...value.keys()];
  return keys.every((key) => typeof key === "string")
    ? { keys, values: [...value.values()] }
    : { keys: undefined, values: [...value] };
}

function pathOf(stack: readonly Open[]): string {
  const steps = stack.slice(-10).map(({ keys, next }) => (keys ? `.${keys[next - 1]}` : `[${next - 1}]`));
  return (stack.length > steps.length ? "…" : "") + steps.join("");
}
