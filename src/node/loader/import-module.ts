import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import jsTokens from "js-tokens";
import { LoadError } from "./load-error.js";

/** Runs `code`, an ES module, as if it stood at `path`. */
export async function importModule(code: string, path: string): Promise<unknown> {
  // Linking loads TypeScript.
  const linker = mayImport(code) ? new (await import("./linker.js")).Linker() : undefined;
  try {
    const linked = `${linker?.link(code, resolve(path)) ?? code}\n//# sourceURL=${pathToFileURL(path).href}.js`;
    const url = `data:text/javascript;base64,${Buffer.from(linked).toString("base64")}`;
    return await import(url).catch((cause: unknown) => {
      throw new LoadError("its %code cannot be run", { cause });
    });
  } finally {
    linker?.dispose();
  }
}

/** Whether `import`, or `from` before a string, stands outside strings and comments, and not as a property's name. */
function mayImport(code: string): boolean {
  if (!/\bimport\b|\bfrom\s*["'/]/.test(code)) return false;
  const tokens = [...jsTokens(code)].filter(({ type }) => !/WhiteSpace|Comment|LineTerminator/.test(type));
  return tokens.some(({ value }, index) =>
    value === "import"
      ? tokens[index - 1]?.value !== "." && tokens[index + 1]?.value !== ":"
      : value === "from" && tokens[index + 1]?.type === "StringLiteral",
  );
}
