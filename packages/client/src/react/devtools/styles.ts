// The panel is in a shadow root, so these short names meet none of the page's. Sizes are in pixels, since a `rem` is the
// page's to change. The sheet is put together by a function, which a bundler can tell is unused.

const DARK = `
  --page: #11131a; --surface: #191c25; --sunken: #252936; --line: #313645;
  --text: #e6e8ef; --muted: #a0a8bb; --accent: #a5a1ff;
  --good: #62d69c; --busy: #82b8ff; --warn: #f3bb5f; --bad: #ff949a; --amber: #e08a00; --off: #687089;
  --string: #86dbc0; --number: #82b8ff; --word: #dca9f5;
  color-scheme: dark;
`;

export const styles = (): string => `
:host { all: initial !important; display: contents !important; }
:host::before, :host::after { content: none !important; }
@media print { .root { display: none; } }

.root {
  --page: #f5f6f9; --surface: #fff; --sunken: #eceef3; --line: #dcdfe7;
  --text: #1b1f2a; --muted: #575f72; --accent: #4b45d1;
  --good: #0d6b3f; --busy: #1557b8; --warn: #854a00; --bad: #b3202c; --amber: #ffb300; --off: #8b93a6;
  --string: #0b6651; --number: #1557b8; --word: #8a2fa8;
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
  color-scheme: light; color: var(--text); direction: ltr;
  font: 13px/1.45 system-ui, -apple-system, "Segoe UI", sans-serif; font-variant-numeric: tabular-nums;
}
.root[data-theme=dark] { ${DARK} }
@media (prefers-color-scheme: dark) { .root[data-theme=system] { ${DARK} } }

* { box-sizing: border-box; margin: 0; scrollbar-width: thin; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
code, bdi, time, .field, .request dd { font: 12px/1.55 var(--mono); }
button, input {
  min-height: 26px; padding: 2px 10px; border: 1px solid var(--line); border-radius: 6px;
  background: var(--surface); color: inherit; font: inherit;
}
button { cursor: pointer; white-space: nowrap; }
button:hover, summary:hover { background: var(--sunken); }
button[aria-disabled=true] { color: var(--muted); background: none; cursor: default; }
button[data-danger=true] { border-color: var(--bad); background: var(--bad); color: var(--surface); }
input::placeholder { color: var(--muted); }

[data-tone] { --wash: var(--tone); }
[data-tone=plain] { --tone: var(--muted); }
[data-tone=good] { --tone: var(--good); }
[data-tone=busy] { --tone: var(--busy); }
[data-tone=warn] { --tone: var(--warn); --wash: var(--amber); }
[data-tone=bad] { --tone: var(--bad); }
.badge, .count { padding: 1px 8px; border-radius: 99px; font-size: 11px; font-weight: 600; white-space: nowrap; }
.badge { color: var(--tone); background: color-mix(in srgb, var(--wash) 14%, var(--surface)); }
.count { padding-inline: 6px; color: var(--muted); background: var(--sunken); }
.facts { flex: 1; min-width: 0; color: var(--muted); }
[data-kind=string] { color: var(--string); }
[data-kind=number] { color: var(--number); }
[data-kind=word] { color: var(--word); }
[data-kind=none] { color: var(--muted); }
.mark { width: 20px; height: 20px; flex: none; fill: var(--accent); }
.mark path { stroke: var(--surface); stroke-width: 2; stroke-linecap: round; }

.launcher {
  position: fixed; z-index: 2147483646; right: 16px; bottom: var(--ifmatch-devtools-bottom, 16px);
  display: flex; align-items: center; gap: 7px;
  padding: 6px 10px 6px 8px; border-radius: 12px; font-weight: 650; box-shadow: 0 4px 16px #0003;
}
[data-position=left] .launcher { right: auto; left: 16px; }
.panel {
  position: fixed; z-index: 2147483647; inset: auto 0 0; display: flex; flex-direction: column;
  border-top: 1px solid var(--line); background: var(--page); box-shadow: 0 -6px 24px #0002;
}
hr { position: absolute; inset: -4px 0 auto; height: 7px; border: 0; cursor: ns-resize; touch-action: none; }
hr:hover, hr:focus-visible { background: var(--accent); }

.bar {
  display: flex; flex-wrap: wrap; align-items: center; gap: 0 20px; padding: 0 8px 0 14px;
  border-bottom: 1px solid var(--line); background: var(--surface);
}
.brand, .switches { display: flex; align-items: center; gap: 8px; min-height: 42px; }
.brand { font-size: 14px; font-weight: 700; }
.brand .badge { width: 66px; padding-inline: 0; text-align: center; }
.service { color: var(--muted); font-weight: 400; }
.switches { gap: 2px; margin-left: auto; }
.bar button { display: flex; align-items: center; gap: 6px; border-color: transparent; }
.close { font-size: 18px; line-height: 1; }
[role=tablist] { display: flex; max-width: 100%; overflow-x: auto; }
.bar [role=tab] { height: 42px; border: 0; border-radius: 0; color: var(--muted); font-weight: 550; }
.bar [role=tab]:hover { background: none; color: var(--text); }
.bar [aria-selected=true] { color: var(--text); box-shadow: inset 0 -2px var(--accent); }
[role=switch]::before {
  content: ""; width: 28px; height: 16px; border-radius: 8px; forced-color-adjust: none;
  background: radial-gradient(circle, var(--surface) 5.5px, #0000 6.5px) 0 / 16px no-repeat var(--off);
}
[role=switch][aria-checked=true] { color: var(--warn); }
[role=switch][aria-checked=true]::before { background-color: var(--warn); background-position: 100%; }

[role=tabpanel] { flex: 1; min-height: 0; overflow: auto; }
output:not(:empty) { padding: 6px 14px; border-top: 1px solid var(--line); background: var(--surface); }
.failure {
  max-height: 96px; padding: 6px 14px; flex: none; overflow: hidden; overflow-wrap: anywhere;
  background: color-mix(in srgb, var(--wash, var(--bad)) 10%, var(--surface));
}
.failure code { margin-right: 6px; color: var(--tone, var(--bad)); font-size: 11px; font-weight: 700; }
.empty { display: grid; gap: 4px; padding: 56px 16px; color: var(--muted); text-align: center; }
.empty strong { color: var(--text); font-size: 15px; }

.cards { display: grid; grid-template-columns: minmax(0, 1fr); gap: 10px; padding: 12px 14px; }
.card { overflow: hidden; border: 1px solid var(--line); border-radius: 8px; background: var(--surface); }
.card-head { display: flex; flex-wrap: wrap; align-items: center; gap: 4px 8px; min-height: 40px; padding: 6px 8px 6px 12px; }
.card-head .facts { min-width: 140px; }
.card-head strong { overflow-wrap: anywhere; }
table { width: 100%; border-collapse: collapse; color: inherit; font: inherit; }
th, td { padding: 4px 14px; text-align: left; vertical-align: baseline; }
thead th { color: var(--muted); font-size: 11px; font-weight: 600; }
.rows { table-layout: fixed; overflow-wrap: anywhere; }
.rows thead th:nth-child(1) { width: 19%; }
.rows thead th:nth-child(2) { width: 12%; }
.rows tbody { border-top: 1px solid var(--line); }
.rows tbody th { font-weight: 550; }
.rows bdi { white-space: pre-wrap; }
.mine { background: color-mix(in srgb, var(--accent) 6%, var(--surface)); }
[data-clashes=true] .theirs { background: color-mix(in srgb, var(--amber) 9%, var(--surface)); }
.key, .note { color: var(--muted); }
.op { margin-right: 4px; color: var(--warn); font-size: 10px; font-weight: 700; letter-spacing: .04em; text-transform: uppercase; }
[data-op=insert] { color: var(--good); }
[data-op=update], [data-op=check] { color: var(--busy); }
[data-op=delete] { color: var(--bad); }
.pager { display: flex; align-items: center; justify-content: end; gap: 4px; margin-left: auto; }
.pager span { margin-right: 6px; color: var(--muted); white-space: nowrap; }
.card .pager { padding: 6px 8px; border-top: 1px solid var(--line); }

.split { display: flex; height: 100%; }
.side { width: 230px; flex: none; padding: 8px; overflow: auto; border-right: 1px solid var(--line); }
.main { flex: 1; min-width: 0; min-height: 0; display: flex; flex-direction: column; background: var(--surface); }
.scroll { overflow: auto; }
.sets button, .status div { display: flex; align-items: center; justify-content: space-between; gap: 8px; width: 100%; padding: 4px 8px; }
.sets button { border-color: transparent; background: none; }
.sets button:hover { background: var(--sunken); }
.sets [aria-pressed=true] { border-color: var(--line); background: var(--surface); color: var(--accent); font-weight: 600; }
dt, time, .took { color: var(--muted); }
.status { overflow: visible; }
.status dd { font-weight: 550; }
.toolbar { display: flex; flex-wrap: wrap; gap: 8px; padding: 8px 14px; }
.toolbar input { width: 260px; max-width: 100%; background: var(--page); }
.grid th { position: sticky; top: 0; background: var(--sunken); }
.grid td { max-width: 340px; overflow: hidden; border-bottom: 1px solid var(--sunken); text-overflow: ellipsis; white-space: nowrap; }
.request { border-bottom: 1px solid var(--sunken); }
summary { display: flex; align-items: center; gap: 12px; padding: 5px 14px; cursor: pointer; white-space: nowrap; }
summary::before { content: "›"; color: var(--muted); }
[open] summary::before { rotate: 90deg; }
summary code { min-width: 76px; }
summary .facts { overflow: hidden; text-overflow: ellipsis; }
.request dl { display: grid; grid-template-columns: 64px 1fr; gap: 4px 12px; padding: 8px 14px; background: var(--page); }
.request dd { overflow-wrap: anywhere; }

@media (max-width: 640px) {
  .split { flex-direction: column; height: auto; }
  .side { width: auto; border-right: 0; }
  .rows th, .rows td { padding-inline: 4px; }
  .rows thead th:nth-child(2) { width: 17%; }
  .rows thead th:nth-child(1) { width: 22%; }
  .rows .badge { padding-inline: 0; background: none; font-size: 10px; }
  .op { display: block; margin: 0; letter-spacing: 0; }
  .card-head .facts { order: 1; flex-basis: 100%; }
  .card-head button { padding-inline: 6px; }
  .card-head button:first-of-type { margin-left: auto; }
  .bar [role=tab] { padding-inline: 6px; font-size: 12px; }
  .bar .count { display: none; }
  summary { gap: 6px; padding-inline: 6px; }
}
`;
