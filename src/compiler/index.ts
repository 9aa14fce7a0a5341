// `descant/core`: the compiler alone, which runs wherever JavaScript does.
export { check, compile, compileAll, type CheckResult } from "./compile.js";
export type {
  CompileResult,
  CoreOptions as CompileOptions,
  Format,
  GrammarSource,
  ImportExtension,
  OutputFile,
  RuntimeMode,
  Target,
} from "./options.js";
export type { GrammarModel, RuleModel } from "./public-model.js";
export type { Diagnostic } from "./text/diagnostic.js";
export type { Host } from "./text/host.js";
export type { Location } from "./text/source.js";
