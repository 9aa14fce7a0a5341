const MONOSPACE = 'ui-monospace, Menlo, "DejaVu Sans Mono", "Liberation Mono", monospace';

export const LIGHT = `--paper: #fff; --ink: #1f2430; --soft: #5b6472; --track: #6b7484; --rim: #d9dde4; --wash: #f5f6f8;
  --link: #1857b8; --name: #9a3f00; --literal: #dff3e1; --pattern: #fdf1cf; --rule: #e1ecfd; --special: #efe6fa;`;

const DARK = `--paper: #16191f; --ink: #e4e7ec; --soft: #a0a8b5; --track: #8b94a3; --rim: #333944; --wash: #1e222a;
  --link: #8ab8ff; --name: #ffb27a; --literal: #1f3f28; --pattern: #473b16; --rule: #1e3353; --special: #392a50;`;

export const DIAGRAM_STYLE = `
.railroad { font-family: ${MONOSPACE}; font-variant-ligatures: none; }
.railroad path { fill: none; stroke: var(--track); stroke-width: 1.5; }
.railroad rect { stroke: var(--track); stroke-width: 1.2; }
.railroad rect.paper { fill: var(--paper); stroke: none; }
.railroad rect.literal { fill: var(--literal); }
.railroad rect.pattern { fill: var(--pattern); }
.railroad rect.rule { fill: var(--rule); }
.railroad rect.special { fill: var(--special); }
.railroad rect.name { fill: none; stroke: var(--name); stroke-width: 0.8; }
.railroad rect.effect { fill: none; stroke-width: 0.8; stroke-dasharray: 4 3; }
.railroad text { fill: var(--soft); font-size: 11px; white-space: pre; }
.railroad text.word { fill: var(--ink); font-size: 13px; text-anchor: middle; }
.railroad text.name { fill: var(--name); }
.railroad .dropped g > rect, .railroad .dropped a > rect { fill: var(--paper); }
.railroad a text.word { fill: var(--link); }
.railroad a:hover text { text-decoration: underline; }
`;

export const PAGE_STYLE = `
:root { color-scheme: light dark; ${LIGHT} }
@media (prefers-color-scheme: dark) { :root { ${DARK} } }
body { margin: 0; background: var(--paper); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
main { margin-left: 14rem; padding: 0.5rem 2rem 4rem; }
nav { position: fixed; inset: 0 auto 0 0; box-sizing: border-box; width: 14rem; padding: 1rem; overflow: auto;
  background: var(--wash); }
nav a { display: block; overflow: hidden; text-overflow: ellipsis; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
nav, h2, code, pre { font-family: ${MONOSPACE}; font-variant-ligatures: none; }
nav, code, pre { font-size: 13px; }
h2 { margin: 0; font-size: 17px; }
h2 small, .aside { color: var(--soft); font: 13px/1.5 system-ui, sans-serif; }
section { padding: 1.2rem 0; border-top: 1px solid var(--rim); break-inside: avoid; }
section:target h2 > a { padding: 0 0.3rem; background: var(--pattern); }
p { max-width: 50rem; margin: 0.4rem 0; overflow-wrap: anywhere; }
figure { margin: 0.6rem 0; overflow-x: auto; }
figure svg { display: block; }
pre { max-height: 18rem; margin: 0.4rem 0; padding: 0.5rem 0.8rem; overflow: auto;
  border-radius: 6px; background: var(--wash); }
summary { cursor: pointer; }
@media (max-width: 50rem), print {
  main { margin: 0; padding: 0.5rem 1rem; }
  pre { max-height: none; }
  nav { position: static; width: auto; }
  nav a { display: inline-block; margin-right: 1rem; }
}
${DIAGRAM_STYLE}`;

/** The page around a gallery may set `data-theme`. */
export const GALLERY_STYLE = `
:root[data-theme="light"] { color-scheme: light; ${LIGHT} }
:root[data-theme="dark"] { color-scheme: dark; ${DARK} }
section { padding: 0.5rem 0.8rem 0; }
section:first-child { border: 0; }
h2 { font-size: 13px; }
figure { margin: 0.2rem 0 0.5rem; }
`;
