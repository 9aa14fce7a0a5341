import { createRequire } from "node:module";
import { resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import peggy from "peggy";
import { convertPeggy } from "../../src/import/peggy/convert.js";

/** `edit` changes the generated code. */
export function peggyParser(text, file = "grammar.peggy", edit = (code) => code, options = {}) {
  const module = { exports: {} };
  const code = peggy.generate(text, { output: "source", format: "commonjs", ...options });
  new Function("module", "require", edit(code))(module, createRequire(resolve(file)));
  return module.exports;
}

export function converted(text, starts?) {
  return convertPeggy(text, { source: "grammar.peggy", output: "grammar.gram" }, starts);
}

/** The verdict, the value, and what the grammar's code has pushed onto `options.log`. */
export function outcomeOf(parser, text, given = {}) {
  const options = { ...given, log: [] };
  try {
    return { value: parser.parse(text, options), log: options.log };
  } catch (error) {
    const isRejection = error instanceof (parser.ParseError ?? parser.SyntaxError);
    return { thrown: isRejection ? "rejected" : error.message, log: options.log };
  }
}

/** The first input on which the two parsers differ. */
export function firstDifference(reference, parser, inputs, options?) {
  for (const input of inputs) {
    const [expected, actual] = [outcomeOf(reference, input, options), outcomeOf(parser, input, options)];
    if (!isDeepStrictEqual(expected, actual)) return { input, expected, actual };
  }
  return undefined;
}
