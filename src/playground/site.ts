import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "pathe";
import { packageFile } from "../node/package-files.js";
import { sessionFor, type Subject } from "./prepare.js";

/** Every file of the playground, by its name. Each is made when it is asked for. */
export type Site = ReadonlyMap<string, () => Promise<string | Uint8Array>>;

const { resolve: resolvePackage } = createRequire(import.meta.url);

/** The installed TypeScript, as the module that the compiler expects. It is too large to ship a second time. */
async function typeScriptModule(): Promise<string> {
  const { getLibFiles, libFolderInMemoryPath } = await import("../compiler/libraries/typescript.js");
  return [
    readFileSync(join(dirname(resolvePackage("@ts-morph/common")), "typescript.js"), "utf8"),
    `const pageLibraries = () => ${JSON.stringify(getLibFiles())};`,
    `const pageFolder = ${JSON.stringify(libFolderInMemoryPath)}, pageMatchFiles = ts.matchFiles;`,
    "export { ts, pageLibraries as getLibFiles, pageFolder as libFolderInMemoryPath, pageMatchFiles as matchFiles };",
  ].join("\n");
}

/** `subject` is asked again for each load of the page. */
export function siteOf(subject: () => Promise<Subject | undefined>): Site {
  const folder = packageFile("dist/playground");
  const copied = (path: string) => async (): Promise<Uint8Array> => readFileSync(path);
  const prettier = dirname(resolvePackage("prettier/package.json"));
  return new Map<string, () => Promise<string | Uint8Array>>([
    ...readdirSync(folder).map((name) => [name, copied(join(folder, name))] as const),
    ...["standalone", "plugins/babel", "plugins/estree"].map(
      (name) => [`prettier-${basename(name)}.js`, copied(join(prettier, `${name}.mjs`))] as const,
    ),
    ...["grammars", "runtime", "runtime-code"].map(
      (name) =>
        [`${name}.generated.js`, copied(packageFile(`dist/src/compiler/embedded/${name}.generated.js`))] as const,
    ),
    ["typescript.js", typeScriptModule],
    ["session.json", async () => JSON.stringify(await sessionFor(await subject()))],
  ]);
}
