export { compile, compileAll } from "./node/compile.js";
export type {
  CompileOptions,
  CompileResult,
  GrammarSource,
  ImportExtension,
  OutputFile,
  RuntimeMode,
  Target,
} from "./compiler/options.js";
export type { Diagnostic } from "./compiler/text/diagnostic.js";
export { sample, type SampleOptions } from "./tools/sample/sample.js";
