/** Formats a generated file with the Prettier settings that apply where it goes. */
export async function formatWithPrettier(text: string, path: string): Promise<string> {
  const prettier = await import("prettier");
  // Pragmas are about hand-written files, and the header must stay first. Babel reads TypeScript and loads faster.
  return prettier.format(text, {
    ...(await prettier.resolveConfig(path, { editorconfig: true, useCache: false })),
    filepath: path,
    parser: "babel-ts",
    requirePragma: false,
    insertPragma: false,
    plugins: [],
  });
}
