import { html } from './dom';
import type { Happening } from './model';

const SHOWN = 150;

/** The class that colours an event, here and in the plot. */
export function toneOf({ type }: Happening): string {
  if (/switchover|assert/.test(type)) return 'switchover';
  if (/^cut$|down$|-off$|^stop-|lost$|refused$|unreachable$|failed$/.test(type)) return 'bad';
  return /^(restore|join|send|power-on|start-controller)$/.test(type) ? 'good' : 'plain';
}

/** The latest events, newest first. */
export class EventList {
  readonly element = html('ol', { class: 'events', tabindex: 0, 'aria-label': 'Events' });
  private shown = '';

  constructor(private readonly time: (t: number) => string) {}

  show(events: readonly Happening[]): void {
    const latest = events.slice(-SHOWN).reverse();
    const key = JSON.stringify(latest);
    if (key === this.shown) return;
    this.shown = key;
    const item = (event: Happening): HTMLElement => {
      const { t, router, message } = event;
      const who = router && !message.startsWith(`${router} `) ? [html('b', {}, router), ' '] : [];
      const when = html('time', {}, this.time(t));
      return html('li', { class: toneOf(event) }, when, html('span', {}, ...who, message));
    };
    this.element.replaceChildren(...latest.map(item));
  }
}
