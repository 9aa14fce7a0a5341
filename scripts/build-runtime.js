// The last step of building the package: the runtime in the forms that `tsc` does not write.
import { writeFileSync } from "node:fs";
import { runtimeDeclarations } from "../dist/src/compiler/embedded/runtime.js";
import { FileWriter } from "../dist/src/compiler/output/files.js";
import { runtimeHeader } from "../dist/src/compiler/emit/marker.js";
import { diskHost } from "../dist/src/node/host.js";
import { formatWithPrettier } from "../dist/src/node/prettier.js";
import { packageFile } from "../dist/src/node/package-files.js";

// What `require("descant/runtime")` loads, since Node before 20.19 cannot require an ES module.
const module = [runtimeHeader(), ...[...runtimeDeclarations().values()].map(({ text }) => text)].join("\n\n");
const writer = new FileWriter({ target: "cjs", format: formatWithPrettier, host: diskHost });
const files = await writer.filesOf(module, packageFile("dist/runtime/descant-runtime.cjs"), "runtime");
for (const { path, text } of files) writeFileSync(path, text);
