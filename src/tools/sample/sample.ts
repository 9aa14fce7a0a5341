import { possibleEntries } from "../../compiler/model/grammar.js";
import { checkAll } from "../../node/compile.js";
import { didYouMean } from "../../compiler/text/suggest.js";

export interface SampleOptions {
  /** The grammar's path: named in errors, and the base of its imports. */
  readonly file?: string | undefined;
  /** How many inputs to make. Default 10. */
  readonly count?: number | undefined;
  /** The same grammar and seed give the same inputs. Default 1. */
  readonly seed?: number | string | undefined;
  /** The rule that must accept them. Default: the grammar's start rule. */
  readonly start?: string | undefined;
  /** Makes a fresh `$context` for each parse. */
  readonly context?: (() => unknown) | undefined;
}

/**
 * Varied inputs that the grammar `text` accepts, each checked by its parser, so the grammar's actions are run.
 * Rejects if the grammar has errors or no input can be found.
 */
export async function sample(text: string, options: SampleOptions = {}): Promise<string[]> {
  const { file, count = 10, seed = 1, context } = options;
  if (!Number.isSafeInteger(count) || count < 0) throw new RangeError(`count must be a whole number, not ${count}`);
  const [result] = await checkAll([{ text, file }]);
  if (!result?.checked) {
    const errors = result?.diagnostics.filter(({ severity }) => severity === "error") ?? [];
    throw new Error(errors.map((each) => `${each.file}:${each.line}:${each.column}: ${each.message}`).join("\n"));
  }
  const { grammar, facts } = result.checked.analysis;
  const rules = possibleEntries(grammar);
  const { start = rules[0] ?? "" } = options;
  if (!rules.includes(start)) {
    throw new Error(`there is no rule \`${start}\`; ${didYouMean(start, rules) ?? `there are ${rules.join(", ")}`}`);
  }
  // Those who import the library only to compile should not wait for these.
  const [{ loadChecked }, { samples }] = await Promise.all([import("../load.js"), import("./sampler.js")]);
  const inputs = samples({ facts, parser: await loadChecked(result.checked, [start]), start, seed, context });
  return Array.from({ length: count }, () => inputs.next().value);
}
