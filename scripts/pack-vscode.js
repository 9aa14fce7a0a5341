// Packs editors/vscode into a .vsix: descant.vsix, or the file that the argument names.
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";

const OWN = ["package.json", "language-configuration.json", "README.md"].map((name) => `editors/vscode/${name}`);

const cwd = mkdtempSync(join(tmpdir(), "descant-vscode-"));
try {
  for (const path of [...OWN, "editors/descant.tmLanguage.json", "LICENSE"])
    copyFileSync(path, join(cwd, basename(path)));
  writeFileSync(join(cwd, ".vscodeignore"), "");
  const bundle = { bundle: true, minify: true, platform: "node", format: "cjs", external: ["vscode"] };
  await build({ ...bundle, entryPoints: ["editors/vscode/extension.js"], outfile: join(cwd, "extension.cjs") });
  await createVSIX({
    cwd,
    packagePath: resolve(process.argv[2] ?? "descant.vsix"),
    dependencies: false,
    allowMissingRepository: true,
  });
} finally {
  rmSync(cwd, { recursive: true });
}
