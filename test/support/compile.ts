import * as core from "../../src/compiler/index.js";
import { diskHost } from "../../src/node/host.js";

// Like the functions of `descant`, but without Prettier, which takes longer than compiling does.
export const compileAll = (sources, options = {}) => core.compileAll(sources, { host: diskHost, ...options });
export const compile = (text, options = {}) => core.compile(text, { host: diskHost, ...options });

/** The files of all the results. A rejected grammar has none, so a check of them would pass unless this threw. */
export function filesOf(results) {
  const errors = results.flatMap(({ diagnostics }) => diagnostics).filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new Error(errors.map(({ file, message }) => `${file}: ${message}`).join("\n"));
  return results.flatMap(({ files }) => files);
}
