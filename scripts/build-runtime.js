// The last step of building the package: the runtime in the forms that `tsc` does not write.
import { writeFileSync } from "node:fs";
import { declarationsInForm } from "../dist/src/compiler/embedded/runtime-code.js";
import { RUNTIME_FORMS } from "../dist/src/compiler/emit/module-syntax.js";
import { runtimeModule } from "../dist/src/compiler/output/runtime-files.js";
import { packageFile } from "../dist/src/node/package-files.js";

// What `require("descant/runtime")` loads, since Node before 20.19 cannot require an ES module.
for (const [extension, dialect] of Object.entries({ cjs: "cjs", "d.cts": "declarations" })) {
  const text = runtimeModule(declarationsInForm(RUNTIME_FORMS[dialect]), dialect, "whole");
  writeFileSync(packageFile(`dist/runtime/descant-runtime.${extension}`), text);
}
