import { descendants, literal, SKIPS } from "./tree.js";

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
    case "forcing":
      return [PRIMARY, `@skipping(${SKIPS[expression.skip].text}, ${all(CHOICE)})`];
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

function printRule({ name, body, parameters, wrapper, skip, label, memo, type }, { prints, full }) {
  const annotations = [wrapper && `@${wrapper}`, skip && `@skip(${SKIPS[skip].text})`, label && `@label("${label}")`];
  // A function that gives no text leaves the value to the grammar, whatever its actions.
  const printer = prints && descendants(body).some(({ code }) => code) && "@print(() => undefined)";
  // Under `%results full`, a rule that would yield an array yields a ParseResults.
  const declared = full && type === "unknown[]" ? "Iterable<unknown>" : type;
  const head = name + (parameters ? `<${parameters.join(", ")}>` : "") + (type ? `: ${declared}` : "");
  return [...annotations, printer, memo && "@memo", head, "=", print(body, CHOICE), ";"].filter(Boolean).join(" ");
}

/** The grammar as the file `name.gram`. With `imports`, its rules are in a second file unless they override one there. */
export function sourceOf(grammar, name) {
  const { skip, spans, dropsLiterals, tagField, wordChars, streams, full, prints, hasContext, imports } = grammar;
  const rules = grammar.rules.filter(({ isStandard }) => !isStandard);
  const directives = [
    skip && `%skip ${SKIPS[skip].text};`,
    spans && "%spans;",
    dropsLiterals && "%literals drop;",
    tagField && `%tagField ${tagField};`,
    wordChars && `%wordChars ${wordChars};`,
    streams && "%stream;",
    full && "%results full;",
    prints && "%printer;",
    grammar.edits && "%editor;",
    hasContext && "%context { mark: string };",
    imports && `%import "./${name}-rules.gram"; %start ${rules[0].name};`,
  ].filter(Boolean);
  const textOf = (rule) => printRule(rule, grammar);
  const file = `${name}.gram`;
  if (!imports) return { file, text: [...directives, ...rules.map(textOf)].join("\n") };
  const replaced = ({ name, parameters }) => ({ name, parameters, body: literal("replaced") });
  return {
    file,
    text: [...directives, ...rules.flatMap((rule) => (rule.overrides ? `@override ${textOf(rule)}` : []))].join("\n"),
    imported: {
      [`${name}-rules.gram`]: rules.map((rule) => textOf(rule.overrides ? replaced(rule) : rule)).join("\n"),
    },
  };
}

/** All the grammar's files, for people to read. */
export function printGrammar(grammar) {
  const { text, imported = {} } = sourceOf(grammar, "g");
  return [text, ...Object.entries(imported).flatMap(([file, rules]) => [`// ${file}`, rules])].join("\n");
}
