export { compile, compileAll } from "./compile.js";
export type { CompileOptions, CompileResult, GrammarSource, OutputFile, RuntimeMode, Target } from "./options.js";
export type { Diagnostic } from "./text/diagnostic.js";
export { sample, type SampleOptions } from "./tools/sample/sample.js";
