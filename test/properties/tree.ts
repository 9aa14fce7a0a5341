// A grammar is `{ rules }` and the directives that print.ts knows. It starts at its first rule.
// A rule is `{ name, body, parameters?, wrapper?, skip?, label?, memo?, type?, overrides?, isStandard? }`.
// An expression is `{ kind, children, … }`; print.ts shows every kind.

export const node = (kind, children = [], fields = {}) => ({ kind, children, ...fields });
export const literal = (text, fields = {}) => node("literal", [], { text, ...fields });
export const call = (name, args = []) => node("call", args, { name });
export const bind = (name, body, list = false) => node("bind", [body], { name, list });
export const repeat = (body, min, max = Infinity) => node("repeat", [body], { min, max });
export const sequence = (...items) => (items.length === 1 ? items[0] : node("sequence", items));
export const choice = (...alternatives) => (alternatives.length === 1 ? alternatives[0] : node("choice", alternatives));

export const alternativesOf = (expression) => (expression.kind === "choice" ? expression.children : [expression]);
export const descendants = (expression) => [expression, ...expression.children.flatMap(descendants)];
export const hasKind = (grammar, kind) =>
  grammar.rules.some(({ body }) => descendants(body).some((each) => each.kind === kind));

const HIDES_NAMES = new Set(["tag", "action", "group", "lookahead", "skipTo", "infix", "call", "spread", "scope"]);

/** The names that an expression binds in the scope around it, as `{ name, list }`. */
export function namesOf(expression) {
  if (HIDES_NAMES.has(expression.kind)) return [];
  const own = expression.kind === "bind" ? [expression] : (expression.groups ?? []).map((name) => ({ name }));
  return [...expression.children.flatMap(namesOf), ...own];
}

/** What can be skipped, as grammar text, as a regex for the reference, and as samples for inputs. */
export const SKIPS = {
  default: { text: "[ \\t\\r\\n]", pattern: /[ \t\r\n]*/y, samples: [" ", " ", "  ", "\n", "\t", "\r\n"], lines: true },
  none: { text: "none", pattern: /(?:)/y, samples: [""] },
  blanks: { text: "[ \\t]", pattern: /[ \t]*/y, samples: [" ", " ", "  ", "\t"] },
  tildes: { text: '" " | "~~"', pattern: /(?: |~~)*/y, samples: [" ", "~~", " ~~"] },
  lineComments: {
    text: '[ \\t] | "#" [^\\r\\n]*',
    pattern: /(?:[ \t]|#[^\r\n]*)*/y,
    samples: [" ", " ", " ", "  ", "\t"],
    beforeLineEnd: ["# a", " #", "#é,"],
  },
  comments: {
    text: '[ \\t\\r\\n] | "#" [^\\n]* | "/*" (!"*/" .)* "*/"',
    pattern: /(?:[ \t\r\n]|#[^\n]*|\/\*[^]*?\*\/)*/y,
    samples: [" ", " ", "\n", "\r\n", "#a\n", "/**/", "/* a,b */", " /*😀\n*/ "],
    lines: true,
  },
};
