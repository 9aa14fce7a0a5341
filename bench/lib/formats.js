// The formats that have a fast hand-written parser on npm.
import { isDeepStrictEqual } from "node:util";
import { buildWorkload, workloadFile } from "./setup.js";

export const FORMATS = {
  "csv-quoted": { workload: "csv", input: "quoted", peer: "udsv" },
  "csv-unquoted": { workload: "csv", input: "unquoted", peer: "udsv" },
  "graphql-schema": { workload: "graphql", input: "schema", peer: "graphql-js" },
  "graphql-queries": { workload: "graphql", input: "queries", peer: "graphql-js" },
  lua: { workload: "lua", input: "penlight", peer: "luaparse" },
};

/** The text and the two contenders of a format, once their results have been compared. Undefined if it is skipped. */
export async function prepareFormat(name, size, seed) {
  const { workload, input, peer } = FORMATS[name];
  const { inputs, comparable, lacks } = await import(workloadFile(workload, "input.js"));
  if (lacks) return void console.log(`${name}: skipped without ${lacks}\n`);
  const text = inputs[input](size, seed);
  const contenders = { descant: buildWorkload(workload), [peer]: workloadFile(workload, `${peer}.js`) };
  const results = await Promise.all(
    Object.values(contenders).map(async (url) => comparable((await import(url)).parse(text))),
  );
  if (!isDeepStrictEqual(...results)) throw new Error(`${name}: the results of descant and ${peer} differ`);
  return { text, contenders, peer };
}
