import { banner, card, count, duration, html, setText } from './dom';
import { EventList } from './events';
import type { Excerpt, RouterFlow, RouterSummary } from './model';
import { Refusal, call, failureText, poll } from './server';

const POLL_MS = 1000;

const keyOf = ({ source, group }: RouterFlow): string => `${source} ${group}`;

function table<Row>(
  { rows, more }: Excerpt<Row>,
  columns: Readonly<Record<string, (row: Row) => string>>,
): HTMLElement[] {
  if (rows.length === 0) return [html('p', { class: 'note' }, 'None.')];
  const line = (tag: 'th' | 'td', cells: string[]): HTMLElement =>
    html('tr', {}, ...cells.map((text) => html(tag, {}, text)));
  const body = rows.map((row) =>
    line(
      'td',
      Object.values(columns).map((cell) => cell(row)),
    ),
  );
  const note = more
    ? [html('p', { class: 'note' }, `Only the first ${rows.length} are shown.`)]
    : [];
  return [html('table', {}, line('th', Object.keys(columns)), ...body), ...note];
}

/** A counter's growth in a second. Unknown until it has been read twice, and once it is cleared. */
function ratesBetween(
  before: RouterSummary | undefined,
  now: RouterSummary,
): (flow: RouterFlow, counter: 'packets' | 'bytes', scale: number) => string {
  const earlier = new Map(before?.flows.rows.map((flow) => [keyOf(flow), flow]));
  const elapsed = (now.nowMs - (before?.nowMs ?? NaN)) / 1000;
  return (flow, counter, scale) => {
    const rate = ((flow[counter] ?? NaN) - (earlier.get(keyOf(flow))?.[counter] ?? NaN)) / elapsed;
    return Number.isFinite(rate) && rate >= 0 ? count(rate * scale) : '–';
  };
}

/** A form with one field, which gives its text to `use` on Enter. */
function field(label: string, type: string, use: (text: string) => void): HTMLFormElement {
  const input = html('input', { type, autocomplete: 'off', spellcheck: 'false' });
  const form = html('form', {}, html('label', {}, label, input), html('button', {}, 'Apply'));
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    use(input.value.trim());
  });
  return form;
}

export function showRouter(): void {
  // The token stays in this variable: it is never stored, and never put in a URL.
  let [token, group] = ['', ''];
  let last: RouterSummary | undefined;
  const title = html('span', {}, 'Router');
  const status = html('span', { class: 'status', role: 'status' });
  const [flows, neighbors] = [html('div', { class: 'rows' }), html('div', { class: 'rows' })];
  const events = new EventList((t) => new Date(t).toLocaleTimeString('en-GB'));
  const login = field('Token', 'password', (text) => (token = text.replace(/[^!-~]/g, '?')));
  login.hidden = true;
  const filter = field('Group', 'search', (text) => (group = text));
  document.body.replaceChildren(
    banner(title, status, html('span', { class: 'actions' }, login)),
    html(
      'main',
      {},
      card('wide flows', 'Flows', filter, flows),
      card('neighbors', 'Neighbours', neighbors),
      card('log', 'Events', events.element),
    ),
  );

  const refresh = async (): Promise<void> => {
    const query = new URLSearchParams(group ? { group } : {});
    const headers = new Headers(token ? { authorization: `Bearer ${token}` } : {});
    const summary = await call<RouterSummary>(`web/summary?${query}`, { headers });
    const rate = ratesBetween(last, summary);
    last = summary;
    login.hidden = true;
    document.title = `${summary.name} · p4pim`;
    setText(title, summary.name);
    setText(status, `${summary.role} · ${count(summary.channels)} channels`);
    status.dataset.state = summary.role === 'primary' ? 'good' : 'bad';
    flows.replaceChildren(
      ...table(summary.flows, {
        Source: (flow) => flow.source,
        Group: (flow) => flow.group,
        Tree: (flow) => flow.mode,
        Incoming: (flow) => flow.incoming ?? '–',
        Outgoing: (flow) => flow.outgoing.map((out) => out.interface).join(', ') || '–',
        'Packets/s': (flow) => rate(flow, 'packets', 1),
        'kbit/s': (flow) => rate(flow, 'bytes', 8 / 1000),
        Packets: (flow) => (flow.packets === null ? '–' : count(flow.packets)),
      }),
    );
    neighbors.replaceChildren(
      ...table(summary.neighbors, {
        Interface: (neighbor) => neighbor.interface,
        Neighbour: (neighbor) => neighbor.address,
        Uptime: (neighbor) => duration(neighbor.uptimeMs),
        DR: (neighbor) => (neighbor.isDr ? 'yes' : ''),
      }),
    );
    events.show(summary.events);
  };
  poll(POLL_MS, refresh, (error) => {
    if (error instanceof Refusal && error.status === 401) login.hidden = false;
    setText(status, failureText(error));
    status.dataset.state = 'bad';
  });
}
