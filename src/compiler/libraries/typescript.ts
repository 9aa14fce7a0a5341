// TypeScript as ts-morph packs it: with its library files as strings, so that it needs no disk.
export { getLibFiles, libFolderInMemoryPath, matchFiles, ts } from "@ts-morph/common";
export type { ts as TypeScript } from "@ts-morph/common";
