export const STYLE: string = `
:root { --ink: #1b2430; --soft: #566170; --line: #d9dee5; --wash: #f4f6f9; --blue: #0b5f9c; --red: #a63d00; color-scheme: light; }
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 20px 24px 40px; max-width: 1180px; color: var(--ink); background: #fff;
  font: 15px/1.45 system-ui, "Segoe UI", Arial, "Liberation Sans", sans-serif; overflow-wrap: break-word; }
h1 { margin: 0; font-size: 1.65em; line-height: 1.2; }
h2 { margin: 1.6em 0 .4em; padding-bottom: .2em; font-size: 1.25em; border-bottom: 1px solid var(--line); }
h3 { margin: 1.3em 0 .3em; font-size: 1.05em; }
h4 { margin: 1em 0 0; }
p, ul { margin: .35em 0; }
ul { padding-left: 1.2em; }
a { color: var(--blue); }
small, .note { color: var(--soft); font-size: .87rem; font-weight: normal; }
pre { margin: 0; padding: 12px; background: var(--wash); font-size: .85em; white-space: pre-wrap; overflow-wrap: anywhere; }
button, input, select { font: inherit; }
.question { font-size: 1.15em; }
nav { display: flex; flex-wrap: wrap; gap: 0 1.3em; margin-bottom: 1em; font-size: .9em; }
footer { margin-top: 2.5em; color: var(--soft); font-size: .85em; }
summary { cursor: pointer; }

#answer { display: flex; flex-wrap: wrap; gap: 12px; }
#answer > * { flex: 1 1 300px; min-width: 0; }
#answer > .alert { flex: 2 1 420px; }
#answer > .wide { flex-basis: 100%; }
.card { padding: 12px 16px; border: 1px solid var(--line); border-radius: 6px; }
.card h2, aside h2 { margin: 0 0 .3em; padding: 0; border: 0; font-size: 1.1em; }
.card h3, aside h3 { margin: .6em 0 .1em; font-size: .95em; }
.lead { border: 2px solid var(--blue); }
.headline { margin: 0; font-size: 2.2em; font-weight: 600; line-height: 1.15; }
.banner { margin: 0; padding: 10px 16px; border: 2px solid var(--red); border-radius: 6px; color: var(--red); font-weight: 600; }
.alert { margin: 0; padding: 8px 16px; background: #fff8e8; border-left: 5px solid #e69f00; }
.results .alert, aside .alert { margin-top: .7em; }
dl, dd { margin: 0; }
dl > div { display: flex; flex-wrap: wrap; justify-content: space-between; align-items: baseline; gap: 0 1em; padding: 3px 0;
  border-bottom: 1px solid var(--wash); break-inside: avoid; }
dt { flex: 1 1 0; min-width: 0; overflow-wrap: anywhere; }
dl > div > dd { flex: none; max-width: 55%; text-align: right; font-variant-numeric: tabular-nums; }
dl > div > dd.note { flex-basis: 100%; max-width: none; }
#answer > :not(.wide) dl { max-width: 560px; }
.margins dt:has(.verdict) { display: flex; gap: .5em; align-items: baseline; }
.chosen-values dd { font-weight: 700; }
.wide .values { columns: max(200px, var(--column)); column-gap: 2.5em; }
.verdict { flex: none; min-width: 4.8em; border: 1px solid; border-radius: 3px; font-size: .8em; text-align: center; color: var(--blue); }
.binding { color: var(--ink); background: #fdeec9; }
.violated { color: #fff; background: var(--red); border-color: var(--red); font-weight: 700; }
.ranking > div > dd { display: flex; flex-direction: row-reverse; gap: .6em; align-items: center; white-space: nowrap; }
.bar { width: 4em; }
.bar > span { display: block; height: .7em; background: var(--blue); }
.facts { display: grid; grid-template-columns: fit-content(40%) 1fr; gap: 2px 1.5em; }
.facts dt { color: var(--soft); overflow-wrap: normal; }

.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 440px), 1fr)); gap: 20px 36px; margin: 12px 0; }
figure { margin: 0; break-inside: avoid; }
figure svg { display: block; width: 100%; max-width: 560px; height: auto; }
figure svg * { pointer-events: none; }
figure svg [data-design] { pointer-events: all; }
.live [data-design] { cursor: pointer; }
.live svg [data-design]:hover, svg .chosen { stroke: #000; stroke-width: 3px; opacity: 1; }

.scrolls { overflow-x: auto; }
.tall { max-height: 26em; overflow-y: auto; border: 1px solid var(--line); }
table { width: 100%; border-collapse: collapse; font-size: .92em; }
th, td { padding: 3px 8px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
thead th { position: sticky; top: 0; background: var(--wash); }
tbody th { font-weight: normal; }
.figures td, .figures th + th, .designs th { text-align: right; font-variant-numeric: tabular-nums; }
.figures td, .figures tbody th { white-space: nowrap; }
.designs th small { display: block; }
.designs th button { padding: 0; border: 0; background: none; color: inherit; text-align: inherit; cursor: pointer; }
[aria-sort=ascending] button::before { content: "▲ "; }
[aria-sort=descending] button::before { content: "▼ "; }
.best { font-weight: 700; }
.live tr[data-design]:hover, tr.chosen { background: #e3f0fa; }

#what-if-panel { display: grid; grid-template-columns: 3fr 2fr; gap: 12px; align-items: start; }
#what-if-panel > * { min-width: 0; }
#what-if-panel summary { margin: .3em 0; font-weight: 600; }
#what-if-panel button { margin-top: .6em; }
.results { position: sticky; top: 8px; max-height: calc(100vh - 16px); overflow-y: auto; }
.knob { display: grid; grid-template-columns: minmax(0, 13em) minmax(0, 1fr) 8.5em 4.2em; gap: 2px 10px; align-items: center; padding: 2px 0; }
.knob input, .knob select { width: 100%; min-width: 0; margin: 0; accent-color: var(--blue); }
.knob select { grid-column: 2 / 4; }
#chosen-design { position: fixed; right: 16px; bottom: 16px; width: min(400px, 100vw - 32px); max-height: 60vh; overflow-y: auto;
  padding: 12px 16px; background: #fff; border: 2px solid var(--blue); border-radius: 6px; box-shadow: 0 4px 24px #0004; z-index: 1; }
#chosen-design header { display: flex; gap: 6px; align-items: baseline; margin-bottom: .3em; }
#chosen-design h2 { flex: 1; }
body:not(.live) .if-live, .if-printed { display: none; }

@media screen and (max-width: 760px) {
  body { padding: 14px 12px; }
  #what-if-panel { display: flex; flex-direction: column-reverse; align-items: stretch; }
  .results { top: 0; max-height: 36vh; background: #fff; z-index: 1; }
  .knob { grid-template-columns: minmax(0, 1fr) 8em 4.2em; }
  .knob label { grid-column: 1 / -1; }
  .knob select { grid-column: 1 / 3; }
  .prose thead { display: none; }
  .prose tr { display: flex; flex-wrap: wrap; gap: 0 .8em; padding: 4px 0; border-bottom: 1px solid var(--line); }
  .prose th, .prose td { padding: 0; border: 0; overflow-wrap: anywhere; }
  .prose th { font-weight: 600; }
  .prose td:nth-child(n + 3) { color: var(--soft); }
  .prose td:last-child { flex-basis: 100%; }
}

@page { margin: 14mm; }
@media print {
  body { padding: 0; max-width: none; font-size: 9.5pt; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  small, .note { font-size: 8.5pt; }
  nav, footer, #what-if, #chosen-design, .if-live, .designs tbody tr:nth-child(n + 41):not(.best) { display: none; }
  .if-printed { display: inline; }
  .charts { grid-template-columns: 1fr 1fr; gap: 12px 20px; }
  .scrolls { max-height: none; overflow: visible; border: 0; }
  thead th { position: static; }
  .designs th button { display: contents; }
  [aria-sort] button::before { display: none; }
  .figures { font-size: 8pt; }
  .figures tbody th { white-space: normal; overflow-wrap: anywhere; }
  th, td { padding: 1px 4px; }
  .designs:has(th:nth-child(8)) { table-layout: fixed; font-size: 7pt; }
  .designs:has(th:nth-child(8)) :is(th, td, small) { padding: 1px 2px; font-size: inherit; white-space: normal; overflow-wrap: anywhere; }
  .card, tr { break-inside: avoid; }
  h2, h3, h4, h2 + .note { break-after: avoid; }
}
`;
