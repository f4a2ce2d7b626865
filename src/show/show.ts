import { InputError } from '../core/errors';
import { didYouMean } from '../system/files/suggest';
import type { Router } from '../router/router';
import { ANY, type Column, type Row, type Selection, type View } from './view';
import { drops, extensions, traffic } from './views/counters';
import { entries } from './views/entries';
import { flows } from './views/flows';
import { mroute, switchState, tables } from './views/forwarding';
import { arp, groups, interfaces, neighbors, queriers } from './views/links';
import { bsr, df, routes, rp, rpf } from './views/routing';
import { asserts, joins, upstream } from './views/trees';

export const coreViews: readonly View[] = [
  ...[interfaces, neighbors, groups, queriers, joins, upstream, mroute, asserts],
  ...[rp, bsr, df, rpf, routes, arp],
  ...[flows, traffic, drops, switchState, tables, entries, extensions],
];

/** What fingers that know other routers will type. */
const ALIASES = new Map(
  Object.entries({
    interface: 'interfaces',
    neighbor: 'neighbors',
    neighbours: 'neighbors',
    igmp: 'groups',
    mld: 'groups',
    join: 'joins',
    mroutes: 'mroute',
    'rp-info': 'rp',
    asserts: 'assert',
    route: 'routes',
  }),
);

export const viewsOf = (router: Router): View[] => [...coreViews, ...router.extensions.views()];

const FILTERS = ['group', 'source', 'interface'] as const;

export const filtersOf = (view: Pick<View, 'filters' | 'columns'>): readonly (keyof Selection)[] =>
  view.filters ?? FILTERS.filter((name) => view.columns.some(({ key }) => key === name));

/** Refuses a filter that `what` would ignore, and an interface that the router lacks. */
export function checkSelection(
  { config }: Router,
  what: string,
  selection: Selection,
  allowed: readonly (keyof Selection)[],
): void {
  const unwanted = FILTERS.find((key) => selection[key] !== undefined && !allowed.includes(key));
  if (unwanted) throw new InputError(`${what} cannot be filtered by ${unwanted}`);
  const name = selection.interface;
  if (name !== undefined && !Object.hasOwn(config.interfaces, name)) {
    throw new InputError(
      `no interface "${name}"${didYouMean(name, Object.keys(config.interfaces))}`,
    );
  }
}

function mentions(row: Row, name: string): boolean {
  const outgoing = Array.isArray(row.outgoing) ? (row.outgoing as Row[]) : [];
  return row.incoming === name || [row, ...outgoing].some((part) => part?.interface === name);
}

/** An extension may leave out what does not apply, but JSON promises a `null`. */
function complete(row: Row, columns: readonly Column[]): Row {
  if (columns.every(({ key }) => row[key] !== undefined)) return row;
  return { ...row, ...Object.fromEntries(columns.map(({ key }) => [key, row[key] ?? null])) };
}

async function* selected(router: Router, view: View, selection: Selection): AsyncGenerator<Row> {
  const { group, source, interface: name } = selection;
  let spent = router.clock.timeSlice();
  for await (const row of view.rows(router, selection)) {
    if (spent()) {
      await router.clock.sleep(0);
      spent = router.clock.timeSlice();
    }
    // A view with no group in its rows has applied that filter itself.
    if (group !== undefined && (row.group ?? group) !== group) continue;
    if (source !== undefined && (row.source ?? ANY) !== source) continue;
    if (name === undefined || mentions(row, name)) yield complete(row, view.columns);
  }
}

export interface Table {
  readonly view: string;
  readonly columns: readonly Column[];
  /** In no particular order. Each is read from the live router as it is asked for. */
  readonly rows: AsyncIterable<Row>;
}

export function show(router: Router, name: string, selection: Selection = {}): Table {
  const views = viewsOf(router);
  const named = (wanted?: string): View | undefined => views.find((view) => view.name === wanted);
  const view = named(name) ?? named(ALIASES.get(name));
  if (!view) {
    const names = views.map((known) => known.name);
    throw new InputError(`there is no "${name}" to show${didYouMean(name, names)}`);
  }
  checkSelection(router, view.name, selection, filtersOf(view));
  return { view: view.name, columns: view.columns, rows: selected(router, view, selection) };
}
