// `%locals`: the value that a function of the grammar makes anew for each call of the parser.
import { textOf } from "../text/source.js";
import type { Emitter } from "./emitter.js";

/** The code for `options` with the locals added, so that all the passes and attempts of one call share them. */
export function optionsWithLocals(options: string, text: string, emitter: Emitter): string {
  const { locals } = emitter.input.analysis.grammar;
  if (!locals) return options;
  const type = emitter.scope.local("ParseOptions");
  // The user's function may take fewer parameters, and may have the name of one of ours.
  const create = emitter.once(
    "create locals",
    "helpers",
    "localsMaker",
    (declared) => `const ${declared}: (text: string, options: never) => unknown = ${textOf(locals)};`,
  );
  const name = emitter.once(
    "with locals",
    "helpers",
    "withLocals",
    (declared) =>
      `function ${declared}<T extends ${type}>(options: T | undefined, text: string): T {\nreturn { ...options, $locals: ${create}(text, (options ?? {}) as never) } as unknown as T;\n}`,
  );
  return `${name}(${options}, ${text})`;
}

/** The name of a function that gives the locals. An editor's or a printer's trials each get their own. */
export function currentLocals(emitter: Emitter): string {
  const { state } = emitter.scope;
  const { locals } = emitter.input.analysis.grammar;
  if (!locals) throw new Error("internal error: no locals");
  const type = `ReturnType<typeof ${textOf(locals)}>`;
  const made = optionsWithLocals(`${state}.options`, `${state}.text`, emitter);
  return emitter.once(
    "current locals",
    "helpers",
    "currentLocals",
    (declared) =>
      `function ${declared}(): ${type} {\nif (!("$locals" in ${state}.options!)) ${state}.options = ${made};\nreturn (${state}.options as unknown as { $locals: ${type} }).$locals;\n}`,
  );
}
