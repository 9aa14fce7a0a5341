import { dirname, join, resolve } from "pathe";
import type { Analysis } from "../../analysis/analysis.js";
import { runtimeClosure, runtimeText } from "../../embedded/runtime-code.js";
import { ts, type TypeScript } from "../../libraries/typescript.js";
import type { Host } from "../../text/host.js";
import { GrammarCheck, type Inference } from "./grammar-check.js";
import { visibleRuntime } from "./probe.js";
import { ProgramFactory } from "./program.js";

export type { Inference };

const COMMON: TypeScript.CompilerOptions = {
  strict: true,
  noUnusedParameters: true,
  noEmit: true,
  skipLibCheck: true,
  allowJs: true,
  allowImportingTsExtensions: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};

/** Types inferred under these settings hold under any. */
const STRICTEST: TypeScript.CompilerOptions = {
  ...COMMON,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  lib: ["lib.es2022.d.ts"],
  types: [],
};

/** For code that fails those: plain `strict`, with what browsers and Node offer. */
const ORDINARY: TypeScript.CompilerOptions = { ...COMMON, lib: ["lib.esnext.d.ts", "lib.dom.d.ts"], types: ["node"] };

/** Infers the results of actions and checks the user's code. All grammars share one program. */
export function typecheck(grammars: readonly Analysis[], host: Host): Map<Analysis, Inference> {
  const programs = new ProgramFactory(
    host,
    grammars.map(({ grammar }) => grammar.file.path),
  );
  const first = checkUnder(STRICTEST, grammars, programs);
  const failed = grammars.filter((each) => first.get(each)?.problems.length);
  return failed.length > 0 ? new Map([...first, ...checkUnder(ORDINARY, failed, programs)]) : first;
}

function checkUnder(
  settings: TypeScript.CompilerOptions,
  grammars: readonly Analysis[],
  programs: ProgramFactory,
): Map<Analysis, Inference> {
  const folderOf = ({ grammar }: Analysis): string => resolve(dirname(grammar.file.path));
  const typeRoots = [...new Set(grammars.map(folderOf).flatMap(ancestorsOf))].map((each) =>
    join(each, "node_modules/@types"),
  );
  const types = settings.types?.filter((name) =>
    typeRoots.some((root) => programs.fileExists(join(root, name, "package.json"))),
  );
  const options = { ...settings, typeRoots, types };

  const runtimePath = resolve("descant-runtime.probe.ts");
  const runtime = runtimeClosure(grammars.flatMap(visibleRuntime), "declarations")
    .map(({ name }) => runtimeText(name, "declarations", { exported: true }))
    .join("\n\n");
  const checks = grammars.map(
    (each, index) => new GrammarCheck(each, join(folderOf(each), `grammar-${index}.probe.ts`), runtimePath),
  );
  const programOf = (some: readonly GrammarCheck[]): TypeScript.Program =>
    programs.create(
      new Map([[runtimePath, runtime], ...some.map((each) => [each.path, each.writeRound()] as const)]),
      options,
    );

  for (let open = checks.filter((each) => each.hasWork); open.length > 0; open = open.filter((each) => each.hasWork)) {
    const program = programOf(open);
    for (const check of open) check.readRound(program);
  }
  const program = programOf(checks);
  return new Map(checks.map((check) => [check.analysis, check.finish(program)]));
}

function ancestorsOf(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestorsOf(dirname(folder))];
}
