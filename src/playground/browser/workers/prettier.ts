// Stands for the package `prettier` in the page. It is loaded when something is first formatted.
import type { Options, Plugin } from "prettier";

export async function format(text: string, options: Options): Promise<string> {
  const [prettier, ...plugins] = await Promise.all([
    import("prettier/standalone"),
    import("prettier/plugins/babel"),
    import("prettier/plugins/estree"),
  ]);
  return prettier.format(text, { ...options, plugins: [...(plugins as Plugin[]), ...(options.plugins ?? [])] });
}
