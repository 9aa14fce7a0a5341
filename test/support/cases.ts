import { readFileSync } from "node:fs";

/** Reads a file of worked cases; test/cases/README.md has the format. */
export function readCases(path) {
  return readFileSync(path, "utf8")
    .split(/^# /m)
    .slice(1)
    .map((block) => {
      const [title, ...lines] = block.split("\n");
      const isExpectation = (line) => line.startsWith("> ");
      return {
        title,
        grammar: lines.filter((line) => !isExpectation(line)).join("\n"),
        expectations: lines.filter(isExpectation).map(readExpectation),
      };
    });
}

function readExpectation(line) {
  const check = /^> check (\S+)(?: (\d+:\d+))?$/.exec(line);
  if (check) return { line, verb: "check", code: check[1], position: check[2] };
  const pattern = /^> (?:(scan|transform|list|dump) )?("(?:[^"\\]|\\.)*") (?:= (.*)|fails(?: (\d+:\d+))?(?: (.+))?)$/;
  const [, verb = "parse", input, value, position, reason] = pattern.exec(line);
  return { line, verb, input: JSON.parse(input), fails: !value, value: value && JSON.parse(value), position, reason };
}

export function outcomeOf(parser, { verb, input }) {
  const verbs = {
    parse: () => parser.parse(input),
    scan: () => [...parser.scan(input)],
    transform: () => parser.transform(input),
    list: () => parser.parse(input).asList(),
    dump: () => parser.parse(input).dump(),
  };
  try {
    return { value: JSON.parse(JSON.stringify(verbs[verb]()) ?? "null") };
  } catch (error) {
    if (error.name !== "ParseError") throw error;
    return { position: `${error.line}:${error.column}`, reason: error.message.replace(/^\d+:\d+: /, "") };
  }
}
