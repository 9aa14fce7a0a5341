import { printable } from "../../../runtime/core/frame.js";
import type { Tracer } from "../../../runtime/trace/trace.js";

interface Tally {
  calls: number;
  failures: number;
  /** Calls at a position where the rule had been tried before. */
  repeats: number;
}

/** Counts the work of each rule, over any number of inputs. */
export class Profile {
  readonly #tallies = new Map<string, Tally>();

  /** A tracer for one parse of a text of this length. */
  tracer(length: number): Tracer {
    const tried = new Map<string, Uint8Array>();
    return {
      enter: (rule, at) => {
        const tally = this.#tally(rule);
        const bits = tried.get(rule) ?? new Uint8Array((length >> 3) + 1);
        const [byte = 0, bit] = [bits[at >> 3], 1 << (at & 7)];
        tally.calls++;
        if (byte & bit) tally.repeats++;
        bits[at >> 3] = byte | bit;
        tried.set(rule, bits);
      },
      leave: (rule, _at, end) => {
        if (end < 0) this.#tally(rule).failures++;
      },
    };
  }

  /** A table, with the most repeated work first. */
  lines(): string[] {
    const sorted = [...this.#tallies].sort(([, a], [, b]) => b.repeats - a.repeats || b.calls - a.calls);
    const rows = [
      ["calls", "failures", "repeats", "rule"],
      ...sorted.map(([rule, { calls, failures, repeats }]) => [calls, failures, repeats, printable(rule)].map(String)),
    ];
    const width = Math.max(...rows.flatMap((row) => row.slice(0, -1).map((cell) => cell.length)));
    return rows.map((row) => row.map((cell, column) => (column < 3 ? cell.padStart(width) : cell)).join("  "));
  }

  #tally(rule: string): Tally {
    const tally = this.#tallies.get(rule) ?? { calls: 0, failures: 0, repeats: 0 };
    this.#tallies.set(rule, tally);
    return tally;
  }
}
