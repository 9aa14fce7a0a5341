// `descant/prettier`: a Prettier plugin for .gram files.
import type { Plugin } from "prettier";
import { grammarPlugin } from "../tools/format/plugin.js";

export const languages: Plugin["languages"] = grammarPlugin.languages;
export const parsers: Plugin["parsers"] = grammarPlugin.parsers;
export const printers: Plugin["printers"] = grammarPlugin.printers;
