import type { ParseOptions } from "../core/state.js";
import { describePrintedValue, nestsTooDeeply, PrintError } from "./errors.js";
import type { PrintedLanguage } from "./options.js";
import { firstPrintDifference, isSurelyEqual } from "./values.js";

/** The last check: what is wrong with `text`, if the parser does not make `value` of it. */
export function roundTripError(
  language: PrintedLanguage,
  text: string,
  value: unknown,
  options: ParseOptions,
): PrintError | undefined {
  const result = language.safeParse(text, options as never);
  if (result.ok === false) {
    const { error } = result;
    if (error.code === "too-deep") throw nestsTooDeeply(error);
    return new PrintError([], `its text would not parse: ${error.message}`, error);
  }
  if (isSurelyEqual(value, result.value, language, 0)) return undefined;
  const difference = firstPrintDifference(value, result.value, language);
  if (!difference) return undefined;
  const [given, parsed] = [difference.given, difference.parsed].map(describePrintedValue);
  return new PrintError(
    difference.path,
    `the grammar cannot express ${given} there: it would be read back as ${parsed}`,
  );
}
