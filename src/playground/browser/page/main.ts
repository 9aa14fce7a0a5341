import type { Session } from "../../session.js";
import { byId } from "./dom.js";
import { typing } from "./lanes.js";
import { fragmentOf, sharedIn } from "./link.js";
import { shareThemeWithFrame } from "./output.js";
import { Playground } from "./playground.js";

/** The milliseconds after an edit before the address follows it. */
const ADDRESS_PAUSE = 500;

const say = (text: string): void => void (byId("said").textContent = text);

const response = await fetch("session.json");
if (!response.ok) say(await response.text());
const { samples, prepared, imports }: Session = response.ok
  ? ((await response.json()) as Session)
  : { samples: [], imports: {} };
const BLANK = { name: "grammar.gram", grammar: "", input: "" };

let timer: ReturnType<typeof setTimeout> | undefined;
const playground = new Playground(imports, () => {
  say("");
  clearTimeout(timer);
  timer = setTimeout(() => void updateAddress(), ADDRESS_PAUSE);
});

/** The address holds the page's content, so that nothing is lost by a reload. */
async function updateAddress(): Promise<void> {
  history.replaceState(null, "", await fragmentOf(playground.shared));
}

async function openAddress(): Promise<void> {
  const shared = location.hash.length > 1 ? await sharedIn(location.hash).catch(() => null) : undefined;
  if (shared) playground.open(shared, { mayRunCode: false });
  else playground.open(samples[0] ?? BLANK, { mayRunCode: true, prepared });
  clearTimeout(timer);
  if (shared === null) say("The link is damaged.");
}

const menu = byId<HTMLSelectElement>("examples");
menu.append(...samples.map(({ name }, index) => new Option(name.replace(/\.gram$/, ""), String(index))));
menu.addEventListener("change", () => playground.open(samples[Number(menu.value)] ?? BLANK, { mayRunCode: true }));

byId("share").addEventListener("click", async () => {
  await updateAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    say("The link is copied.");
  } catch {
    say("Copy the link from the address bar.");
  }
});

byId("download").addEventListener("click", async () => {
  const { source } = playground;
  say("Building…");
  try {
    const listing = await typing.call("generated", [source]);
    const href = URL.createObjectURL(new Blob([listing?.text ?? ""], { type: "text/plain" }));
    Object.assign(document.createElement("a"), { href, download: source.name.replace(/(?:\.gram)?$/, ".ts") }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    say("");
  } catch (error) {
    say(`The grammar has errors: ${(error as Error).message}`);
  }
});

byId("theme").addEventListener("click", () => {
  const { dataset } = document.documentElement;
  const isDark = dataset["theme"] ? dataset["theme"] === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset["theme"] = isDark ? "light" : "dark";
  shareThemeWithFrame();
});

addEventListener("hashchange", () => void openAddress());
await openAddress();
