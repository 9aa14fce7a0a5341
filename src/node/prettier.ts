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

/** Formats a generated file with the Prettier settings that apply where it goes. */
export async function formatWithPrettier(text: string, path: string): Promise<string> {
  const prettier = await import("prettier");
  let options: Options;
  try {
    const settings = await prettier.resolveConfig(path, { editorconfig: true, useCache: false });
    options = { ...settings, ...FIXED, filepath: path };
    // Only formatting shows whether the settings are valid.
    if (settings) await prettier.format(";", options);
  } catch (cause) {
    const config = (await prettier.resolveConfigFile(path).catch(() => null)) ?? `that applies to ${path}`;
    const reason = (cause instanceof Error ? cause.message : String(cause)).split("\n").slice(0, 2).join(" ");
    const fix = "fix it, or put a .prettierrc that holds {} in the output's folder";
    throw new PrettierConfigError(`cannot use the Prettier config ${config}: ${reason}; ${fix}`, { cause });
  }
  return prettier.format(text, options);
}

/** Formats with Prettier's default settings. */
export async function formatPlainly(text: string): Promise<string> {
  return (await import("prettier")).format(text, FIXED);
}
