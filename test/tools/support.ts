import { checkAll } from "../../src/node/compile.js";
import { loadChecked } from "../../src/tools/load.js";
import { samples } from "../../src/tools/sample/sampler.js";

export async function checkedGrammar(text, file = "g.gram") {
  const [{ checked, diagnostics }] = await checkAll([{ text, file }]);
  if (!checked) throw new Error(diagnostics.map(({ message, frame }) => `${message}\n${frame}`).join("\n"));
  return checked;
}

/** A grammar with its parser, and inputs for its start rule. */
export async function sampled(text, count, file?) {
  const checked = await checkedGrammar(text, file);
  const { facts, grammar } = checked.analysis;
  const [start] = grammar.entries;
  const parser = await loadChecked(checked, [start]);
  const all = samples({ facts, parser, start, seed: 1 });
  return { checked, facts, start, parser, inputs: Array.from({ length: count }, () => all.next().value) };
}
