import { constants } from "node:buffer";
import { existsSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { getSystemErrorMap } from "node:util";
import type * as Tinyglobby from "tinyglobby";
import { DecodeError, decodeText } from "../node/decode.js";
import { Failure, Status } from "./failure.js";
import { formatPosition, reportFailure } from "./report.js";

export interface Decoding {
  readonly encoding?: string | undefined;
  /** What to tell the user if the bytes are not text. */
  readonly fix: string;
}

const REASONS: Readonly<Record<string, string>> = {
  EISDIR: "it is a folder",
  ENOENT: "no such file",
  ENOTDIR: "a part of its path is not a folder",
  ERR_FS_FILE_TOO_LARGE: "it is too large to hold as one text",
};

/** Explains an error of the file system; `action` is what failed, such as "read a.txt". */
export function cannot(action: string, error: unknown): Failure {
  const { code = "", errno = 0, message } = error as NodeJS.ErrnoException;
  return new Failure(`cannot ${action}: ${REASONS[code] ?? getSystemErrorMap().get(errno)?.[1] ?? message}`);
}

export function readBytes(path: string): Promise<Uint8Array> {
  return readFile(path).catch((error: unknown) => {
    throw cannot(`read ${path}`, error);
  });
}

export async function readText(path: string, decoding: Decoding): Promise<string> {
  return decodeFile(await readBytes(path), path, decoding);
}

export function decodeFile(bytes: Uint8Array, name: string, { encoding, fix }: Decoding): string {
  if (bytes.length > constants.MAX_STRING_LENGTH) throw cannot(`read ${name}`, { code: "ERR_FS_FILE_TOO_LARGE" });
  try {
    return decodeText(bytes, encoding);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    throw new Failure(`${error.message}; ${fix}`, Status.unusable, formatPosition(name, error));
  }
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** A path as messages give it: relative, if it is under the current folder. */
export function shown(path: string): string {
  const near = relative(".", path);
  return near.split(sep)[0] === ".." || isAbsolute(near) ? path : near || ".";
}

/** Loaded on first use, since most calls name only files that exist. */
function tinyglobby(): typeof Tinyglobby {
  return createRequire(import.meta.url)("tinyglobby") as typeof Tinyglobby;
}

/** A file that exists is never a pattern, whatever its name: `[id].gram` is a good one. */
export function isGlob(pattern: string, folder = "."): boolean {
  return !existsSync(resolve(folder, pattern)) && tinyglobby().isDynamicPattern(withSlashes(pattern));
}

/**
 * The files that `patterns` name, in their order; `!pattern` leaves files out. A plain path is kept even if
 * it does not exist, for its reader to report. A glob without a match goes to `onEmpty`.
 */
export async function expandGlobs(
  patterns: readonly string[],
  folder = ".",
  onEmpty = (pattern: string): void => reportFailure(new Failure(`no file matches ${pattern}`)),
): Promise<string[]> {
  const exclusions = patterns.filter((pattern) => pattern.startsWith("!") && !existsSync(resolve(folder, pattern)));
  const fromFolder = (path: string): string => (folder === "." ? path : shown(resolve(folder, path)));
  const found: string[][] = [];
  for (const pattern of patterns) {
    if (exclusions.includes(pattern)) continue;
    if (!isGlob(pattern, folder)) {
      found.push([fromFolder(pattern)]);
      continue;
    }
    const matches = await matchesOf(
      pattern,
      exclusions.map((each) => each.slice(1)),
      folder,
    );
    if (matches.length === 0) onEmpty(pattern);
    found.push(matches.sort().map(fromFolder));
  }
  if (found.length === 0 && patterns.length > 0) onEmpty(patterns.join(" "));
  return found.flat();
}

/** The folder that a glob begins with, and the rest. A folder that exists is never a pattern, as `a (x)` might be. */
export function splitGlob(pattern: string, folder: string): { root: string; rest: string } {
  const segments = withSlashes(pattern).split("/");
  const rootOf = (count: number): string =>
    resolve(
      folder,
      segments
        .slice(0, count)
        .map((each) => `${each}/`)
        .join(""),
    );
  const isLiteral = (segment: string, index: number): boolean =>
    segment === "" || !tinyglobby().isDynamicPattern(segment) || isFolder(rootOf(index + 1));
  const count = segments.findIndex((segment, index) => index === segments.length - 1 || !isLiteral(segment, index));
  return { root: rootOf(count), rest: segments.slice(count).join("/") };
}

async function matchesOf(pattern: string, exclusions: readonly string[], folder: string): Promise<string[]> {
  const globs = [pattern, ...exclusions].map((each) => splitGlob(each, folder));
  // From a folder around them all, since a glob that leaves its folder by `..` finds nothing inside that.
  const isAround = (outer: string): boolean => globs.every(({ root }) => relative(outer, root).split(sep)[0] !== "..");
  let cwd = splitGlob(pattern, folder).root;
  while (!isAround(cwd)) cwd = dirname(cwd);
  const [wanted = "", ...ignore] = globs.map(({ root, rest }) =>
    root === cwd ? rest : `${tinyglobby().escapePath(withSlashes(relative(cwd, root)))}/${rest}`,
  );
  if (!pattern.includes("node_modules")) ignore.push("**/node_modules/**");
  const matches = await tinyglobby().glob(wanted, { cwd, ignore, expandDirectories: false });
  return matches.map((match) =>
    withSlashes(isAbsolute(pattern) ? resolve(cwd, match) : relative(folder, resolve(cwd, match))),
  );
}

function withSlashes(pattern: string): string {
  return pattern.replaceAll(sep, "/");
}
