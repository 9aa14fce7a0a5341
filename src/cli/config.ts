import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import type { ImportExtension, RuntimeMode, Target } from "../compiler/options.js";
import { didYouMean } from "../compiler/text/suggest.js";
import { Failure, Status } from "./failure.js";
import { readText, shown } from "./files.js";

export const TARGETS: readonly Target[] = ["ts", "js", "cjs"];
export const RUNTIME_MODES: readonly RuntimeMode[] = ["shared", "inline", "package"];
export const IMPORT_EXTENSIONS: readonly ImportExtension[] = ["js", "ts", "none"];

/** What can be said both as a flag of `build` and in package.json. */
export interface Settings {
  readonly output?: string;
  readonly target?: Target;
  readonly runtime?: RuntimeMode;
  readonly importExtension?: ImportExtension;
  readonly optimize?: boolean;
  readonly sourceMap?: boolean;
  readonly denyWarnings?: boolean;
}

/** The `descant` key of a package.json: one group of grammars, or an array of them. */
export interface Config {
  readonly path: string;
  /** The base of the groups' paths. */
  readonly folder: string;
  readonly groups: readonly { readonly grammars: readonly string[]; readonly settings: Settings }[];
}

interface Field {
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
}

const isPath = (value: unknown): boolean => typeof value === "string" && value !== "";
const FLAG: Field = { expected: "true or false", accepts: (value) => typeof value === "boolean" };
const oneOf = (choices: readonly unknown[]): Field => ({
  expected: `one of ${choices.map((choice) => JSON.stringify(choice)).join(", ")}`,
  accepts: (value) => choices.includes(value),
});

const FIELDS: Readonly<Record<keyof Settings | "grammars", Field>> = {
  grammars: { expected: "a path, a glob or an array of them", accepts: (value) => [value].flat().every(isPath) },
  output: { expected: "a path", accepts: isPath },
  target: oneOf(TARGETS),
  runtime: oneOf(RUNTIME_MODES),
  importExtension: oneOf(IMPORT_EXTENSIONS),
  optimize: FLAG,
  sourceMap: FLAG,
  denyWarnings: FLAG,
};

/** The package.json nearest to the current folder. */
export function nearestPackage(folder = resolve(".")): string | undefined {
  const path = join(folder, "package.json");
  if (existsSync(path)) return shown(path);
  return dirname(folder) === folder ? undefined : nearestPackage(dirname(folder));
}

export async function readConfig(): Promise<Config | undefined> {
  const path = nearestPackage();
  if (path === undefined) return undefined;
  const text = await readText(path, { fix: "save it as UTF-8" });
  let key: unknown;
  try {
    key = (JSON.parse(text) as { descant?: unknown }).descant;
  } catch (error) {
    throw new Failure((error as Error).message, Status.unusable, path);
  }
  if (key === undefined) return undefined;
  return { path, folder: dirname(path), groups: [key].flat().map((group) => readGroup(group, path)) };
}

function readGroup(group: unknown, path: string): Config["groups"][number] {
  const wrong = (message: string): Failure => new Failure(message, Status.unusable, path);
  if (typeof group !== "object" || group === null || Array.isArray(group)) {
    throw wrong('"descant" must be an object such as { "grammars": ["src/*.gram"] }, or an array of them');
  }
  for (const [name, value] of Object.entries(group)) {
    if (!Object.hasOwn(FIELDS, name)) {
      const names = Object.keys(FIELDS);
      throw wrong(`"descant" has no option "${name}"; ${didYouMean(name, names) ?? `there are ${names.join(", ")}`}`);
    }
    const { accepts, expected } = FIELDS[name as keyof typeof FIELDS];
    if (!accepts(value)) throw wrong(`"${name}" in "descant" must be ${expected}`);
  }
  const { grammars = "**/*.gram", ...settings } = group as Settings & { grammars?: string | string[] };
  // `join` keeps the final slash that marks a folder.
  const output = settings.output === undefined ? {} : { output: within(dirname(path), settings.output) };
  return { grammars: [grammars].flat(), settings: { ...settings, ...output } };
}

function within(folder: string, path: string): string {
  return isAbsolute(path) ? path : join(folder, path);
}
