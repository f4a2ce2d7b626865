/** The sizes of the map's text are those that layout/ leaves room for. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f1f4f9; --card: #fff; --edge: #dde3ec; --wire: #c3ccd9; --ink: #16202f; --soft: #5b687c;
  --router: #1d2b42; --on-router: #fff; --source: #0b72e0; --shared: #f0a81c; --secondary: #9333d6;
  --bad: #d92d3a; --good: #12855a;
  --mono: ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0b111b; --card: #131c2b; --edge: #253248; --wire: #3a4a63; --ink: #e6ecf5;
    --soft: #93a2b8; --router: #2c3f5e; --source: #4aa8ff; --shared: #e5a52a; --secondary: #c98bff;
    --bad: #ff6673; --good: #3ecf92;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; background: var(--page); color: var(--ink); font: 14px/1.4 Inter, system-ui, sans-serif; }
header { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 14px; padding: 14px 20px; }
h1 { margin: 0; font-size: 18px; font-weight: 600; overflow-wrap: anywhere; }
h2 { margin: 0 0 10px; font-size: 13px; font-weight: 600; color: var(--soft); }
.brand { padding: 3px 9px; border-radius: 7px; background: var(--router); color: var(--on-router); font: 700 15px var(--mono); }
.status { color: var(--soft); font-size: 13px; }
.status[data-state]::before { content: '● '; }
.status[data-state=good] { color: var(--good); }
.status[data-state=bad] { color: var(--bad); }
.actions { display: flex; gap: 8px; margin-left: auto; }
button, select, .actions a, form input {
  padding: 5px 11px; border: 1px solid var(--edge); border-radius: 7px; background: var(--card);
  color: inherit; font: inherit; text-decoration: none;
}
button:enabled { cursor: pointer; }
button:enabled:hover, .actions a:hover { border-color: var(--source); }
button:disabled { opacity: .5; }
select, form input { margin: 0 8px; font-family: var(--mono); }
main { display: grid; grid-template-columns: minmax(0, 3fr) minmax(0, 2fr); gap: 14px; padding: 0 20px 20px; }
@media (max-width: 900px) { main { grid-template-columns: minmax(0, 1fr); } }
.card { padding: 14px 16px; border: 1px solid var(--edge); border-radius: 12px; background: var(--card); }
.wide { grid-column: 1 / -1; }
.bar { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 16px; }
.note { margin: 0; color: var(--soft); font-size: 12px; }
.bar .note { margin-left: auto; }
.time input { flex: 1; accent-color: var(--source); }
.clock { min-width: 9ch; font: 600 14px var(--mono); }
.legend { display: flex; flex-wrap: wrap; gap: 4px 16px; margin: 0; padding: 0; font-size: 12px; }
.legend li { display: flex; align-items: center; gap: 5px; }

.map { overflow-x: auto; }
.map svg { display: block; width: 100%; margin: auto; }
.map text { font-family: var(--mono); text-anchor: middle; }
.node rect { fill: var(--card); stroke: var(--wire); stroke-width: 1.5; }
.node text { fill: var(--ink); }
.node .name { font-size: 14px; font-weight: 700; }
.node .role { font-size: 10px; opacity: .75; }
.router rect { fill: var(--router); stroke: none; }
.router text { fill: var(--on-router); }
.node[data-role=source] rect, .node[data-role=receiver] rect { stroke: var(--ink); }
.node[data-role=RP] rect { stroke: var(--shared); stroke-width: 4; }
.node[data-role=off] rect, .node[data-role=stopped] rect { stroke: var(--bad); stroke-width: 3; stroke-dasharray: 5 3; }
.wire { outline: none; }
.wire path, .branches path, .sample { fill: none; }
.wire .line { stroke: var(--wire); stroke-width: 1.5; }
.wire .reach { stroke: transparent; stroke-width: 16; }
.clickable { cursor: pointer; }
.wire.clickable:hover .reach { stroke: var(--edge); }
.wire:focus-visible .reach { stroke: var(--good); stroke-opacity: .45; }
.wire[data-state=cut] .line, .wire[data-state=down] .line, .broken { stroke: var(--bad); stroke-width: 3; stroke-dasharray: .1 6; stroke-linecap: round; }
.tag rect { fill: var(--card); stroke: var(--edge); }
.tag.clickable:hover rect { stroke: var(--ink); }
.tag circle { fill: var(--card); stroke: var(--soft); stroke-width: 2.5; }
.tag text { fill: var(--soft); font-size: 11px; }
.tag .mark { display: none; fill: var(--bad); stroke: var(--card); stroke-width: 1.6; }
.tag[data-state=cut], .tag[data-state=down] {
  & .mark { display: inline; }
  & rect { stroke: var(--bad); }
  & text { fill: var(--bad); }
}
.branches { pointer-events: none; }
.shared { stroke: var(--shared); stroke-width: 10; stroke-opacity: .65; }
.source { stroke: var(--source); stroke-width: 3; }
.secondary { stroke: var(--secondary); stroke-width: 3; stroke-dasharray: 9 6; }
.idle { opacity: .35; }
.branches .shared { marker-end: url(#to-shared); }
.branches .source { marker-end: url(#to-source); }
.branches .secondary { marker-end: url(#to-secondary); }
#to-shared { fill: var(--shared); }
#to-source { fill: var(--source); }
#to-secondary { fill: var(--card); stroke: var(--secondary); stroke-width: 1.6; }

.plain { --tone: var(--wire); }
.bad { --tone: var(--bad); }
.good { --tone: var(--good); }
.switchover { --tone: var(--secondary); }
.row { display: grid; grid-template-columns: 190px minmax(0, 1fr); align-items: center; gap: 8px; margin: 0 14px 8px 0; }
.label { color: var(--soft); font-size: 12px; }
.label b { display: block; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; color: var(--ink); font: 700 13px var(--mono); }
.label em { color: var(--bad); font-style: normal; font-weight: 600; }
.row svg { width: 100%; height: 46px; overflow: visible; }
.row path { fill: none; vector-effect: non-scaling-stroke; }
.row .area { fill: var(--source); opacity: .14; }
.rate { stroke: var(--source); stroke-width: 1.5; }
.gap { fill: var(--bad); opacity: .3; }
.guide { stroke: var(--tone); stroke-dasharray: 3 3; }
.tick { stroke: var(--tone); stroke-width: 3; }
.cursor { stroke: var(--ink); }
.ticks svg, .axis svg { height: 16px; }
.ticks, .axis { margin-bottom: 0; }
.axis text { fill: var(--soft); font-size: 11px; text-anchor: middle; }

.log { display: flex; flex-direction: column; }
.events { flex: 1 1 0; min-height: 200px; margin: 0; padding: 0; overflow-y: auto; font-size: 12px; }
.events li { display: flex; gap: 10px; margin-bottom: 3px; padding: 1px 8px; border-left: 3px solid var(--tone); overflow-wrap: anywhere; }
.events time { flex: none; min-width: 8ch; color: var(--soft); font-family: var(--mono); text-align: right; }
.rows { max-height: 55vh; margin-top: 8px; overflow: auto; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 6px 16px 6px 0; border-bottom: 1px solid var(--edge); text-align: left; }
th { color: var(--soft); font-size: 12px; font-weight: 600; }
td { font: 13px var(--mono); }
.flows :is(th, td):nth-child(n + 6) { text-align: right; }
`;
