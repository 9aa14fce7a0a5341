import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { packageFile } from "./package-files.js";

/**
 * The file of a grammar in a package, found from `folder` as Node finds modules. Undefined if `specifier` is a path,
 * or names no installed package. Throws if the package does not export the grammar.
 */
export function resolveGrammar(specifier: string, folder: string): string | undefined {
  if (specifier.startsWith("descant/grammars/")) {
    // As in the package's `exports`.
    const recipe = /^descant\/grammars\/examples\/([\w-]+)\.gram$/.exec(specifier)?.[1];
    return packageFile(recipe ? `examples/${recipe}/${recipe}.gram` : specifier.slice("descant/".length));
  }
  if (specifier.startsWith(".") || isAbsolute(specifier) || existsSync(join(folder, specifier))) return undefined;
  // Under pnpm, what a package depends on lies beside its real folder.
  const { resolve: find } = createRequire(
    join(existsSync(folder) ? realpathSync(folder) : resolve(folder), "index.js"),
  );
  let real: string;
  try {
    real = find(specifier);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "ERR_PACKAGE_PATH_NOT_EXPORTED") return undefined;
    throw new Error("the `exports` of its package.json do not list it", { cause });
  }
  if (!isAbsolute(real)) return undefined;
  // The path through a link holds no version, so imports that are moved from there stay right after an upgrade.
  const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  const root = find
    .paths(specifier)
    ?.map((each) => join(each, name))
    .find(existsSync);
  const realRoot = root && realpathSync(root);
  return root && realRoot && dirname(real).startsWith(realRoot) ? root + real.slice(realRoot.length) : real;
}
