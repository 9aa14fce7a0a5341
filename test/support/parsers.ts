import { compileAllForLoading } from "../../src/node/compile-for-loading.js";

export function importModule(text) {
  return import(/* @vite-ignore */ `data:text/javascript;base64,${Buffer.from(text).toString("base64")}`);
}

/** Compiles the grammars in one go and imports them. An invalid one gives its diagnostics as an Error. */
export async function tryLoadAll(grammars, options = {}) {
  const sources = grammars.map((each, index) =>
    typeof each === "string" ? { text: each, file: `g${index}.gram` } : each,
  );
  const results = await compileAllForLoading(sources, options);
  return Promise.all(
    results.map(({ ok, files, diagnostics }) =>
      ok
        ? importModule(files[0].text)
        : new Error(diagnostics.map((d) => `${d.code}: ${d.message}\n${d.frame}`).join("\n")),
    ),
  );
}

export async function loadAll(grammars, options = {}) {
  const parsers = await tryLoadAll(grammars, options);
  for (const parser of parsers) if (parser instanceof Error) throw parser;
  return parsers;
}

export async function load(grammar, options = {}) {
  return (await loadAll([grammar], options))[0];
}

/** Like `loadAll`, for an object of grammars. */
export async function loadNamed(grammars, options = {}) {
  const parsers = await loadAll(Object.values(grammars), options);
  return Object.fromEntries(Object.keys(grammars).map((name, index) => [name, parsers[index]]));
}

/** The ParseError for a text that the parser must reject. */
export function errorOf(parser, text, options?) {
  const result = parser.safeParse(text, options);
  if (result.ok) throw new Error(`accepted ${JSON.stringify(text)}`);
  return result.error;
}
