import type { Address } from '../core/address';
import type { Timer } from '../core/clock';
import { type InterfaceId, NO_INTERFACE, REGISTER_INTERFACE } from '../core/interface';
import type { Json } from '../extensions/api';
import type { Tree } from '../protocols/pim/state/tree';
import type { Router } from '../router/router';

export type Row = Readonly<Record<string, Json>>;

/** A key that ends in `Ms` holds a duration. */
export interface Column {
  readonly key: string;
  readonly title: string;
}

export interface Selection {
  readonly group?: Address | undefined;
  readonly source?: Address | undefined;
  readonly interface?: string | undefined;
}

/** One table of `p4pim show`, as data. A row may hold more than the columns show. */
export interface View {
  readonly name: string;
  readonly description: string;
  readonly columns: readonly Column[];
  /** The filters that it takes. By default those that name a column. */
  readonly filters?: readonly (keyof Selection)[];
  /** May use `selection` to save work. The rows are filtered afterwards. */
  rows(router: Router, selection: Selection): Iterable<Row> | AsyncIterable<Row>;
}

/** The `source` of (*,G) state. */
export const ANY = '*';

export const columns = (titles: Readonly<Record<string, string>>): Column[] =>
  Object.entries(titles).map(([key, title]) => ({ key, title }));

export const wholeMs = (ms: number | undefined): number | null =>
  ms === undefined || !Number.isFinite(ms) ? null : Math.round(ms);

/** Null for a timer that is stopped or never expires. */
export const remaining = (timer: Timer | undefined): number | null =>
  timer?.running ? wholeMs(timer.remaining) : null;

export function interfaceName(router: Router, id: InterfaceId): string | null {
  if (id === NO_INTERFACE) return null;
  return id === REGISTER_INTERFACE ? '(register)' : (router.rib.links.byId(id)?.name ?? `#${id}`);
}

export const treesOf = ({ pim }: Router, { group }: Selection): Iterable<Tree> =>
  group === undefined ? pim.tib.trees() : (pim.tib.groups.get(group)?.trees() ?? []);

export const flowOf = ({ source, group }: Pick<Tree, 'source' | 'group'>): Row => ({
  source: source ?? ANY,
  group,
});

/** A state's name as JSON gives it: `prunePending` becomes `prune-pending`. */
export const kebab = (name: string): string =>
  name.replace(/[A-Z]/g, (upper) => `-${upper.toLowerCase()}`);
