// Compiles a Peggy grammar to ES module source (no cache) and imports that source.
import { readFileSync } from "node:fs";
import peggy from "peggy";

export function compile(grammarUrl) {
  const source = peggy.generate(readFileSync(grammarUrl, "utf8"), {
    output: "source",
    format: "es",
    cache: false,
    dependencies: { "{ put, toObject, decode, foldLeft }": new URL("./actions.js", import.meta.url).href },
  });
  return import(`data:text/javascript;base64,${Buffer.from(source).toString("base64")}`);
}
