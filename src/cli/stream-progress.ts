import { printable } from "../../runtime/core/frame.js";

const REDRAW_MS = 200;
const ERASE_LINE = "\r\x1b[K";

/** One line on standard error that says how far an input has been read. It shows only on a terminal. */
export class Progress {
  bytes = 0;
  items = 0;
  /** In bytes, if it is known. */
  size: number | undefined;
  readonly #name: string;
  readonly #isWanted = process.stderr.isTTY && process.env["TERM"] !== "dumb";
  #drawnAt = -Infinity;
  #isShown = false;

  constructor(name: string) {
    this.#name = printable(name);
  }

  draw(): void {
    if (!this.#isWanted || performance.now() - this.#drawnAt < REDRAW_MS) return;
    const share = this.size ? ` (${Math.min(100, Math.floor((100 * this.bytes) / this.size))}%)` : "";
    const items = `${this.items.toLocaleString("en")} item${this.items === 1 ? "" : "s"}`;
    const line = `${(this.bytes / 1e6).toFixed(1)} MB${share}, ${items}: ${this.#name}`;
    // A line that wraps could not be erased.
    process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    if (!this.#isShown) process.once("exit", this.erase);
    this.#drawnAt = performance.now();
    this.#isShown = true;
  }

  readonly erase = (): void => {
    if (!this.#isShown) return;
    process.stderr.write(ERASE_LINE);
    process.off("exit", this.erase);
    this.#isShown = false;
  };
}
