// What the benchmark shows: a progress line and bar charts.
const BAR_WIDTH = 30;

/** Replaces the progress line. Only a terminal gets one. */
export function showProgress(text) {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
}

export function clearProgress() {
  showProgress("");
}

export function quantile(samples, fraction) {
  return samples.toSorted((a, b) => a - b)[Math.round(fraction * (samples.length - 1))];
}

function bar(fraction) {
  const eighths = Math.max(1, Math.round(fraction * BAR_WIDTH * 8));
  return ("█".repeat(eighths >> 3) + " ▏▎▍▌▋▊▉"[eighths & 7].trim()).padEnd(BAR_WIDTH);
}

/** Prints a bar for the median of each of `samples` ({name: numbers}), with its ratio to each of `baselines` that ran. */
export function printChart({ title, unit, samples, baselines }) {
  const medians = new Map(Object.entries(samples).map(([name, values]) => [name, quantile(values, 0.5)]));
  const largest = Math.max(...medians.values());
  const references = baselines.filter((name) => medians.has(name));
  const header = ["", "", unit, "quartiles", ...references.map((name) => `× ${name}`)];
  const rows = [...medians]
    .sort(([, a], [, b]) => b - a)
    .map(([name, median]) => [
      name,
      bar(median / largest),
      median.toFixed(1),
      [0.25, 0.75].map((fraction) => quantile(samples[name], fraction).toFixed(1)).join("–"),
      ...references.map((reference) => (median / medians.get(reference)).toFixed(2)),
    ]);
  printTable(title, [header, ...rows]);
}

/** Prints rows of cells under a title; the first row is the header. */
export function printTable(title, rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  const align = (cell, column) =>
    column === 0 ? String(cell).padEnd(widths[0]) : String(cell).padStart(widths[column]);
  clearProgress();
  console.log(`${title}\n${rows.map((row) => `  ${row.map(align).join("  ")}`).join("\n")}\n`);
}
