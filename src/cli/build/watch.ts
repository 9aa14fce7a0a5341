import { statSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { nearestPackage, readConfig, type Settings } from "../config.js";
import { isGlob, splitGlob } from "../files.js";
import { attempt, note } from "../report.js";
import { keyOf, planJobs, type Job } from "./plan.js";
import { runJobs } from "./run.js";
import { Watcher } from "./watcher.js";

/** Longer than an editor takes to replace a file, and than the 50 ms in which chokidar drops repeated changes. */
const SETTLE_MS = 60;
/** The clock that dates files runs behind by up to a tick. */
const CLOCK_TICK_MS = 20;

/** The files that a job read, each with its stamp at that time. */
type Stamps = Map<string, string>;

/** Builds, and then builds again whatever a change touches, until the process is stopped. */
export async function watchGrammars(patterns: readonly string[], flags: Settings): Promise<never> {
  const watcher = new Watcher();
  const built = new Map<string, Stamps>();
  const stampsOf = (job: Job): Stamps => built.get(keyOf(job)) ?? new Map([[resolve(job.file), "not built"]]);
  const isOutOfDate = (job: Job): boolean => [...stampsOf(job)].some(([path, stamp]) => stampOf(path) !== stamp);

  // A wrong call ends the command; later errors may be fixed while it waits.
  let jobs = await planJobs(patterns, flags);
  for (let first = true; ; first = false) {
    const trees = await globRoots(patterns);
    const files = (): string[] => [nearestPackage() ?? [], ...jobs.map((job) => [...stampsOf(job).keys()])].flat();
    await watcher.follow(files(), trees);

    const due = jobs.filter(isOutOfDate);
    const started = Date.now();
    const results = await attempt(() => runJobs(due, "write"));
    for (const job of due) {
      const read = [job.file, ...(results?.get(job)?.dependencies ?? stampsOf(job).keys())];
      built.set(keyOf(job), new Map(read.map((path) => [resolve(path), stampOf(path, started)])));
    }
    await watcher.follow(files(), trees);

    // An import can change before it is known, and so before it is watched.
    if (!jobs.some(isOutOfDate)) {
      if (first || due.length > 0) note("Watching for changes.");
      await watcher.changed();
    }
    await delay(SETTLE_MS);
    watcher.forgetChanges();
    jobs = (await attempt(() => planJobs(patterns, flags))) ?? [];
    const keys = new Set(jobs.map(keyOf));
    for (const key of built.keys()) if (!keys.has(key)) built.delete(key);
  }
}

/** Changes whenever the file does. A file that changed after `readSince` gets a stamp that will not match again. */
function stampOf(path: string, readSince = Infinity): string {
  try {
    const { ino, size, ctimeMs } = statSync(path);
    return ctimeMs > readSince - CLOCK_TICK_MS && ctimeMs <= Date.now() + 1 ? "changing" : `${ino} ${size} ${ctimeMs}`;
  } catch {
    return "missing";
  }
}

/** The folders under which a new file could match one of the globs. */
async function globRoots(patterns: readonly string[]): Promise<string[]> {
  const config = patterns.length > 0 ? undefined : await readConfig().catch(() => undefined);
  const folder = config?.folder ?? ".";
  return (config?.groups.flatMap(({ grammars }) => grammars) ?? patterns)
    .filter((pattern) => !pattern.startsWith("!") && isGlob(pattern, folder))
    .map((pattern) => splitGlob(pattern, folder).root);
}
