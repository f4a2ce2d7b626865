import { count, duration, html, seconds, svg } from './dom';
import { toneOf } from './events';
import { at } from './history';
import type { Happening, Rate, Receiver } from './model';

/** The stretch of time that is plotted, and the moment that the page shows. */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly cursor: number;
}

const WIDTH = 1000;
const HEIGHT = 44;

const xOf = ({ from, to }: Span, t: number): number =>
  (WIDTH * (Math.min(to, Math.max(from, t)) - from)) / (to - from);

const upright = (x: number, name: string, ...children: Node[]): SVGElement =>
  svg('path', { d: `M${x},0V${HEIGHT}`, class: name }, ...children);

const lane = (span: Span, ...children: Node[]): SVGElement =>
  svg(
    'svg',
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: 'none' },
    ...children,
    upright(xOf(span, span.cursor), 'cursor'),
  );

const row = (name: string, label: (Node | string)[], content: Element): HTMLElement =>
  html('div', { class: `row ${name}` }, html('div', { class: 'label' }, ...label), content);

function stepsOf(rates: readonly Rate[], span: Span): string {
  const seen = rates.filter(
    ({ t }, i) => t <= span.to && (rates[i + 1]?.t ?? Infinity) > span.from,
  );
  const top = 1.2 * Math.max(1, ...seen.map(({ pps }) => pps));
  const steps = seen.map(({ t, pps }) => `H${xOf(span, t)}V${HEIGHT * (1 - pps / top)}`);
  return `M0,${HEIGHT}${steps.join('')}H${WIDTH}`;
}

function receiverRow({ host, rates, gaps }: Receiver, span: Span, marks: Happening[]): HTMLElement {
  const { pps = 0, duplicates = 0 } = at(rates, span.cursor) ?? {};
  const longest = Math.max(0, ...gaps.filter(({ t }) => t <= span.cursor).map(({ ms }) => ms));
  const facts = html(
    'span',
    { class: 'facts' },
    `${count(pps)} pps · `,
    longest > 0 ? html('em', {}, `gap ${duration(longest)}`) : 'no gap',
    duplicates > 0 ? ` · ${count(duplicates)} dup` : '',
  );
  const bands = gaps
    .filter(({ t, ms }) => t + ms >= span.from && t <= span.to)
    .map(({ t, ms, lost }) => {
      const x = xOf(span, t);
      const width = Math.max(4, xOf(span, t + ms) - x);
      const title = svg('title', {}, `${duration(ms)} from ${seconds(t)}, ${count(lost)} lost`);
      return svg('rect', { x, width, height: HEIGHT, class: 'gap' }, title);
    });
  const d = stepsOf(rates, span);
  const plot = lane(
    span,
    svg('path', { d: `${d}V${HEIGHT}Z`, class: 'area' }),
    svg('path', { d, class: 'rate' }),
    ...marks.map((mark) => upright(xOf(span, mark.t), `guide ${toneOf(mark)}`)),
    ...bands,
  );
  return row('receiver', [html('b', { title: host }, host), facts], plot);
}

function eventRow(events: readonly Happening[], span: Span): HTMLElement {
  // One tick for each place and colour, however many events fall there.
  const ticks = new Map(events.map((e) => [`${Math.round(xOf(span, e.t))} ${toneOf(e)}`, e]));
  const drawn = Array.from(ticks.values(), (event) => {
    const title = svg('title', {}, `${seconds(event.t)} ${event.message}`);
    return upright(xOf(span, event.t), `tick ${toneOf(event)}`, title);
  });
  return row('ticks', ['Events'], lane(span, ...drawn));
}

function axisRow(span: Span): HTMLElement {
  const rough = (span.to - span.from) / 8;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((factor) => unit * factor >= rough)!;
  const axis = svg('svg');
  for (let t = Math.ceil(span.from / step) * step; t <= span.to; t += step) {
    axis.append(svg('text', { x: `${xOf(span, t) / 10}%`, y: 13 }, `${t / 1000} s`));
  }
  return row('axis', [], axis);
}

/** Each receiver's rate and gaps, over the events of the same time. */
export function plot(receivers: Receiver[], events: Happening[], span: Span): HTMLElement[] {
  const seen = events.filter(({ t }) => t >= span.from && t <= span.to);
  const marks = seen.filter(({ link }) => link !== undefined).slice(-50);
  const rows = receivers.map((receiver) => receiverRow(receiver, span, marks));
  if (rows.length === 0) rows.push(html('p', { class: 'note' }, 'No host joins this group.'));
  return [...rows, eventRow(seen, span), axisRow(span)];
}
