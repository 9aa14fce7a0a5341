#!/usr/bin/env node
import module from "node:module";

// From Node 22 on, this spares every later run the compiling of TypeScript and Prettier.
module.enableCompileCache?.();
await import("../dist/src/cli/main.js");
