/** A token of a grammar that cannot be parsed, found by a scanner that accepts any text. */
export interface RoughToken {
  /** `open` is a string, class or regex that its line does not close. `code` is TypeScript, with its brackets. */
  readonly kind: "word" | "terminal" | "open" | "code" | "mark";
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

// None of these can fail once it has begun, so no text is read twice.
const BLANK = /[ \t\n]+|\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)/y;
const WORD = /[@%]?[\p{ID_Continue}$]+/uy;
const MARK = /=>|::=|[^]/uy;

const BEFORE_CODE = new Set(["=>(", "=>{", "&{", "!{", "%code{", "@print("]);

function matchAt(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] ?? "";
}

/** The tokens that begin from `start` up to and including `last`, without spaces and comments. */
export function roughTokens(text: string, start: number, last: number): RoughToken[] {
  const tokens: RoughToken[] = [];
  for (let at = start; at <= last && at < text.length;) {
    const blank = matchAt(BLANK, text, at);
    if (blank) {
      at += blank.length;
      continue;
    }
    const [kind, end] = tokenAt(text, at, tokens.at(-1));
    tokens.push({ kind, text: text.slice(at, end), start: at, end });
    at = end;
  }
  return tokens;
}

/** The end of the token that begins at `at`, or `at` itself if none does. */
export function endOfToken(text: string, at: number): number {
  return roughTokens(text, at, at)[0]?.end ?? at;
}

function tokenAt(text: string, at: number, previous: RoughToken | undefined): [RoughToken["kind"], end: number] {
  const first = text.charAt(at);
  if (previous && BEFORE_CODE.has(previous.text + first)) return ["code", endOfCode(text, at)];
  if (`"'\`[/`.includes(first)) return terminalAt(text, at);
  const word = matchAt(WORD, text, at);
  return word ? ["word", at + word.length] : ["mark", at + matchAt(MARK, text, at).length];
}

function terminalAt(text: string, start: number): ["terminal" | "open", end: number] {
  const closing = text[start] === "[" ? "]" : text[start];
  let at = start + 1;
  for (; at < text.length && text[at] !== "\n"; at++) {
    if (text[at] === closing) return ["terminal", at + 1];
    if (text[at] === "\\") at++;
  }
  return ["open", Math.min(at, text.length)];
}

/** Past the bracket that closes the one at `start`; past the end of the text if there is none. */
export function endOfCode(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length;) {
    const character = text.charAt(at);
    if ("({".includes(character)) depth++;
    if (")}".includes(character) && --depth === 0) return at + 1;
    at = `"'\``.includes(character) ? terminalAt(text, at)[1] : at + (matchAt(BLANK, text, at).length || 1);
  }
  return text.length + 1;
}
