import type { Sample } from "../../session.js";

// A link holds its content after the `#`, which browsers send to no server: JSON, deflated, in URL-safe base 64.

export type Shared = Sample & { readonly start: string };

/** A small link can unpack to any size. */
const MOST_BYTES = 8_000_000;

export async function fragmentOf(shared: Shared): Promise<string> {
  const packed = new Blob([JSON.stringify(shared)]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#1.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Throws if `fragment` is not one of the above. */
export async function sharedIn(fragment: string): Promise<Shared> {
  const base64 = (/^#1\.(.*)$/.exec(fragment)?.[1] ?? "").replaceAll("-", "+").replaceAll("_", "/");
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform: (chunk, stream) => ((size += chunk.length) > MOST_BYTES ? stream.error() : stream.enqueue(chunk)),
  });
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(limit);
  const { name, grammar, input, start } = (await new Response(unpacked).json()) as Record<string, unknown>;
  if (typeof grammar !== "string" || typeof input !== "string") throw new TypeError("not a link of the playground");
  // The name goes into the parser's header.
  const isName = typeof name === "string" && /^[\w.-]+\.gram$/.test(name);
  return { name: isName ? name : "grammar.gram", grammar, input, start: typeof start === "string" ? start : "" };
}
