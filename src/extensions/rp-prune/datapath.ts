import {
  type Address,
  type Family,
  type InterfaceId,
  type OwnedTable,
  type Prefix,
  type RowKey,
  familyOf,
  formatPrefix,
} from '../api';
import type { Api } from './settings';

export const PUNT_RP_PRUNE = 254;
export const TABLES = ['groups', 'ranges'].flatMap((kind) =>
  [4, 6].map((family) => `rp_prune_${kind}_v${family}`),
);

/** What becomes of packets that have no (*,G) entry. A resolve route drops and reports them. */
export type Treatment = 'pass' | { readonly upstream: InterfaceId; readonly muted: InterfaceId };

interface Written {
  readonly table: OwnedTable;
  readonly key: RowKey;
  readonly treatment: string;
}

/** The resolve routes in the switch. */
export class Datapath {
  private readonly tables: ReadonlyMap<string, OwnedTable>;
  private readonly written = new Map<string, Written>();
  private ranges: readonly Prefix[] = [];

  constructor(api: Api) {
    this.tables = new Map(TABLES.map((name) => [name, api.pipeline.table(name)]));
    // Nobody would graft what an earlier controller pruned.
    for (const table of this.tables.values())
      for (const row of [...table.inherited]) table.delete(row);
  }

  get groupCapacity(): number {
    return Math.min(this.table('groups', 4).capacity, this.table('groups', 6).capacity);
  }

  setGroup(group: Address, treatment: Treatment | undefined): void {
    this.write(group, this.table('groups', familyOf(group)), { match: { group } }, treatment);
  }

  setRanges(rows: ReadonlyMap<Prefix, Treatment>): void {
    const kept = new Set([...rows.keys()].map(formatPrefix));
    for (const old of this.ranges) if (!kept.has(formatPrefix(old))) this.setRange(old, undefined);
    for (const [groups, treatment] of rows) this.setRange(groups, treatment);
    this.ranges = [...rows.keys()];
  }

  clear(): void {
    for (const { table, key } of this.written.values()) table.delete(key);
    this.written.clear();
  }

  private setRange(groups: Prefix, treatment: Treatment | undefined): void {
    const key = { match: { group: { value: groups.address, prefixLength: groups.length } } };
    const table = this.table('ranges', familyOf(groups.address));
    this.write(`range ${formatPrefix(groups)}`, table, key, treatment);
  }

  private table(kind: 'groups' | 'ranges', family: Family): OwnedTable {
    return this.tables.get(`rp_prune_${kind}_v${family}`)!;
  }

  private write(name: string, table: OwnedTable, key: RowKey, wanted: Treatment | undefined): void {
    const treatment = wanted && JSON.stringify(wanted);
    if (treatment === this.written.get(name)?.treatment) return;
    if (!treatment) {
      this.written.delete(name);
      return table.delete(key);
    }
    this.written.set(name, { table, key, treatment });
    if (wanted === 'pass') table.set({ ...key, action: 'rp_prune_pass' });
    else table.set({ ...key, action: 'rp_prune_resolve', params: wanted });
  }
}
