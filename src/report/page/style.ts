/** The colours, and the look of the controls that the app shares. */
export const SHARED_STYLE: string = `
:root { --ink: #1b2430; --soft: #566170; --line: #d9dee5; --wash: #f4f6f9; --blue: #0b5f9c; --red: #a63d00; color-scheme: light; }
* { box-sizing: border-box; }
body { color: var(--ink); font: 15px/1.45 system-ui, "Segoe UI", Arial, "Liberation Sans", sans-serif; overflow-wrap: break-word; }
a { color: var(--blue); }
small, .note { color: var(--soft); font-size: .87rem; font-weight: normal; }
button, input, select, textarea { font: inherit; }
summary { cursor: pointer; }
.verdict { flex: none; min-width: 4.8em; border: 1px solid; border-radius: 3px; font-size: .8em; text-align: center; color: var(--blue); }
.binding { color: var(--ink); background: #fdeec9; }
.violated { color: #fff; background: var(--red); border-color: var(--red); font-weight: 700; }
.scrolls { overflow-x: auto; background: linear-gradient(to left, #fff 40%, #fff0) right / 40px 100% no-repeat local,
  linear-gradient(to left, #0004, #0000) right / 14px 100% no-repeat scroll; }
.sideways { text-align: right; }
.mistake { color: var(--red); font-size: .87rem; }
[aria-invalid=true] { border: 2px solid var(--red); }
button { padding: 3px 10px; border: 1px solid #aab4c0; border-radius: 5px; background: #fff; color: var(--ink); cursor: pointer; }
button:hover:enabled { border-color: var(--blue); background: #eef5fb; }
.comparison { width: auto; min-width: min(100%, 560px); border-collapse: collapse; font-size: .92em; }
.comparison :is(th, td) { padding: 4px 12px; border-bottom: 1px solid var(--line); text-align: right; vertical-align: top; font-variant-numeric: tabular-nums; }
.comparison td { white-space: nowrap; }
.comparison small { display: block; }
.comparison thead :is(th, td) { position: static; background: none; }
.comparison thead th { min-width: 11em; }
.comparison button { margin-top: 4px; padding: 2px 6px; font-size: .9em; font-weight: normal; }
.comparison tbody th { text-align: left; font-weight: normal; }
.comparison th[scope=row] { position: sticky; left: 0; max-width: 34vw; padding-left: 6px; background: #fff; overflow-wrap: break-word; }
.comparison th[scope=rowgroup] { padding-left: 6px; background: var(--wash); font-weight: 600; }
.comparison th span { position: sticky; left: 6px; }
.comparison .verdict { display: inline-block; padding: 0 .3em; }
.differs { font-weight: 600; }
@media screen and (max-width: 760px) {
  .comparison, .comparison small { font-size: .8rem; }
  .comparison :is(th, td) { padding-inline: 4px; white-space: normal; }
  .comparison thead th { min-width: 8.5em; }
  .comparison th[scope=row] { min-width: 7.5em; }
}
`;

export const STYLE: string = `${SHARED_STYLE}
body { margin: 0 auto; padding: 20px 24px 40px; max-width: 1180px; background: #fff; }
h1 { margin: 0; font-size: 1.65em; line-height: 1.2; }
h2 { margin: 1.6em 0 .4em; padding-bottom: .2em; font-size: 1.25em; border-bottom: 1px solid var(--line); }
h3 { margin: 1.3em 0 .3em; font-size: 1.05em; }
h4 { margin: 1em 0 0; }
p, ul { margin: .35em 0; }
ul { padding-left: 1.2em; }
pre { margin: 0; padding: 12px; background: var(--wash); font-size: .85em; white-space: pre-wrap; overflow-wrap: anywhere; }
.question { font-size: 1.15em; }
nav { display: flex; flex-wrap: wrap; align-items: baseline; gap: 4px 1.3em; margin-bottom: 1em; font-size: .9em; }
nav button { margin-left: auto; }
footer { margin-top: 2.5em; color: var(--soft); font-size: .85em; }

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
dl > div > dd { flex: none; margin-left: auto; max-width: 55%; text-align: right; font-variant-numeric: tabular-nums; }
dl > div > dd.note { flex-basis: 100%; max-width: none; }
#answer > :not(.wide) dl { max-width: 560px; }
.margins dt:has(.verdict) { flex-basis: 14em; display: flex; gap: .5em; align-items: baseline; }
.chosen-values dd { font-weight: 700; }
.wide .values { columns: max(200px, var(--column)); column-gap: 2.5em; }
.ranking > div > dd { display: flex; flex-direction: row-reverse; gap: .6em; align-items: center; white-space: nowrap; }
.bar { width: 4em; }
.bar > span { display: block; height: .7em; background: var(--blue); }
.facts { display: grid; grid-template-columns: fit-content(40%) 1fr; gap: 2px 1.5em; }
.facts dt { color: var(--soft); overflow-wrap: normal; }

.charts { display: grid; grid-auto-flow: dense; grid-template-columns: repeat(auto-fill, minmax(min(100%, 440px), 1fr)); gap: 20px 36px; margin: 12px 0; }
figure { margin: 0; break-inside: avoid; }
figure svg { display: block; width: 100%; max-width: 560px; height: auto; }
figure svg * { pointer-events: none; }
figure svg [data-design] { pointer-events: all; }
.live [data-design] { cursor: pointer; }
.live svg [data-design]:hover, svg .chosen { stroke: #000; stroke-width: 3px; opacity: 1; }

.designs tr { scroll-margin-top: 5em; }
tr:focus-visible { outline: 2px solid var(--blue); outline-offset: -2px; }
svg [data-design]:focus { outline: none; }
svg [data-design]:focus-visible { outline: 2px solid var(--ink); outline-offset: 3px; }
.scrolls:where(:has(> .designs)) { max-height: 26em; overflow-y: auto; border: 1px solid var(--line); }
table { width: 100%; border-collapse: collapse; font-size: .92em; }
th, td { padding: 3px 8px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
thead :is(th, td) { position: sticky; top: 0; background: var(--wash); }
tbody th { font-weight: normal; }
.figures td, .figures th:not(:first-child), .designs th { text-align: right; font-variant-numeric: tabular-nums; }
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
#what-if-panel details:has(.changed):not([open]) summary::after { content: " (changed)"; color: var(--red); }
[name=reset], .results [name=pin] { margin-top: .6em; }
.results { position: sticky; top: 8px; max-height: calc(100vh - 16px); overflow-y: auto; }
.parts[aria-busy] h3 { margin-bottom: calc(var(--parts-height, 0px) + .1em); color: var(--soft); }
.yield > :not(.note) { font-size: 1.2em; font-weight: 700; }
.field { display: grid; grid-template-columns: minmax(0, 12em) minmax(0, 1fr) 8.5em 3.8em 3.6em; gap: 0 8px; align-items: center;
  margin-left: -8px; padding: 2px 0 2px 5px; border-left: 3px solid transparent; }
.field .control { display: contents; }
.field input, .field select { width: 100%; min-width: 0; margin: 0; accent-color: var(--blue); }
.field [type=text] { grid-column: -4; }
.field select { grid-column: -4 / -2; }
.field button { grid-column: -2; padding: 1px 0; font-size: .87em; visibility: hidden; }
.field p { grid-column: 1 / -1; margin: 0; }
.field.part label { padding-left: 1.2em; color: var(--soft); }
.field.part + .field:not(.part) { margin-top: .6em; }
.field.changed { border-color: #e69f00; background: #fff8e8; }
.field.changed label { font-weight: 700; }
.field.changed button { visibility: visible; }
#chosen-design { grid-column: 1 / -1; max-width: 560px; margin-top: 8px; padding: 12px 16px; border: 2px solid var(--blue); border-radius: 6px; }
#chosen-design header { display: flex; flex-wrap: wrap; gap: 6px; align-items: baseline; margin-bottom: .3em; }
#chosen-design h2 { flex: 1 0 auto; }
body:not(.live) .if-live, .if-printed { display: none; }

@media screen and (max-width: 760px) {
  body { padding: 14px 12px; }
  #what-if-panel { display: flex; flex-direction: column-reverse; align-items: stretch; }
  .results { top: 0; height: 32vh; flex: none; background: #fff; box-shadow: 0 3px 6px #0003; z-index: 1; }
  .field { grid-template-columns: minmax(0, 1fr) 6.2em 3em 3.2em; gap: 0 6px; padding-block: 4px; }
  .field, #what-if-panel summary, [name=reset] { scroll-margin-top: calc(32vh + 8px); }
  #chosen-design h2 { flex-basis: 100%; }
  .field.part label { padding-left: .5em; font-size: .9em; }
  .field:has([type=range]) label { grid-column: 1 / -1; }
  .field input, .field select, .field button { min-height: 28px; }
  .field [type=text], .field select { font-size: 16px; }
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
  nav, footer, #what-if, #chosen-design, .if-live, .sideways, .designs tbody tr:nth-child(n + 41):not(.best) { display: none; }
  .if-printed { display: inline; }
  #compare:has(table) { display: block; }
  .comparison button { display: none; }
  .charts { grid-template-columns: 1fr 1fr; gap: 12px 20px; }
  .scrolls { max-height: none; overflow: visible; border: 0; background: none; }
  thead :is(th, td) { position: static; }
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
