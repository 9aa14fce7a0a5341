import { isParseResults, isPlainObject } from "../cells/objects.js";

/** One character as Python's `repr` escapes it. */
function pythonEscape(character: string): string {
  const short = "\t\n\r\\'".indexOf(character);
  if (short >= 0) return "\\" + "tnr\\'".charAt(short);
  const code = character.codePointAt(0) ?? 0;
  const [prefix, digits] = code < 0x100 ? ["\\x", 2] : code < 0x10000 ? ["\\u", 4] : ["\\U", 8];
  return prefix + code.toString(16).padStart(digits, "0");
}

/** `text` as Python's `repr` quotes it. */
function pythonString(text: string): string {
  const escaped = text.replace(/(?! )[\\\p{C}\p{Z}]/gu, pythonEscape);
  return text.includes("'") && !text.includes('"') ? `"${escaped}"` : `'${escaped.replace(/'/g, pythonEscape)}'`;
}

/** `value` as Python prints it, taking a whole number for an `int`. */
function pythonNumber(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value < 0 ? "-inf" : "inf";
  if (value === 0 || Math.abs(value) >= 1e-4) return String(value);
  return value.toExponential().replace(/e-(\d)$/, "e-0$1");
}

/** The tokens of a ParseResults; with `plain`, also the items of an array and the values of a record. */
function dumpedTokens(value: unknown, plain: boolean): readonly unknown[] | undefined {
  if (isParseResults(value)) return value._tokens;
  if (!plain) return undefined;
  if (Array.isArray(value)) return value;
  return isPlainObject(value) ? Object.values(value).filter((each) => each !== undefined) : undefined;
}

/** `value` on one line, as Python would print it. `open` holds the containers around it, to cut cycles short. */
export function pythonRepr(value: unknown, plain = false, open: Set<unknown> = new Set()): string {
  if (typeof value === "string") return pythonString(value);
  if (typeof value === "number") return pythonNumber(value);
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value === null || value === undefined) return "None";
  if (typeof value !== "object") return String(value);
  if (open.has(value)) return "...";
  open.add(value);
  const show = (each: unknown): string => pythonRepr(each, plain && !isParseResults(value), open);
  const showPairs = (pairs: [unknown, unknown][]): string =>
    `{${pairs.map(([key, each]) => `${show(key)}: ${show(each)}`).join(", ")}}`;
  const items = dumpedTokens(value, plain) ?? (Array.isArray(value) || value instanceof Set ? [...value] : undefined);
  let text: string;
  if (items) text = `[${items.map(show).join(", ")}]`;
  else if (value instanceof Map) text = showPairs([...value]);
  else if (isPlainObject(value) || value.toString === Object.prototype.toString)
    text = showPairs(Object.entries(value));
  else text = value instanceof Date ? String(value.toJSON()) : String(value);
  open.delete(value);
  return text;
}

/** Orders names as Python does: by code point, where JavaScript goes by UTF-16 unit. */
function compareCodePoints(a: string, b: string): number {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  return (a.codePointAt(same) ?? -1) - (b.codePointAt(same) ?? -1);
}

/** The outline of `value` at `depth`. Inside a ParseResults, arrays and objects are an action's values and stay whole. */
function dumpOutline(value: unknown, plain: boolean, depth: number, open: Set<unknown>): string {
  const tokens = dumpedTokens(value, plain);
  let text = pythonRepr(value, plain, open);
  if (!tokens || open.has(value)) return text;
  open.add(value);
  const plainInside = !isParseResults(value);
  const nested = (each: unknown): string => dumpOutline(each, plainInside, depth + 1, open);
  const lineStart = "\n" + "  ".repeat(depth);
  const names = isParseResults(value) ? value.entries() : isPlainObject(value) ? Object.entries(value) : [];
  for (const [name, each] of names.sort(([a], [b]) => compareCodePoints(a, b))) {
    if (each !== undefined) text += `${lineStart}- ${name}: ${nested(each)}`;
  }
  // A plain record has no tokens but the values that were just shown.
  if (!isPlainObject(value) && tokens.some((token) => dumpedTokens(token, plainInside))) {
    tokens.forEach((token, index) => {
      text += `${lineStart}[${index}]:${lineStart}  ${typeof token === "string" ? token : nested(token)}`;
    });
  }
  open.delete(value);
  return text;
}

/** Any result, full or plain, in the outline of pyparsing's `dump()`: its tokens, its names, then nested results. */
export function dumpValue(value: unknown): string {
  return dumpOutline(value, true, 0, new Set());
}
