// An ESLint rule: a folder imports only from itself and from those before it.
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const ROOT = dirname(fileURLToPath(import.meta.url));

/** The keys of the table `STAGES`. It is parsed rather than imported, so that linting needs no build. */
function stages() {
  const text = readFileSync(join(ROOT, "src/compiler/pipeline.ts"), "utf8");
  const { statements } = ts.createSourceFile("pipeline.ts", text, ts.ScriptTarget.Latest);
  const declarations = statements.filter(ts.isVariableStatement).flatMap((each) => each.declarationList.declarations);
  return declarations.find(({ name }) => name.text === "STAGES").initializer.properties.map(({ name }) => name.text);
}

const LAYERS = [
  "runtime",
  ...["libraries", "text", "model", "embedded", "options", ...stages()].map((name) => `src/compiler/${name}`),
  "src/compiler",
  ...["node", "tools", "import", "lsp", "playground", "cli", "plugins"].map((name) => `src/${name}`),
  "src",
];

/** The index of the innermost layer that holds `path`. */
function layerOf(path) {
  const name = relative(ROOT, path)
    .replaceAll(sep, "/")
    .replace(/\.[jt]s$/, "");
  return LAYERS.findIndex((layer) => name === layer || name.startsWith(`${layer}/`));
}

function objection(specifier, file) {
  const own = layerOf(file);
  if (specifier.startsWith(".")) {
    const other = layerOf(resolve(dirname(file), specifier));
    return other > own && `${LAYERS[own]} may not import from ${LAYERS[other]}, which comes later.`;
  }
  if (LAYERS[own] === "runtime") return "The runtime depends on nothing.";
  const isPortable = own <= LAYERS.indexOf("src/compiler");
  return (
    isPortable && (isBuiltin(specifier) || specifier === "prettier") && `The compiler must run without ${specifier}.`
  );
}

export const layers = {
  meta: { type: "problem" },
  create: (context) => ({
    "ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType"({ source }) {
      const message = typeof source?.value === "string" && objection(source.value, context.filename);
      if (message) context.report({ node: source, message });
    },
  }),
};
