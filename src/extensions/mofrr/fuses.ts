import { IdPool, type NeighborView, type OwnedTable, type RowKey, type RpfView } from '../api';
import type { Api } from './settings';

/** An id that many rows name. Listing it as failed moves them all to their secondary. */
export interface Fuse {
  readonly id: number;
  readonly neighbor: NeighborView;
  readonly root: RpfView | undefined;
  /** The route's metric when the fuse was last used. */
  metric: number;
  users: number;
  blown: boolean;
}

const keyOf = (id: number): RowKey => ({ match: { id } });

/** The fuses of one table: one for each neighbour, or for each neighbour and root. */
export class Fuses {
  readonly ids: IdPool;
  private readonly table: OwnedTable;
  private readonly intact = new Map<RpfView | undefined, Map<NeighborView, Fuse>>();

  constructor(
    private readonly api: Api,
    name: string,
  ) {
    this.table = api.pipeline.table(name);
    this.ids = new IdPool(0, this.table.capacity);
    this.ids.claim(0);
  }

  /** The ids that an earlier controller listed as failed. */
  inherited(): Set<number> {
    return new Set(this.table.inherited.map(({ match }) => Number(match!.id)));
  }

  /** With no id left, the row is still rewritten after a failure, but on its own. */
  use(neighbor: NeighborView, root?: RpfView): Fuse | undefined {
    let fuse = this.intact.get(root)?.get(neighbor);
    if (!fuse) {
      const id = this.ids.take();
      if (id === undefined) return undefined;
      fuse = { id, neighbor, root, metric: 0, users: 0, blown: false };
      this.intact.set(root, (this.intact.get(root) ?? new Map()).set(neighbor, fuse));
    }
    fuse.users++;
    fuse.metric = root?.route?.metric ?? 0;
    return fuse;
  }

  release(fuse: Fuse | undefined): void {
    if (!fuse || --fuse.users > 0) return;
    if (!fuse.blown) this.unlist(fuse);
    // Rows in the switch name it until they have been rewritten.
    this.api.pipeline.whenWritten(() => {
      this.table.delete(keyOf(fuse.id));
      this.api.pipeline.whenWritten(() => this.ids.release(fuse.id));
    });
  }

  blow(
    root: RpfView | undefined,
    failed: (neighbor: NeighborView, metric: number) => boolean,
  ): void {
    for (const fuse of this.intact.get(root)?.values() ?? []) {
      if (!failed(fuse.neighbor, fuse.metric)) continue;
      fuse.blown = true;
      this.unlist(fuse);
      this.table.set({ ...keyOf(fuse.id), action: 'mofrr_fail' }, { urgent: true });
    }
  }

  private unlist({ root, neighbor }: Fuse): void {
    const fuses = this.intact.get(root)!;
    fuses.delete(neighbor);
    if (fuses.size === 0) this.intact.delete(root);
  }
}
