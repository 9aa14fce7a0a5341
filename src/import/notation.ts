// Descant's notation as text, with parentheses only where they are needed.

/** From the loosest to the tightest. */
const LEVELS = ["choice", "action", "sequence", "prefix", "suffix", "primary"] as const;

type Level = (typeof LEVELS)[number];

/** The text of an expression. */
export interface Piece {
  readonly text: string;
  readonly level: Level;
  /** A class or `.`, which with a repetition directly after it would become one token. */
  readonly isClass?: boolean;
}

export function primary(text: string): Piece {
  return { text, level: "primary" };
}

export const EMPTY: Piece = primary("@empty");

/** A regex, unlike `@error`, counts as yielding an item. */
export const NO_MATCH: Piece = primary("/(?!)/");

export function textAt(level: Level, piece: Piece): string {
  return LEVELS.indexOf(piece.level) < LEVELS.indexOf(level) ? `(${piece.text})` : piece.text;
}

export function choice(alternatives: readonly Piece[]): Piece {
  const [only, ...others] = alternatives;
  if (others.length === 0) return only ?? NO_MATCH;
  return { text: alternatives.map(({ text }) => text).join(" | "), level: "choice" };
}

export function sequence(elements: readonly Piece[]): Piece {
  const kept = elements.filter((each) => each !== EMPTY);
  const [only, ...others] = kept;
  if (others.length === 0) return only ?? EMPTY;
  return { text: kept.map((each) => textAt("sequence", each)).join(" "), level: "sequence" };
}

export function parenthesised(piece: Piece): Piece {
  return primary(textAt("primary", piece));
}

export function withAction(body: Piece, action: string): Piece {
  return { text: `${textAt("sequence", body)} => ${action}`, level: "action" };
}

/** `operator` is `~`, `&`, `!` or a name with its colon. */
export function prefixed(operator: string, body: Piece): Piece {
  return { text: operator + textAt("prefix", body), level: "prefix" };
}

export function condition(code: string, negative = false): Piece {
  return { text: `${negative ? "!" : "&"}{ ${code} }`, level: "prefix" };
}

export function builtin(name: string, ...args: readonly Piece[]): Piece {
  return primary(`@${name}(${args.map(({ text }) => text).join(", ")})`);
}

function boundsText(min: number, max: number): string {
  if (max === Infinity) return ["*", "+"][min] ?? `{${min},}`;
  return min === max ? `{${min}}` : `{${min},${max}}`;
}

export function suffixed(body: Piece, suffix: string): Piece {
  return {
    text: (body.isClass && suffix !== "?" ? `(${body.text})` : textAt("primary", body)) + suffix,
    level: "suffix",
  };
}

/** Each round yields its own items, even if it is a class. */
export function repeated(body: Piece, min: number, max: number): Piece {
  return suffixed(body, boundsText(min, max));
}

/** A class that is repeated as one token. */
export function run(characters: Piece, min: number, max: number): Piece {
  return min === 1 && max === 1 ? characters : { text: characters.text + boundsText(min, max), level: "suffix" };
}

const ESCAPES: Record<string, string> = {
  "\t": "\\t",
  "\n": "\\n",
  "\r": "\\r",
  "\f": "\\f",
  "\v": "\\v",
  "\\": "\\\\",
};

const VISIBLE = /^[\p{L}\p{N}\p{P}\p{S} ]$/u;

/** `text` with a backslash before each of `special`, and escapes for what cannot be seen or an editor might normalise. */
export function escaped(text: string, special: string, visible = VISIBLE): string {
  const escape = (character: string): string => {
    if (special.includes(character)) return `\\${character}`;
    if (visible.test(character) && character.normalize() === character) return ESCAPES[character] ?? character;
    const digits = (character.codePointAt(0) ?? 0).toString(16);
    // In braces, two surrogates stay two characters.
    return (
      ESCAPES[character] ??
      (/^[\p{Cs}\u{10000}-\u{10ffff}]$/u.test(character) ? `\\u{${digits}}` : `\\u${digits.padStart(4, "0")}`)
    );
  };
  return Array.from(text, escape).join("");
}

export function literal(text: string, caseless = false): Piece {
  const mark = text.includes('"') && !text.includes("'") ? "'" : '"';
  return primary(`${mark}${escaped(text, mark)}${mark}${caseless ? "i" : ""}`);
}

export function keywordText(text: string, caseless = false): Piece {
  return primary(`\`${escaped(text, "`")}\`${caseless ? "i" : ""}`);
}

export type Range = readonly [first: number, last: number];

/** The fewest ranges that hold these code points. */
export function rangesOf(codes: Iterable<number>): Range[] {
  const ranges: [number, number][] = [];
  for (const code of [...new Set(codes)].sort((a, b) => a - b)) {
    const last = ranges.at(-1);
    if (last?.[1] === code - 1) last[1] = code;
    else ranges.push([code, code]);
  }
  return ranges;
}

/** What stands between the brackets of a class. */
export function membersText(ranges: readonly Range[]): string {
  // A long table mixes scripts and directions, and is easier to read as numbers.
  const visible = ranges.filter(([, last]) => last > 126).length > 12 ? /^[ -~]$/ : VISIBLE;
  const one = (code: number): string => escaped(String.fromCodePoint(code), "[]^-", visible);
  return ranges
    .map(([first, last]) => (first === last ? one(first) : one(first) + (last > first + 1 ? "-" : "") + one(last)))
    .join("");
}

export function characterClass(members: string, negated = false): Piece {
  if (members === "" && !negated) return NO_MATCH;
  return { text: members === "" ? "." : `[${negated ? "^" : ""}${members}]`, level: "primary", isClass: true };
}

/** `wanted`, with a number if that is taken. */
export function unusedName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let number = 2; isTaken(name); number++) name = `${wanted}${number}`;
  return name;
}
