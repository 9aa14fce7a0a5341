import type { HelpConfiguration } from "commander";
import picocolors from "picocolors";

// Commander strips these colours where they are not wanted.
const { bold, cyan } = picocolors.createColors(true);

export const HELP_STYLE: HelpConfiguration = { styleTitle: bold, styleOptionText: cyan, styleSubcommandText: cyan };

/** The end of a command's help. */
export function examples(...calls: string[]): string {
  return ["", bold("Examples:"), ...calls.map((call) => `  $ ${call}`)].join("\n");
}
