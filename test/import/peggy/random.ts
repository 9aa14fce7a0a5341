// Random Peggy grammars over a small alphabet, so that short random texts often match.
const CHARACTERS = ["a", "a", "a", "b", "b", ",", "A", "1", "2", "\n", "é", "😀"];

const TERMINALS = [
  ...['"a"', '"a"', '"b"', '","', '"ab"', '"a"i', '"É"i', '""', '"😀"', "."],
  ...[
    "[ab]",
    "[ab]",
    "[^a]",
    "[a-b]i",
    "[^B]i",
    "[0-9]",
    "[\\uD800-\\uDBFF]",
    "[\\uDC00-\\uDFFF]",
    "[a😀]u",
    "[\\p{L}]",
  ],
];

const INITIALISERS = `{{
  const TAG = "global";
  function pair(a, b) { return { a, b }; }
}}
{
  const LIMIT = 2;
  let count = 0;
  const stack = [];
  function node(value) { return { value, at: location(), text: text() }; }
  function next() { return ++count; }
  function stamp(list) { if (Array.isArray(list)) list.push("stamped"); return list; }
  function fold(all, each) { for (const one of all) each(one); return all; }
  function refuse() { expected("something else"); }
  options.log.push("begin");
}
`;

export function randomPeggy(dice) {
  const size = dice.int(1, 4);
  const mood = dice.pick(["plain", "pure", "pure", "changing", "effects", "effects"]);
  let serial = 0;

  function action(labels) {
    const [label, all] = [labels.length > 0 ? dice.pick(labels) : "TAG", `[${labels.join(", ")}]`];
    const pure = [
      `return ${label};`,
      `return ${all};`,
      `return pair(${serial++}, ${all});`,
      `return { ${label}, text: text() };`,
      "return text();",
      'return "x" + offset();',
      `return node(${all});`,
      "return [location(), range(), input.length, options.flag];",
      `const list = ${all}; list.push(LIMIT); return list;`,
      "",
    ];
    const changing = [
      `return Array.isArray(${label}) ? fold(${label}, function (one) { if (Array.isArray(one)) one.push(1); }) : 0;`,
      `if (text() === ",") throw new Error("comma"); return ${label};`,
      `return stamp(${label});`,
      `if (Array.isArray(${label})) ${label}.unshift(0); return ${all};`,
    ];
    const effects = [
      `options.log.push([${serial++}, text()]); return ${all};`,
      `options.log.push(${serial++});`,
      "return next();",
      "return { count, depth: stack.length };",
      `stack.push(1); count += 2; return ${label};`,
      'if (text() === "b") error("no b"); return text();',
      'if (text() === "aa") refuse(); return 1;',
      'if (text() === ",") throw new Error("comma");',
    ];
    return `{ ${dice.pick(mood === "pure" || dice.chance(0.5) ? pure : mood === "changing" ? changing : [...changing, ...effects])} }`;
  }

  function predicate(labels) {
    const pure = [
      `return JSON.stringify([${labels.join(", ")}]).length % 3;`,
      "return options.flag;",
      "const at = offset(); return at < LIMIT;",
    ];
    const effects = [
      "return count % 2;",
      "return next() % 3;",
      `options.log.push("p${serial++}"); return true;`,
      "return stack.pop();",
    ];
    return `${dice.pick(["&", "&", "!"])}{ ${dice.pick(mood === "effects" ? [...pure, ...effects] : pure)} }`;
  }

  function range(at) {
    const bound = () =>
      mood === "plain" || dice.chance(0.7)
        ? dice.int(1, 3)
        : dice.pick(["{ return LIMIT; }", "{ return input.length % 3; }"]);
    const bounds = dice.pick([
      "..",
      `${bound()}`,
      `${bound()}..`,
      `..${bound()}`,
      `${dice.int(0, 1)}..${bound()}`,
      `${bound()}..3`,
    ]);
    return `|${bounds}${dice.chance(0.5) ? `, ${dice.chance(0.6) ? '","' : element(at)}` : ""}|`;
  }

  function primary(at) {
    const first = at.mayRecurse ? 0 : at.rule + 1;
    return dice.weighted([
      [4, () => dice.pick(TERMINALS)],
      [first < size ? 3 : 0, () => `r${dice.int(first, size - 1)}`],
      [at.depth < 2 ? 2 : 0, () => `(${choice({ ...at, depth: at.depth + 1 })})`],
    ]);
  }

  function element(at) {
    if (mood !== "plain" && dice.chance(0.08)) return predicate(at.labels);
    const suffix =
      dice.chance(0.1) && at.depth < 2 ? range({ ...at, depth: 2 }) : dice.pick(["", "", "", "?", "?", "*", "+"]);
    return (dice.chance(0.2) ? dice.pick(["$", "$", "&", "!"]) : "") + primary(at) + suffix;
  }

  function alternative(at) {
    const ending = mood !== "plain" && dice.chance(0.55) ? "action" : dice.pick(["pluck", "", ""]);
    const labels = [...at.labels];
    const elements = dice.times(1, 3, (index) => {
      const body = element({ ...at, labels, mayRecurse: at.mayRecurse || index > 0 });
      if (ending === "action" && dice.chance(0.1))
        return `j${serial}:${primary(at)}+ (&{ return true; } "" { return j${serial++}.join(""); })`;
      const label = dice.chance(0.5) ? `v${serial++}` : "";
      if (label) labels.push(label);
      return `${ending === "pluck" && !/^[&!]\{/.test(body) && dice.chance(0.5) ? "@" : ""}${label && `${label}:`}${body}`;
    });
    if (ending === "action" && dice.chance(0.15)) return `s${serial}:${primary(at)}* { return s${serial++}.join(""); }`;
    return `${elements.join(" ")} ${ending === "action" ? action(labels) : ""}`;
  }

  const choice = (at) => dice.times(1, 3, () => alternative(at)).join(" / ");
  const rules = Array.from(
    { length: size },
    (_, rule) =>
      `r${rule} ${dice.chance(0.2) ? '"a thing" ' : ""}= ${choice({ rule, depth: 0, labels: [], mayRecurse: false })}`,
  );
  return {
    text: `${mood === "plain" ? "" : INITIALISERS}start = ${dice.pick(["r0", "r0 .*", "(r0 . / r0 / .)|..4|"])}\n${rules.join("\n")}\n`,
    inputs: dice.times(60, 60, () => dice.times(0, 6, () => dice.pick(CHARACTERS)).join("")),
  };
}
