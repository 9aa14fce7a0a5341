import { dirname, join, resolve } from "pathe";
import type { Analysis } from "../../analysis/analysis.js";
import { runtimeClosure, runtimeText } from "../../embedded/runtime-code.js";
import type { TypeScript } from "../../libraries/typescript.js";
import { ancestorsOf, HostFiles } from "../../text/host-files.js";
import type { Host } from "../../text/host.js";
import { configPathFor } from "../../text/project-config.js";
import { GrammarCheck, type Finding, type Inference } from "./grammar-check.js";
import { filesImportedBy, importsIn } from "./imports.js";
import { visibleRuntime } from "./probe.js";
import { ProgramFactory } from "./program.js";
import { COMMON_OPTIONS, Project } from "./project.js";

export type { Inference };

/** Types inferred under these settings hold under any. */
const STRICTEST: TypeScript.CompilerOptions = {
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  lib: ["lib.es2022.d.ts"],
  types: [],
};

/** Infers the results of actions and checks the user's code. The grammars of one project share one program. */
export function typecheck(grammars: readonly Analysis[], host: Host): Map<Analysis, Inference> {
  const files = new HostFiles(
    host,
    grammars.map(({ grammar }) => grammar.file.path),
  );
  const configs = grammars.map((each) => configPathFor(folderOf(each), files));
  return new Map(
    [...new Set(configs)].flatMap((config) => {
      const members = grammars.filter((_each, index) => configs[index] === config);
      return [...checkProject(members, config === undefined ? undefined : new Project(config, files), files)];
    }),
  );
}

/** Code that fails under the strictest settings is tried under the project's, and then with what browsers and Node offer. */
function checkProject(
  grammars: readonly Analysis[],
  project: Project | undefined,
  files: HostFiles,
): Map<Analysis, Inference> {
  const programs = new ProgramFactory(files);
  const common = { ...COMMON_OPTIONS, noUnusedParameters: true, noEmit: true, ...project?.resolution };
  const best = new Map<Analysis, Finding>();
  const tryUnder = (
    settings: TypeScript.CompilerOptions,
    open: readonly Analysis[],
    ambient?: readonly string[],
  ): void => {
    const create = (roots: Map<string, string>): TypeScript.Program =>
      programs.create(roots, { ...common, ...settings }, ambient);
    for (const [grammar, finding] of checkUnder(create, open, files)) {
      if (isBetter(finding, best.get(grammar))) best.set(grammar, finding);
    }
  };
  const unsettled = (): Analysis[] => [...best].flatMap(([grammar, finding]) => (isSettled(finding) ? [] : [grammar]));

  tryUnder(STRICTEST, grammars);
  const needingMore = unsettled();
  const ambient = needingMore.length > 0 ? (project?.ambientFiles() ?? []) : [];
  if (project && needingMore.length > 0) tryUnder(project.environment, needingMore, ambient);
  if (unsettled().length > 0) tryUnder(ordinarySettings(grammars, files), unsettled(), ambient);

  return new Map(
    [...best].map(([grammar, { inferred, problems, probePath, probeText }]) => {
      const imported = filesImportedBy(probePath, probeText, common, files).filter((each) => !each.includes(".probe."));
      const usesConfig = imported.length > 0 || needingMore.includes(grammar);
      const read = [
        ...imported,
        ...(usesConfig ? (project?.configPaths ?? []) : []),
        ...(needingMore.includes(grammar) ? ambient : []),
      ];
      return [grammar, { inferred: { ...inferred, dependencies: read.map((path) => files.forHost(path)) }, problems }];
    }),
  );
}

/** An imported file that needs more globals shows no error here, only `any`. Every probe imports the runtime. */
function isSettled({ problems, vagueResults, probeText }: Finding): boolean {
  return problems.length === 0 && (vagueResults === 0 || importsIn(probeText).length <= 1);
}

/** Of two lists of as many errors, the later is not about globals that the earlier settings lack. */
function isBetter(later: Finding, earlier: Finding | undefined): boolean {
  if (!earlier) return true;
  if (earlier.problems.length > 0) return later.problems.length <= earlier.problems.length;
  return later.problems.length === 0 && later.vagueResults < earlier.vagueResults;
}

function ordinarySettings(grammars: readonly Analysis[], files: HostFiles): TypeScript.CompilerOptions {
  const folders = new Set(grammars.map(folderOf).flatMap(ancestorsOf));
  const typeRoots = [...folders].map((each) => join(each, "node_modules/@types"));
  const hasNode = typeRoots.some((root) => files.fileExists(join(root, "node/package.json")));
  return { lib: ["lib.esnext.d.ts", "lib.dom.d.ts"], typeRoots, types: hasNode ? ["node"] : [] };
}

function checkUnder(
  createProgram: (roots: Map<string, string>) => TypeScript.Program,
  grammars: readonly Analysis[],
  files: HostFiles,
): Map<Analysis, Finding> {
  const runtimePath = resolve("descant-runtime.probe.ts");
  const runtime = runtimeClosure(grammars.flatMap(visibleRuntime), "declarations")
    .map(({ name }) => runtimeText(name, "declarations", { exported: true }))
    .join("\n\n");
  const checks = grammars.map(
    (each, index) => new GrammarCheck(each, join(folderOf(each), `grammar-${index}.probe.ts`), runtimePath, files),
  );
  const programOf = (some: readonly GrammarCheck[]): TypeScript.Program =>
    createProgram(new Map([[runtimePath, runtime], ...some.map((each) => [each.path, each.writeRound()] as const)]));

  for (let open = checks.filter((each) => each.hasWork); open.length > 0; open = open.filter((each) => each.hasWork)) {
    const program = programOf(open);
    for (const check of open) check.readRound(program);
  }
  const program = programOf(checks);
  return new Map(checks.map((check) => [check.analysis, check.finish(program)]));
}

function folderOf({ grammar }: Analysis): string {
  return resolve(dirname(grammar.file.path));
}
