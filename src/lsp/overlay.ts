import { resolve } from "pathe";
import type { Host } from "../compiler/text/host.js";
import { diskHost } from "../node/host.js";

/** The disk, but with the text that `unsaved` gives for an absolute path in place of that file. */
export function overlayHost(unsaved: (path: string) => string | undefined): Host {
  return {
    ...diskHost,
    readFile: (path) => unsaved(resolve(path)) ?? diskHost.readFile(path),
    fileExists: (path) => unsaved(resolve(path)) !== undefined || !!diskHost.fileExists?.(path),
  };
}
