// Bundles the playground's page and workers into dist/playground.
import { build } from "esbuild";
import { rmSync } from "node:fs";
import { basename } from "node:path";

const SOURCE = "src/playground/browser";

/** These, and the embedded files, are not bundled. Their installed copies are served: see src/playground/site.ts. */
const SERVED = {
  "@ts-morph/common": "./typescript.js",
  "prettier/standalone": "./prettier-standalone.js",
  "prettier/plugins/babel": "./prettier-babel.js",
  "prettier/plugins/estree": "./prettier-estree.js",
};

const libraries = {
  name: "libraries",
  setup({ onResolve, resolve }) {
    onResolve({ filter: /\.generated\.js$/ }, ({ path }) => ({ path: `./${basename(path)}`, external: true }));
    onResolve({ filter: /^(?:prettier|@ts-morph)/ }, ({ path, kind }) => {
      if (path === "prettier") return resolve(`./${SOURCE}/workers/prettier.ts`, { kind, resolveDir: "." });
      return path in SERVED ? { path: SERVED[path], external: true } : undefined;
    });
  },
};

rmSync("dist/playground", { recursive: true, force: true });
await build({
  entryPoints: ["index.html", "style.css", "page/main.ts", "workers/compiler.ts", "workers/runner.ts"].map(
    (name) => `${SOURCE}/${name}`,
  ),
  outdir: "dist/playground",
  entryNames: "[name]",
  loader: { ".html": "copy" },
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  target: "es2023",
  plugins: [libraries],
  logLevel: "warning",
});
