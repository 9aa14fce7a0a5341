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

/** A recursive function as a generator: it yields each call of itself, and is given back that call's text. */
interface TextWalk {
  next(text: string): IteratorResult<TextWalk, string>;
}

/** Runs `walk` with a stack of its own, as a run of operators nests without limit. */
function textOfWalk(walk: TextWalk): string {
  const stack = [walk];
  let text = "";
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const step = top.next(text);
    if (typeof step.value !== "string") stack.push(step.value);
    else {
      text = step.value;
      stack.pop();
    }
  }
  return text;
}

/** What the walks over one value share. */
interface DumpState {
  /** The containers around the value at hand, to cut cycles short, and how often that has happened. */
  readonly open: Set<unknown>;
  cuts: number;
  /** The lines of the containers so far, as full and as plain results. An outline repeats each at every level. */
  readonly lines: readonly [full: Map<unknown, string>, plain: Map<unknown, string>];
  /** The levels that get an outline, and how much text those past `SHALLOW_LEVELS` may still take. */
  levels: number;
  room: number;
}

const SHALLOW_LEVELS = 16;

function startDump(): DumpState {
  return { open: new Set(), cuts: 0, lines: [new Map(), new Map()], levels: Infinity, room: 100_000_000 };
}

function scalarRepr(value: unknown): string | undefined {
  if (typeof value === "string") return pythonString(value);
  if (typeof value === "number") return pythonNumber(value);
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value === null || value === undefined) return "None";
  return typeof value === "object" ? undefined : String(value);
}

function* walkRepr(value: unknown, plain: boolean, dump: DumpState): Generator<TextWalk, string, string> {
  const { open, cuts } = dump;
  if (open.has(value)) {
    dump.cuts++;
    return "...";
  }
  const lines = dump.lines[plain ? 1 : 0];
  const known = scalarRepr(value) ?? lines.get(value);
  if (known !== undefined) return known;
  const items = dumpedTokens(value, plain) ?? (Array.isArray(value) || value instanceof Set ? [...value] : undefined);
  const isRecord = isPlainObject(value) || (value as object).toString === Object.prototype.toString;
  const pairs = items ? [] : value instanceof Map ? [...value] : isRecord && Object.entries(value as object);
  if (!pairs) return value instanceof Date ? String(value.toJSON()) : String(value);
  open.add(value);
  let text = "";
  for (const [index, each] of (items ?? pairs.flat()).entries()) {
    const separator = index === 0 ? "" : items || index % 2 === 0 ? ", " : ": ";
    text += separator + (scalarRepr(each) ?? (yield walkRepr(each, plain && !isParseResults(value), dump)));
  }
  open.delete(value);
  text = items ? `[${text}]` : `{${text}}`;
  // With a cycle in it, the line depends on what is around it.
  if (dump.cuts === cuts) lines.set(value, text);
  return text;
}

/** `value` on one line, as Python would print it. `open` holds the containers around it, to cut cycles short. */
export function pythonRepr(value: unknown, plain = false, open: Set<unknown> = new Set()): string {
  return textOfWalk(walkRepr(value, plain, { ...startDump(), open }));
}

/** Orders names as Python does: by code point, where JavaScript goes by UTF-16 unit. */
function compareCodePoints(a: string, b: string): number {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  return (a.codePointAt(same) ?? -1) - (b.codePointAt(same) ?? -1);
}

/** The outline of `value` at `depth`. Inside a ParseResults, arrays and objects are an action's values and stay whole. */
function* walkOutline(
  value: unknown,
  plain: boolean,
  depth: number,
  dump: DumpState,
): Generator<TextWalk, string, string> {
  const { open } = dump;
  const tokens = dumpedTokens(value, plain);
  let text = scalarRepr(value) ?? (yield walkRepr(value, plain, dump));
  if (depth > SHALLOW_LEVELS) dump.room -= text.length + 2 * depth;
  if (!tokens || open.has(value) || depth >= dump.levels || dump.room < 0) return text;
  open.add(value);
  const plainInside = !isParseResults(value);
  const nested = (each: unknown): TextWalk => walkOutline(each, plainInside, depth + 1, dump);
  const lineStart = "\n" + "  ".repeat(depth);
  const names = isParseResults(value) ? value.entries() : isPlainObject(value) ? Object.entries(value) : [];
  for (const [name, each] of names.sort(([a], [b]) => compareCodePoints(a, b))) {
    if (each !== undefined) text += `${lineStart}- ${name}: ${yield nested(each)}`;
  }
  // A plain record has no tokens but the values that were just shown.
  if (!isPlainObject(value) && tokens.some((token) => dumpedTokens(token, plainInside))) {
    for (const [index, token] of tokens.entries()) {
      text += `${lineStart}[${index}]:${lineStart}  ${typeof token === "string" ? token : yield nested(token)}`;
    }
  }
  open.delete(value);
  return text;
}

/**
 * Any result, full or plain, in the outline of pyparsing's `dump()`: its tokens, its names, then nested results.
 * That can double with each level, so a value too deep for it has only its first four levels outlined.
 */
export function dumpValue(value: unknown): string {
  const dump = startDump();
  const text = textOfWalk(walkOutline(value, true, 0, dump));
  return dump.room >= 0 ? text : textOfWalk(walkOutline(value, true, 0, { ...dump, levels: 4, room: 0 }));
}
