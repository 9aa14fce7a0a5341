import { node, sequence } from "../tree.js";

const run = (source, samples, min, max = Infinity) =>
  node("class", [], { source, samples: [...samples], run: { min, max } });
const token = (name, body) => ({ name: `std.${name}`, wrapper: "token", body, isStandard: true });

/** What some rules of the standard library mean. The reference reads these, and the compiler its own. */
export const STANDARD_RULES = [
  token("integer", node("action", [run("[0-9]", "012", 1)], { code: "Number" })),
  token(
    "signedInteger",
    node("action", [sequence(run("[+\\-]", "+-", 0, 1), run("[0-9]", "12", 1))], { code: "Number" }),
  ),
  token("identifier", sequence(run("[\\p{ID_Start}_]", "abé", 1, 1), run("[\\p{ID_Continue}]", "ab1", 0))),
];
