import type { Family, InterfaceId, InterfaceView, NeighborView, Timer } from '../api';
import type { Api, RpPruneSettings } from './settings';

/** After a start, long enough for every neighbour and host to have said what it wants. */
const SETTLING_MS = 10_000;

/** What is known of each link: whether we have heard everyone on it, and who has the extension. */
export class Links {
  private readonly all = new Map<string, { link: InterfaceView; settling: Timer }>();
  private readonly capable = new WeakSet<NeighborView>();

  constructor(
    private readonly api: Api,
    private readonly settings: RpPruneSettings,
    private readonly onSettled: () => void,
  ) {}

  add(link: InterfaceView): void {
    const settling = this.api.clock.after(SETTLING_MS, this.onSettled);
    this.all.set(`${link.id} ${link.family}`, { link, settling });
  }

  remove({ id, family }: InterfaceView): void {
    this.all.get(`${id} ${family}`)?.settling.stop();
    this.all.delete(`${id} ${family}`);
  }

  get(id: InterfaceId, family: Family): InterfaceView | undefined {
    return this.all.get(`${id} ${family}`)?.link;
  }

  isSettled({ id, family }: InterfaceView): boolean {
    return this.all.get(`${id} ${family}`)?.settling.running === false;
  }

  /** Reads the neighbour's last Hello. Says whether its support has changed. */
  hear(neighbor: NeighborView): boolean {
    if (!neighbor.option(this.settings.helloOption)) return this.capable.delete(neighbor);
    const known = this.capable.has(neighbor);
    this.capable.add(neighbor);
    return !known;
  }

  supporters(link: InterfaceView): NeighborView[] {
    return [...link.neighbors.values()].filter((neighbor) => this.capable.has(neighbor));
  }
}
