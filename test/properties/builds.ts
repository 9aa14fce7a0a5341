import { compileAll } from "../support/compile.js";
import { compileAllForLoading } from "../../src/node/compile-for-loading.js";
import { importModule } from "../support/parsers.js";
import { strictErrors } from "../support/strict.js";

// Each function here takes many grammar texts, and gives for each `{ rejected }`, `{ error }` or what was asked for.

/** One crash ends a whole compilation, so the batch is halved until the crash stands alone. */
async function isolating(sources, compile) {
  try {
    return sources.length > 0 ? await compile(sources) : [];
  } catch (error) {
    if (sources.length === 1) return [{ error: `the compiler crashed: ${error.stack.split("\n", 3).join("\n")}` }];
    const half = sources.length >> 1;
    return [...(await isolating(sources.slice(0, half), compile)), ...(await isolating(sources.slice(half), compile))];
  }
}

const sourcesOf = (texts) => texts.map((each, index) => (each.file ? each : { text: each, file: `g${index}.gram` }));
const rejection = ({ diagnostics }) => ({ rejected: diagnostics.filter(({ severity }) => severity === "error") });

/** Gives `{ parser }`. */
export function loadEach(texts, options = {}) {
  const load = (result) =>
    importModule(result.files[0].text).then(
      (parser) => ({ parser }),
      (error) => ({ error: `the parser does not load: ${error}` }),
    );
  return isolating(sourcesOf(texts), async (sources) => {
    const results = await compileAllForLoading(sources, options);
    return Promise.all(results.map((result) => (result.ok ? load(result) : rejection(result))));
  });
}

/** Gives `{}` where the output passes the strictest TypeScript. */
export function typecheckEach(texts, options = {}) {
  return isolating(sourcesOf(texts), async (sources) => {
    const results = await compileAll(sources, options);
    const errors = strictErrors(results.flatMap(({ files }) => files));
    return results.map((result, index) => {
      if (!result.ok) return rejection(result);
      const isUsersOwn = (error) =>
        /is declared but/.test(error) && sources[index].text.includes(error.split(" | ").at(-1));
      const names = result.files.map(({ path }) => `${path.split("/").at(-1)}:`);
      const error = errors.find((each) => names.some((name) => each.startsWith(name)) && !isUsersOwn(each));
      return error ? { error: `TypeScript rejects the output: ${error}` } : {};
    });
  });
}
