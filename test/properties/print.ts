import { SKIPS } from "./tree.js";

// How tightly each form binds. What is looser than its context allows gets parentheses.
const [CHOICE, ALTERNATIVE, SEQUENCE, PREFIXED, SUFFIXED, PRIMARY] = [0, 1, 2, 3, 4, 5];

function suffixOf({ min, max, count }) {
  if (count) return `{${count}}`;
  if (max === Infinity) return ["*", "+"][min] ?? `{${min},}`;
  return min === max ? `{${min}}` : `{${min},${max}}`;
}

function formOf(expression) {
  const { kind, children, name } = expression;
  const all = (level, separator) => children.map((child) => print(child, level)).join(separator);
  const called = () => (children.length > 0 ? `${name}<${all(CHOICE, ", ")}>` : name);
  switch (kind) {
    case "literal": {
      const quoted = JSON.stringify(expression.text);
      return [PRIMARY, (expression.keyword ? `\`${quoted.slice(1, -1)}\`` : quoted) + (expression.caseless ? "i" : "")];
    }
    case "class":
      return [SUFFIXED, expression.source + (expression.run ? suffixOf(expression.run) : "")];
    case "regex":
      return [PRIMARY, `/${expression.source}/${expression.flags ?? ""}`];
    case "call":
      return [PRIMARY, called()];
    case "spread":
      return [SUFFIXED, `...${called()}`];
    case "choice":
      return [CHOICE, all(ALTERNATIVE, " | ")];
    case "tag":
      return [ALTERNATIVE, `${all(SEQUENCE)} #${name}`];
    case "action":
      return [ALTERNATIVE, `${all(SEQUENCE)} => ${expression.code}`];
    case "sequence":
      return [SEQUENCE, all(PREFIXED, " ")];
    case "bind":
      return [PREFIXED, `${name}${expression.list ? "[]" : ""}:${all(PREFIXED)}`];
    case "drop":
      return [PREFIXED, `~${all(PREFIXED)}`];
    case "lookahead":
      return [PREFIXED, `${expression.negative ? "!" : "&"}${all(PREFIXED)}`];
    case "condition":
      return [PREFIXED, `${expression.negative ? "!" : "&"}{ ${expression.code} }`];
    case "optional":
      return [SUFFIXED, `${all(children[0].kind === "class" && !children[0].run ? SUFFIXED : PRIMARY)}?`];
    case "repeat":
      return [SUFFIXED, all(PRIMARY) + suffixOf(expression)];
    case "longest":
      return [PRIMARY, `@longest(${all(ALTERNATIVE, " | ")})`];
    case "anyOrder":
      return [PRIMARY, `@anyOrder(${all(PREFIXED, " ")})`];
    case "level":
      return [PRIMARY, `${expression.fixity} ${all(ALTERNATIVE, " | ")}`];
    default: {
      const args = [...children.map((child) => print(child, CHOICE)), ...(expression.word ? [expression.word] : [])];
      return [PRIMARY, args.length > 0 ? `@${kind}(${args.join(", ")})` : `@${kind}`];
    }
  }
}

function print(expression, loosest) {
  const [level, text] = formOf(expression);
  return level < loosest ? `(${text})` : text;
}

function printRule({ name, body, parameters, wrapper, skip, label, memo, type }) {
  const annotations = [wrapper && `@${wrapper}`, skip && `@skip(${SKIPS[skip].text})`, label && `@label("${label}")`];
  const head = name + (parameters ? `<${parameters.join(", ")}>` : "") + (type ? `: ${type}` : "");
  return [...annotations, memo && "@memo", head, "=", print(body, CHOICE), ";"].filter(Boolean).join(" ");
}

export function printGrammar({ rules, skip, spans, dropsLiterals, tagField, wordChars, streams, full }) {
  const directives = [
    skip && `%skip ${SKIPS[skip].text};`,
    spans && "%spans;",
    dropsLiterals && "%literals drop;",
    tagField && `%tagField ${tagField};`,
    wordChars && `%wordChars ${wordChars};`,
    streams && "%stream;",
    full && "%results full;",
  ];
  return [...directives.filter(Boolean), ...rules.map(printRule)].join("\n");
}
