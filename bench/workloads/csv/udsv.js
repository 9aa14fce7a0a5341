import { inferSchema, initParser } from "udsv";

// It compiles a parser for a schema, which is done once.
let parser;

export function parse(text) {
  parser ??= initParser(inferSchema(text, { header: () => [], col: ",", row: "\n" }));
  return parser.stringArrs(text);
}
