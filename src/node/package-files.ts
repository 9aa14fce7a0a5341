import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

// This file runs from src/ under the tests and from dist/src/ once built.
const root = new URL(
  existsSync(new URL("../../package.json", import.meta.url)) ? "../../" : "../../../",
  import.meta.url,
);

/** The path of a file that ships with Descant. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(path, root));
}
