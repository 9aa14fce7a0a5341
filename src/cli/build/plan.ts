import { dirname, extname, join, parse, resolve } from "node:path";
import type { CompileOptions, Target } from "../../compiler/options.js";
import { isSharedName } from "../../compiler/output/shared-names.js";
import type { Settings } from "../config.js";
import { Failure } from "../failure.js";
import { isFolder } from "../files.js";
import { findGrammars, locateGrammar, type Listed } from "../grammars.js";
import { attempt, reportFailure } from "../report.js";

/** One module to generate. */
export interface Job {
  readonly file: string;
  readonly output: string;
  readonly options: CompileOptions;
  readonly denyWarnings: boolean;
}

const TARGETS_BY_EXTENSION: Readonly<Record<string, Target>> = { ".ts": "ts", ".js": "js", ".cjs": "cjs" };

/** Decides what to build and where. Jobs that cannot be done are reported and left out. */
export async function planJobs(patterns: readonly string[], flags: Settings): Promise<Job[]> {
  const byOutput = new Map<string, Map<string, Job>>();
  for (const grammar of await findGrammars(patterns)) {
    const job = await attempt(() => jobFor(grammar, flags));
    if (!job) continue;
    const rivals = byOutput.get(identityOf(job.output)) ?? new Map<string, Job>();
    byOutput.set(identityOf(job.output), rivals.set(keyOf(job), job));
  }
  return [...byOutput.values()].flatMap((rivals) => {
    const jobs = [...rivals.values()];
    if (jobs.length === 1) return jobs;
    const files = new Intl.ListFormat("en").format(jobs.map(({ file }) => file));
    reportFailure(new Failure(`${files} would each write ${jobs[0]?.output}; give each its own name or folder`));
    return [];
  });
}

/** Equal for jobs that do the same. */
export function keyOf(job: Job): string {
  return JSON.stringify({ ...job, file: resolve(job.file), output: resolve(job.output) });
}

function jobFor({ file, settings }: Listed, flags: Settings): Job {
  const chosen = { ...settings, ...flags };
  const { output: destination, runtime = "shared", optimize = true, sourceMap = false, denyWarnings = false } = chosen;
  const { importExtension } = chosen;
  const named =
    destination !== undefined && /\.[cm]?[jt]sx?$/.test(destination) && !isFolder(destination)
      ? destination
      : undefined;
  // A file named on the command line outranks the target in package.json.
  const asked = flags.target ?? (named !== undefined && flags.output !== undefined ? undefined : settings.target);
  const target = named === undefined ? (asked ?? "ts") : targetOf(named, asked);
  // A package is no place to write to.
  const output =
    named ?? join(destination ?? (locateGrammar(file) === file ? dirname(file) : "."), `${parse(file).name}.${target}`);
  if (isSharedName(parse(output).name)) {
    throw new Failure(`${file} would write ${output}, which is the name of the shared runtime; choose another name`);
  }
  return { file, output, options: { target, runtime, importExtension, optimize, sourceMap }, denyWarnings };
}

function targetOf(output: string, asked: Target | undefined): Target {
  const target = TARGETS_BY_EXTENSION[extname(output)];
  if (target === undefined || output.endsWith(".d.ts")) {
    throw new Failure(`cannot generate ${output}; a parser module ends in .ts, .js or .cjs`);
  }
  if (asked !== undefined && asked !== target) {
    throw new Failure(`the target ${asked} does not fit ${output}; end its name in .${asked}`);
  }
  return target;
}

function identityOf(path: string): string {
  return ["darwin", "win32"].includes(process.platform) ? resolve(path).toLowerCase() : resolve(path);
}
