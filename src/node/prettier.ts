import { readFile } from "node:fs/promises";
import type { Options } from "prettier";

/** The project's Prettier settings cannot be used. */
export class PrettierConfigError extends Error {
  override readonly name = "PrettierConfigError";
}

/**
 * What no project can change. Formatting embedded code changes the value of a template, and a plugin can change
 * anything. Pragmas are about hand-written files, and the header must stay first. Babel reads TypeScript and loads faster.
 */
const FIXED: Options = {
  embeddedLanguageFormatting: "off",
  plugins: [],
  requirePragma: false,
  insertPragma: false,
  parser: "babel-ts",
};

/** Whether a config file is plain data. One that holds only a string names a module. */
async function isPlainData(config: string): Promise<boolean> {
  if (/\.[cm]?[jt]s$/.test(config)) return false;
  const text = await readFile(config, "utf8");
  if (config.endsWith("package.json")) return typeof (JSON.parse(text) as { prettier?: unknown }).prettier === "object";
  return !config.endsWith("package.yaml") && /^(?:\s*\{|\s*\w+ *(?::\s|=))/.test(text.replace(/^\s*#.*\n/gm, ""));
}

/** The Prettier settings that apply to the file at `path`, if there are any. Without `mayRunCode`, only from plain data. */
export async function prettierSettings(path: string, mayRunCode = true): Promise<Options | undefined> {
  const prettier = await import("prettier");
  try {
    const config = mayRunCode ? null : await prettier.resolveConfigFile(path);
    if (config !== null && !(await isPlainData(config))) return undefined;
    const settings = await prettier.resolveConfig(path, { editorconfig: true, useCache: false });
    // Only formatting shows whether the settings are valid.
    if (settings) await prettier.format(";", { ...settings, ...FIXED, filepath: path });
    return settings ?? undefined;
  } catch (cause) {
    const config = (await prettier.resolveConfigFile(path).catch(() => null)) ?? `that applies to ${path}`;
    const reason = (cause instanceof Error ? cause.message : String(cause)).split("\n").slice(0, 2).join(" ");
    const fix = "fix it, or put a .prettierrc that holds {} in the output's folder";
    throw new PrettierConfigError(`cannot use the Prettier config ${config}: ${reason}; ${fix}`, { cause });
  }
}

/** Formats a generated file with the Prettier settings that apply where it goes. */
export async function formatWithPrettier(text: string, path: string): Promise<string> {
  return (await import("prettier")).format(text, { ...(await prettierSettings(path)), ...FIXED, filepath: path });
}

/** Formats with Prettier's default settings. */
export async function formatPlainly(text: string): Promise<string> {
  return (await import("prettier")).format(text, FIXED);
}
