import { copyFile, mkdir, readFile, realpath, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import type { OutputFile } from "../../compiler/options.js";
import { RUNTIME_FORMAT, isGenerated, runtimeFormatOf } from "../../compiler/emit/marker.js";
import { cannot, shown } from "../files.js";

/** How the file on disk stands to the one just generated. `foreign`: Descant did not write it. */
export type State = "current" | "stale" | "missing" | "foreign";

export async function stateOf(file: OutputFile): Promise<State> {
  let existing: string;
  try {
    existing = normalised(await readFile(file.path, "utf8"));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return "missing";
    throw cannot(`write ${shown(file.path)}`, error);
  }
  if (!isGenerated(existing)) return "foreign";
  // A newer runtime serves this parser too, while the parsers that came with it need what it added.
  if (file.role === "runtime" && (runtimeFormatOf(existing) ?? 0) > RUNTIME_FORMAT) return "current";
  return existing === normalised(file.text) ? "current" : "stale";
}

/** Stages every file beside its destination before it replaces any, so that a full disk leaves the old output whole. */
export async function writeAtomically(files: readonly Pick<OutputFile, "path" | "text">[]): Promise<void> {
  const staged: { draft: string; path: string }[] = [];
  const failing = (path: string) => (error: unknown) => Promise.reject(cannot(`write ${shown(path)}`, error));
  try {
    for (const file of files) {
      // A symbolic link stays one.
      const path = await realpath(file.path).catch(() => file.path);
      const draft = join(dirname(path), `.${basename(path)}.${process.pid}.tmp`);
      await mkdir(dirname(path), { recursive: true }).catch(failing(path));
      staged.push({ draft, path });
      await writeFile(draft, file.text).catch(failing(path));
    }
    // The parser is listed first and lands last: whoever reloads it finds its runtime ready.
    for (const { draft, path } of staged.toReversed()) await replace(draft, path).catch(failing(path));
  } finally {
    await Promise.allSettled(staged.map(({ draft }) => rm(draft, { force: true })));
  }
}

/** Windows refuses to rename onto a file that is open, as in a virus scanner for a moment or in an editor for good. */
async function replace(draft: string, path: string): Promise<void> {
  for (const pause of [10, 30, 100, 300, 0]) {
    try {
      return await rename(draft, path);
    } catch (error) {
      if (!["EPERM", "EACCES", "EBUSY"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
      await delay(pause);
    }
  }
  await copyFile(draft, path);
}

/** Checkouts and editors on Windows change these, and nothing else. */
function normalised(text: string): string {
  return text.replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
}
