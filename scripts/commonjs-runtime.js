// Writes what `require("descant/runtime")` loads, since Node before 20.19 cannot require an ES module.
import { writeFileSync } from "node:fs";
import { runtimeDeclarations } from "../dist/src/emit/runtime-source.js";
import { filesOf } from "../dist/src/output/files.js";
import { runtimeHeader } from "../dist/src/output/marker.js";
import { packageFile } from "../dist/src/package-files.js";

const module = [runtimeHeader(), ...[...runtimeDeclarations().values()].map(({ text }) => text)].join("\n\n");
const files = await filesOf(module, packageFile("dist/runtime/descant-runtime.cjs"), "cjs", "runtime");
for (const { path, text } of files) writeFileSync(path, text);
