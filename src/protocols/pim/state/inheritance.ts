import type { Address, Family } from '../../../core/address';
import { type InterfaceId, NO_INTERFACE, REGISTER_INTERFACE } from '../../../core/interface';
import type { Flow, ForwardingEntry } from '../../../forwarding/entry';
import type { PimInterface } from '../neighbors/interface';
import type { Pim } from '../pim';
import type { Inherited } from './inherited';
import { restartKeepalive } from './keepalive';
import type { Tree } from './tree';

/** What an earlier controller left in the switch, which goes on forwarding by it. */
export interface Hold {
  readonly entries: readonly ForwardingEntry[];
  readonly durationMs: number;
  /** Only `rest` of the flow's entry is still to be kept. */
  narrow(flow: Flow, rest: ForwardingEntry | undefined): void;
  /** The BIDIR entries that lead to `upstream`, or at the RP to none, are to serve `id` no longer. */
  yieldDf?(family: Family, id: InterfaceId, upstream: InterfaceId): void;
}

/** Triggered_Hello_Delay, and a little for the Hello to arrive. */
const HELLO_WAIT_MS = 6000;
const NOTHING: Inherited = { entry: undefined, onSourceTree: false };

const keyOf = ({ source, group }: Flow): string => `${source ?? '*'} ${group}`;

const isSame = (a: ForwardingEntry, b: ForwardingEntry): boolean =>
  a.iif === b.iif &&
  a.oifs.equals(b.oifs) &&
  a.register === b.register &&
  a.alsoAccept?.size === b.alsoAccept?.size;

/**
 * Runs a restart's hold, and keeps each tree's `inherited` input. Neighbours and hosts repeat their
 * joins, but only the switch's entries tell which path a flow took or that a source is active.
 */
export class Inheritance {
  /** Whether a neighbour that is up may not have answered our first Hello yet. */
  awaitsHellos = false;
  private hold: Hold | undefined;
  private kept = new Map<string, Inherited>();

  constructor(private readonly pim: Pim) {}

  get running(): boolean {
    return this.hold !== undefined;
  }

  of(flow: Flow): Inherited | undefined {
    return this.hold && (this.kept.get(keyOf(flow)) ?? NOTHING);
  }

  adopt({ entries, durationMs, ...rest }: Hold): void {
    const { env, tib } = this.pim;
    this.end();
    const hold = (this.hold = { entries: [], durationMs, ...rest });
    this.awaitsHellos = true;
    for (const entry of entries) this.kept.set(keyOf(entry), { entry, onSourceTree: false });
    for (const entry of entries) if (entry.source) this.adoptSource(entry, entry.source);
    // After an outage of the switch's connection, much of it is known already.
    tib.touchAll();
    env.clock.after(HELLO_WAIT_MS, () => this.hold === hold && this.stopAwaitingHellos());
    env.clock.after(durationMs, () => this.hold === hold && this.end());
  }

  /** Another router is the DF on `link` for an RPA that we have not relearnt. */
  dfHeard(rpa: Address, link: PimInterface): void {
    if (!this.hold) return;
    const { paths, local } = this.pim.rpf.resolve(rpa);
    if (local) this.hold.yieldDf?.(link.family, link.id, NO_INTERFACE);
    for (const { interface: upstream } of paths)
      if (upstream !== link) this.hold.yieldDf?.(link.family, link.id, upstream.id);
  }

  /**
   * Called once a tree is derived. An output that it has again, or has lost to another router, is no
   * longer held: from here on it follows the protocol, and goes when its receivers do.
   */
  review(tree: Tree): void {
    const before = this.of(tree);
    if (!before?.entry) return;
    const rest = tree.mode.stillKept(tree, before.entry);
    const accepted = tree.entry?.alsoAccept;
    const acceptsMore = accepted && rest.alsoAccept && !rest.alsoAccept.minus(accepted).isEmpty;
    if (rest.oifs.isEmpty && !rest.register && !acceptsMore) {
      this.kept.delete(keyOf(tree));
      this.hold!.narrow(rest, undefined);
      this.pim.tib.touch(tree);
    } else if (!isSame(rest, before.entry)) {
      this.kept.set(keyOf(tree), { ...before, entry: rest });
      this.hold!.narrow(rest, rest);
    }
  }

  end(): void {
    if (!this.hold) return;
    const { tib } = this.pim;
    const { kept } = this;
    tib.sweep((tree) => {
      if (tree.asserts.length > 0 || (kept.size > 0 && kept.has(keyOf(tree)))) tib.touch(tree);
    });
    this.hold = undefined;
    this.awaitsHellos = false;
    this.kept = new Map();
  }

  /** The entry hides its source's packets from us, so the state that they would make is made now. */
  private adoptSource(entry: ForwardingEntry, source: Address): void {
    const { pim } = this;
    const { group, iif, oifs, register } = entry;
    const sends = !oifs.isEmpty || register !== undefined;
    // With no shared tree, a flow that has outputs lives by its Joins alone.
    const sg = sends && !pim.modes.of(group).sharedTree ? undefined : pim.tib.source(group, source);
    if (!sg) return;
    pim.flows.seen(sg);
    // Where both trees come in by one interface, the flow's next packet restores the rest.
    const sharedIif = this.of({ source: undefined, group })?.entry?.iif;
    const shared = iif === REGISTER_INTERFACE || iif === sharedIif;
    if (!sends || (shared && !register)) return;
    this.kept.set(keyOf(entry), { entry, onSourceTree: true });
    restartKeepalive(sg);
  }

  private stopAwaitingHellos(): void {
    this.awaitsHellos = false;
    const { tib } = this.pim;
    tib.sweep((tree) => tree.inherited?.entry && tib.touch(tree));
  }
}
