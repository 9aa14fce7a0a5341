import { escapeMarkup, visible } from "./markup.js";

/** A piece of railroad. The track enters on the left and leaves on the right, both at the height `y`. */
export interface Shape {
  readonly width: number;
  /** How far it reaches above the track. */
  readonly up: number;
  readonly down: number;
  readonly draw: (x: number, y: number) => string;
}

export type BoxStyle = "literal" | "pattern" | "rule" | "special";

/** The radius of every bend. */
const R = 10;
const GAP = 10;
const HALF_BOX = 12;
/** Monospaced letters are 0.6 as wide as their font size. */
const LETTER = 13 * 0.6;
const SMALL_LETTER = 11 * 0.6;
const LONGEST_TEXT = 64;

export const STRAIGHT: Shape = { width: 0, up: 0, down: 0, draw: () => "" };

const track = (path: string): string => `<path d="${path}"/>`;
const line = (x: number, y: number, length: number): string => (length > 0 ? track(`M${x} ${y}h${length}`) : "");
const clockwise = (dx: number, dy: number): string => `a${R} ${R} 0 0 1 ${dx * R} ${dy * R}`;
const anticlockwise = (dx: number, dy: number): string => `a${R} ${R} 0 0 0 ${dx * R} ${dy * R}`;
const most = (shapes: readonly Shape[], size: "width" | "up" | "down"): number =>
  shapes.reduce((largest, shape) => Math.max(largest, shape[size]), 0);

/** A text on one line, cut to a sensible length; then a tooltip has the whole. */
function caption(
  whole: string,
  letter: number,
): { width: number; at: (x: number, y: number, style: string) => string } {
  const characters = [...visible(whole).replace(/\s*[\n\t]\s*/g, " ")];
  const isCut = characters.length > LONGEST_TEXT;
  const text = isCut ? `${characters.slice(0, LONGEST_TEXT - 1).join("")}…` : characters.join("");
  const columns = text.replace(/[\u1100-\u115f\u2e80-\u{10ffff}\p{EPres}]/gu, "xx").length;
  const content = `${escapeMarkup(text)}${isCut ? `<title>${escapeMarkup(whole)}</title>` : ""}`;
  return {
    width: Math.ceil(columns * letter),
    at: (x, y, style) => `<text class="${style}" x="${x}" y="${y}">${content}</text>`,
  };
}

export function box(text: string, style: BoxStyle, href?: string): Shape {
  const label = caption(text, LETTER);
  const width = label.width + 2 * GAP;
  const draw = (x: number, y: number): string => {
    const corner = style === "literal" || style === "pattern" ? HALF_BOX : 3;
    const rect = `<rect class="${style}" x="${x}" y="${y - HALF_BOX}" width="${width}" height="${2 * HALF_BOX}" rx="${corner}"/>`;
    const content = rect + label.at(x + width / 2, y + 4.5, "word");
    return href === undefined ? `<g>${content}</g>` : `<a href="${escapeMarkup(href)}">${content}</a>`;
  };
  return { width, up: HALF_BOX, down: HALF_BOX, draw };
}

/** Words above the track. */
export function remark(text: string): Shape {
  const label = caption(text, SMALL_LETTER);
  return {
    width: label.width,
    up: 16,
    down: 0,
    draw: (x, y) => line(x, y, label.width) + label.at(x, y - 5, "remark"),
  };
}

/** A labelled outline around a shape. */
export function frame(text: string, style: "name" | "effect", inner: Shape): Shape {
  const label = caption(text, SMALL_LETTER);
  const width = Math.max(inner.width + 2 * GAP, label.width + GAP);
  const [top, down] = [inner.up + 6, inner.down + 6];
  const draw = (x: number, y: number): string =>
    `<rect class="${style}" x="${x}" y="${y - top}" width="${width}" height="${top + down}" rx="6"/>` +
    label.at(x + 4, y - top - 4, style) +
    stretched(inner, x, y, width);
  return { width, up: top + 15, down, draw };
}

function stretched(
  shape: Shape,
  x: number,
  y: number,
  width: number,
  before = Math.floor((width - shape.width) / 2),
): string {
  return (
    line(x, y, before) + shape.draw(x + before, y) + line(x + before + shape.width, y, width - before - shape.width)
  );
}

export function row(parts: readonly Shape[]): Shape {
  const shapes = parts.filter((shape) => shape !== STRAIGHT);
  if (shapes.length <= 1) return shapes[0] ?? STRAIGHT;
  const draw = (x: number, y: number): string =>
    shapes
      .map((shape, index) => {
        const [gap, from] = [index > 0 ? GAP : 0, x];
        x += gap + shape.width;
        return line(from, y, gap) + shape.draw(from + gap, y);
      })
      .join("");
  const width = shapes.reduce((sum, shape) => sum + GAP + shape.width, -GAP);
  return { width, up: most(shapes, "up"), down: most(shapes, "down"), draw };
}

/** A row that is broken into several where it is wider than `maxWidth`. */
export function wrapped(shapes: readonly Shape[], maxWidth: number): Shape {
  const whole = row(shapes);
  if (whole.width <= maxWidth) return whole;
  const lines: Shape[][] = [];
  for (const shape of shapes) {
    const last = lines.at(-1);
    if (last && row([...last, shape]).width <= maxWidth - 5 * R) last.push(shape);
    else lines.push([shape]);
  }
  return lines.length > 1 ? snake(lines.map(row)) : whole;
}

function snake(rows: readonly Shape[]): Shape {
  const inner = most(rows, "width");
  const below = (shape: Shape): number => Math.max(shape.down + GAP, 2 * R);
  const above = (shape: Shape): number => Math.max(shape.up + GAP, 2 * R);
  let depth = 0;
  const placed = rows.map((shape, index) => {
    const previous = rows[index - 1];
    if (previous) depth += below(previous) + above(shape);
    return { shape, dy: depth, next: rows[index + 1] };
  });
  const draw = (x: number, y: number): string => {
    const left = x + 2 * R;
    const parts = placed.map(({ shape, dy, next }) => {
      const onward = next
        ? `${clockwise(1, 1)}v${below(shape) - 2 * R}${clockwise(-1, 1)}H${left}${anticlockwise(-1, 1)}v${above(next) - 2 * R}${anticlockwise(1, 1)}`
        : `H${left + inner + R}${anticlockwise(1, -1)}V${y + R}${clockwise(1, -1)}`;
      return shape.draw(left, y + dy) + track(`M${left + shape.width} ${y + dy}${onward}`);
    });
    return line(x, y, 2 * R) + parts.join("");
  };
  return { width: inner + 5 * R, up: rows[0]?.up ?? 0, down: depth + (rows.at(-1)?.down ?? 0), draw };
}

/** Tracks side by side; the first is straight on. */
export function fork(shapes: readonly Shape[]): Shape {
  if (shapes.length <= 1) return shapes[0] ?? STRAIGHT;
  const inner = most(shapes, "width");
  let depth = 0;
  const placed = shapes.map((shape, index) => {
    const previous = shapes[index - 1];
    if (previous) depth += Math.max(previous.down + 8 + shape.up, 2 * R);
    return { shape, dy: depth };
  });
  const branch = (x: number, y: number, { shape, dy }: { shape: Shape; dy: number }): string => {
    if (dy === 0) return stretched(shape, x, y, inner + 4 * R, 2 * R);
    return (
      track(`M${x} ${y}${clockwise(1, 1)}v${dy - 2 * R}${anticlockwise(1, 1)}`) +
      shape.draw(x + 2 * R, y + dy) +
      track(
        `M${x + 2 * R + shape.width} ${y + dy}H${x + 2 * R + inner}${anticlockwise(1, -1)}V${y + R}${clockwise(1, -1)}`,
      )
    );
  };
  const draw = (x: number, y: number): string => placed.map((each) => branch(x, y, each)).join("");
  return { width: inner + 4 * R, up: shapes[0]?.up ?? 0, down: depth + (shapes.at(-1)?.down ?? 0), draw };
}

/** A shape with a way around it, above. */
export function bypass(shape: Shape): Shape {
  const up = Math.max(shape.up + 8, 2 * R);
  const width = shape.width + 4 * R;
  const draw = (x: number, y: number): string =>
    track(
      `M${x} ${y}${anticlockwise(1, -1)}v${2 * R - up}${clockwise(1, -1)}h${shape.width}${clockwise(1, 1)}V${y - R}${anticlockwise(1, 1)}`,
    ) + stretched(shape, x, y, width);
  return { width, up, down: shape.down, draw };
}

/** A shape with a way back to its start, below, that runs through `back` from right to left. */
export function loopBack(shape: Shape, back: Shape = STRAIGHT): Shape {
  const inner = Math.max(shape.width, back.width);
  const dy = Math.max(shape.down + 8 + back.up, 2 * R);
  const draw = (x: number, y: number): string =>
    stretched(shape, x, y, inner + 2 * R) +
    track(`M${x + R + inner} ${y}${clockwise(1, 1)}v${dy - 2 * R}${clockwise(-1, 1)}`) +
    stretched(back, x + R, y + dy, inner) +
    track(`M${x + R} ${y + dy}${clockwise(-1, -1)}V${y + R}${clockwise(1, -1)}`) +
    track(`M${x - 3} ${y + dy / 2 + 2}l3 -5l3 5`);
  return { width: inner + 2 * R, up: shape.up, down: dy + back.down, draw };
}

/** The whole track, with a bar at each end. */
export function terminated(shape: Shape): Shape {
  const width = shape.width + 4 * R;
  const draw = (x: number, y: number): string =>
    track(`M${x} ${y - 7}v14m4 0v-14M${x + width} ${y - 7}v14m-4 0v-14`) + stretched(shape, x, y, width);
  return { width, up: Math.max(shape.up, 7), down: Math.max(shape.down, 7), draw };
}
