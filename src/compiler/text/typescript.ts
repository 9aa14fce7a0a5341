import jsTokens from "js-tokens";

/** The identifiers that `code` may refer to: all but those in strings and comments or after a dot. */
export function mentionsIn(code: string): Set<string> {
  const names = new Set<string>();
  let previous = "";
  for (const token of jsTokens(code)) {
    if (token.type === "IdentifierName" && previous !== "." && previous !== "?.") names.add(token.value);
    if (!/WhiteSpace|Comment|LineTerminator/.test(token.type)) previous = token.value;
  }
  return names;
}

const DECLARING = new Set(["const", "let", "var", "function", "class", "type", "interface", "enum", "namespace"]);

/** The names that a module's top level may declare. It errs on the side of too many. */
export function declarationsIn(code: string): Set<string> {
  const names = new Set<string>();
  let depth = 0;
  let declaring = false;
  /** In an import clause or a destructuring pattern, where every name counts. */
  let inPattern = false;
  for (const { type, value } of jsTokens(code)) {
    if (/WhiteSpace|Comment|LineTerminator/.test(type)) continue;
    if (type === "IdentifierName") {
      if (declaring || inPattern) names.add(value);
      inPattern ||= depth === 0 && value === "import";
      declaring = depth === 0 && DECLARING.has(value);
    } else if (type === "Punctuator" && "([{".includes(value)) {
      inPattern ||= declaring;
      declaring = false;
      depth++;
    } else if (type === "Punctuator" && ")]}".includes(value)) depth--;
    else if (depth === 0) {
      if (value === "=" || type === "StringLiteral") inPattern = false;
      declaring = value === "," || (declaring && value === "*");
    }
  }
  return names;
}

/** Words that cannot name a variable in a module. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/),
);

/** A TypeScript string literal that is safe anywhere, a comment included. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
}

export function propertyKey(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name);
}
