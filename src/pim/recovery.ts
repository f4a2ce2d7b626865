import { type InterfaceId, REGISTER_INTERFACE } from '../core/interface';
import type { Flow, ForwardingEntry } from '../forwarding/entry';
import { restartKeepalive } from './keepalive';
import type { Pim } from './pim';
import type { SourceGroup } from './tree';

/** Long enough for every neighbour and host to have told us again what it wants. */
const RELEARNING_MS = 60_000;

const keyOf = ({ source, group }: Flow): string => `${source ?? '*'} ${group}`;

/**
 * What a new controller learns from the entries in its switch. Neighbours and hosts repeat their
 * joins, but nobody repeats which path a flow took or that a source is active.
 */
export class Recovery {
  private readonly iifs = new Map<string, InterfaceId>();
  private readonly onSourceTree = new Set<SourceGroup>();

  constructor(private readonly pim: Pim) {}

  adopt(inherited: Iterable<ForwardingEntry>): void {
    const { pim } = this;
    const entries = [...inherited];
    if (entries.length === 0) return;
    for (const entry of entries) this.iifs.set(keyOf(entry), entry.iif);
    for (const { source, group, iif, oifs, register } of entries) {
      if (source === undefined || pim.isSsm(group) || iif === REGISTER_INTERFACE) continue;
      if (oifs.isEmpty && !register) continue;
      // Where both trees come in by one interface, the flow's next packet restores the rest.
      if (iif === this.iif({ source: undefined, group })) continue;
      const sg = pim.tib.source(group, source);
      if (!sg) continue;
      this.onSourceTree.add(sg);
      restartKeepalive(sg);
    }
    pim.env.clock.after(RELEARNING_MS, () => this.end());
  }

  /** Where the flow came in before the restart. */
  iif(flow: Flow): InterfaceId | undefined {
    return this.iifs.size === 0 ? undefined : this.iifs.get(keyOf(flow));
  }

  wasOnSourceTree(sg: SourceGroup): boolean {
    return this.onSourceTree.has(sg) && (!sg.path || this.iif(sg) === sg.rpfInterface);
  }

  private end(): void {
    for (const sg of this.onSourceTree) this.pim.tib.touch(sg);
    this.onSourceTree.clear();
    this.iifs.clear();
  }
}
