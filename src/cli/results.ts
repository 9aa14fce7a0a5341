import { dumpValue } from "../../runtime/results/dump.js";
import { Failure, Status } from "./failure.js";
import { jsonPieces } from "../tools/json.js";
import { describeThrown } from "./report.js";

export type Layout = "line" | "indented" | "dump";

/** A result of the input called `name`, as pieces for `printAll`. */
export function* formatResult(value: unknown, layout: Layout, name: string): Generator<string> {
  try {
    if (layout === "dump") yield `${dumpValue(value)}\n`;
    else yield* jsonPieces(value, layout === "indented");
  } catch (error) {
    const tooLarge = layout === "dump" && error instanceof RangeError;
    const plain = error instanceof Error ? error.message : describeThrown(error);
    const reason = tooLarge ? "it is too large or too deep for a dump; use --format json" : plain;
    throw new Failure(`cannot print the result: ${reason}`, Status.rejected, name);
  }
}
