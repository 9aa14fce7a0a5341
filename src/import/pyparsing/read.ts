import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { ImportError, type Place } from "../conversion.js";
import type { Graph } from "./graph.js";

interface Answer {
  readonly graph?: Graph;
  readonly problem?: { readonly message: string; readonly isSetup: boolean; readonly place?: Place };
}

/** Where the Python scripts are. */
const SCRIPTS = join(dirname(createRequire(import.meta.url).resolve("descant/package.json")), "python");

/** Has Python import `module`, and describe the element that `expression` gives there. */
export function readGraph(module: string, expression: string, python?: string): Graph {
  const interpreter = python ?? (process.platform === "win32" ? "python" : "python3");
  const folder = mkdtempSync(join(tmpdir(), "descant-"));
  const output = join(folder, "graph.json");
  try {
    // -B leaves no __pycache__ behind. What the module prints, often the results of its own tests, is not shown.
    const { error, stderr } = spawnSync(
      interpreter,
      ["-B", join(SCRIPTS, "descant_import.py"), module, expression, output],
      { stdio: ["ignore", "ignore", "pipe"], encoding: "utf8", maxBuffer: Infinity },
    );
    if (error) throw new ImportError(`cannot run ${interpreter}; name an interpreter with --python`, { isSetup: true });
    if (!existsSync(output)) throw new ImportError(`${interpreter} failed:\n${stderr.trimEnd()}`, { isSetup: true });
    const { graph, problem } = JSON.parse(readFileSync(output, "utf8")) as Answer;
    if (!graph) throw new ImportError(problem?.message ?? "", problem);
    return graph;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
