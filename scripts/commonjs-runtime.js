// Writes what `require("descant/runtime")` loads, since Node before 20.19 cannot require an ES module.
import { writeFileSync } from "node:fs";
import { sharedRuntime } from "../dist/src/output/files.js";
import { packageFile } from "../dist/src/package-files.js";

const files = await sharedRuntime(packageFile("dist/runtime/index.cjs"), "cjs", new Map());
for (const { path, text } of files) writeFileSync(path, text);
