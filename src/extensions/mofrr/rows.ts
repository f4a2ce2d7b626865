import {
  type Family,
  type Flow,
  type InterfaceId,
  type Row,
  type RowKey,
  addressFromBigInt,
  familyOf,
} from '../api';

// The controller's side of p4/shared/mofrr.p4.

export const PUNT_MOFRR = 255;
export const FLOW_TABLES = [
  'mofrr_sources_v4',
  'mofrr_sources_v6',
  'mofrr_groups_v4',
  'mofrr_groups_v6',
] as const;
export const FAILED_NEIGHBORS = 'mofrr_failed_neighbors';
export const FAILED_ROUTES = 'mofrr_failed_routes';

/** Which sides are delivering. */
export const SEEN = { onlyA: 1, onlyB: 2, both: 3 } as const;
/** Reported in place of those: an RTP packet went by the silence rule. */
export const CROWDED = 4;

interface Sides {
  readonly a: InterfaceId;
  readonly b: InterfaceId;
}

/** Side A, unless one of the two ids is listed as failed. Id 0 never is. */
export interface Select extends Sides {
  readonly action: 'mofrr_select';
  readonly neighbor_id: number;
  readonly route_id: number;
}

/** The registers remember sides, so an interface keeps its side for as long as it is in the row. */
export interface Merge extends Sides {
  readonly action: 'mofrr_merge';
  readonly slot: number;
  /** In microseconds, like `tick`. */
  readonly after: number;
  readonly tick: number;
  readonly expected: number;
  readonly window: number;
  readonly window_mask: number;
  readonly epoch: number;
  /** Always 0. Earlier pipelines have the parameter. */
  readonly to_source_tree: number;
}

export type FlowRow = Select | Merge;

export const tableOf = ({ source, group }: Flow): string =>
  `mofrr_${source === undefined ? 'groups' : 'sources'}_v${familyOf(group)}`;

export const keyOf = ({ source, group }: Flow): RowKey => ({
  match: source === undefined ? { group } : { source, group },
});

export function encodeRow(flow: Flow, { action, ...params }: FlowRow): Row {
  return { ...keyOf(flow), action, params };
}

export function decodeRow(
  table: string,
  { match = {}, action, params = {} }: Row,
): [Flow, FlowRow] {
  const family = Number(table.at(-1)) as Family;
  const address = (value: unknown): string => addressFromBigInt(BigInt(value as bigint), family);
  const source = match.source === undefined ? undefined : address(match.source);
  const numbers = Object.entries(params).map(([name, value]) => [name, Number(value)]);
  return [
    { source, group: address(match.group) },
    { ...Object.fromEntries(numbers), action } as FlowRow,
  ];
}

export const sameRow = (one: FlowRow, other: FlowRow | undefined): boolean =>
  Object.entries(one).every(([name, value]) => other?.[name as keyof FlowRow] === value);

export const decodeReport = (argument: number): { slot: number; seen: number } => ({
  slot: argument & 0xffff,
  seen: argument >>> 16,
});
