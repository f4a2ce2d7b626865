import { banner, button, card, html, seconds, setText } from './dom';
import { EventList } from './events';
import { at } from './history';
import { NetworkMap, legend } from './map';
import type { History, Receiver, Scene } from './model';
import { type Span, plot } from './plot';

/** How much of a live run is plotted at once. */
const WINDOW_MS = 60_000;
/** The plot starts this long before the group's first traffic. */
const LEAD_MS = 500;

/** A lab at one moment: its latest, or the one that the slider picks. */
export class LabView {
  readonly status = html('span', { class: 'status', role: 'status' });
  readonly actions = html('span', { class: 'actions' });
  private readonly groups = html('select', { id: 'group' });
  private readonly slider = html('input', { type: 'range', step: 10, 'aria-label': 'Time' });
  private readonly clock = html('span', { class: 'clock' });
  private readonly latest = button('Latest', () => this.seek(undefined));
  private readonly plots = html('div', { class: 'plots' });
  private readonly note = html('p', { class: 'note' });
  private readonly events = new EventList(seconds);
  private readonly map: NetworkMap;
  private history: History | undefined;
  private pickedMs: number | undefined;

  /** A saved run has no `toggle`. */
  constructor(
    private readonly scene: Scene,
    private readonly toggle?: (link: string) => void,
  ) {
    const { groups, slider, plots } = this;
    this.map = new NetworkMap(scene, toggle);
    groups.append(...scene.groups.map((group) => html('option', {}, group)));
    groups.addEventListener('change', () => this.draw());
    slider.addEventListener('input', () => this.seek(slider.valueAsNumber));
    document.title = `${scene.title} · p4pim`;
    const hint = html('span', { class: 'note' }, toggle ? 'Click a link to cut or restore it' : '');
    const choice = html('span', {}, html('label', { for: 'group' }, 'Group'), groups);
    choice.hidden = scene.groups.length === 0;
    document.body.replaceChildren(
      banner(scene.title, this.status, this.actions),
      html(
        'main',
        {},
        html(
          'section',
          { class: 'card wide' },
          html('div', { class: 'bar' }, choice, legend(), hint),
          this.map.element,
          html('div', { class: 'bar time' }, this.clock, slider, this.latest),
        ),
        card('receivers', 'Packets a second at each receiver', plots, this.note),
        card('log', 'Events', this.events.element),
      ),
    );
  }

  show(history: History): void {
    this.history = history;
    this.draw();
  }

  /** Undefined follows the run. */
  seek(ms: number | undefined): void {
    this.pickedMs = ms;
    this.draw();
  }

  private draw(): void {
    const { history, slider, pickedMs } = this;
    if (!history) return;
    const { fromMs, nowMs } = history;
    const cursor = Math.max(fromMs, pickedMs ?? nowMs);
    Object.assign(slider, { min: fromMs, max: nowMs, value: cursor });
    slider.setAttribute('aria-valuetext', seconds(cursor));
    setText(this.clock, seconds(cursor));
    this.latest.disabled = pickedMs === undefined;

    const index = this.groups.selectedIndex;
    const chosen = this.scene.groups[index];
    this.map.show(at(history.trees[index] ?? [], cursor), at(history.faults, cursor));
    const events = history.events.filter(({ group = chosen }) => group === chosen);
    this.events.show(events.filter(({ t }) => t <= cursor));
    const receivers = history.receivers.filter(({ group }) => group === chosen);
    this.plots.replaceChildren(...plot(receivers, events, this.span(history, receivers, cursor)));
    setText(this.note, history.partial ? 'Only the first groups and receivers are recorded.' : '');
  }

  private span({ fromMs, nowMs }: History, receivers: Receiver[], cursor: number): Span {
    const starts = receivers.flatMap(({ rates }) => rates.find(({ pps }) => pps > 0)?.t ?? []);
    const began = starts.length > 0 ? Math.min(...starts) - LEAD_MS : 0;
    const window = this.toggle ? WINDOW_MS : Infinity;
    const from = Math.max(fromMs, Math.min(cursor, Math.max(began, nowMs - window)));
    return { from, to: Math.max(from + 10, Math.min(nowMs, from + window)), cursor };
  }
}
