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

/** The Prettier settings that apply to the file at `path`, if there are any. */
export async function prettierSettings(path: string): Promise<Options | undefined> {
  const prettier = await import("prettier");
  try {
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
