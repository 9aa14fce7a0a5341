// The last step of building the package: the runtime in the forms that `tsc` does not write.
import { rmSync, writeFileSync } from "node:fs";
import { runtimeDeclarations } from "../dist/src/compiler/embedded/runtime.js";
import { filesOf, prepareShared } from "../dist/src/compiler/output/files.js";
import { runtimeHeader } from "../dist/src/compiler/output/marker.js";
import { packageFile } from "../dist/src/node/package-files.js";

// What `require("descant/runtime")` loads, since Node before 20.19 cannot require an ES module.
const module = [runtimeHeader(), ...[...runtimeDeclarations().values()].map(({ text }) => text)].join("\n\n");
const files = await filesOf(module, packageFile("dist/runtime/descant-runtime.cjs"), "cjs", "runtime");
for (const { path, text } of files) writeFileSync(path, text);

rmSync(packageFile("dist/prepared"), { recursive: true, force: true });
for (const name of ["descant-runtime", "descant-printing"]) {
  for (const target of ["ts", "js"]) await prepareShared(name, target);
}
