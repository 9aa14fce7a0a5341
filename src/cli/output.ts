const BATCH_SIZE = 1 << 16;

/** Writes to standard output, and waits until the reader has caught up. */
export function print(text: string | Uint8Array): Promise<void> {
  // After a failed write this never settles: main.ts ends the process.
  return new Promise((resolve) => process.stdout.write(text, (error) => error || resolve()));
}

/** Prints many small pieces in few writes. If `pieces` throws, what came before is still printed. */
export async function printAll(pieces: Iterable<string>): Promise<void> {
  let batch = "";
  try {
    for (const piece of pieces) {
      batch += piece;
      if (batch.length < BATCH_SIZE) continue;
      await print(batch);
      batch = "";
    }
  } finally {
    if (batch !== "") await print(batch);
  }
}
