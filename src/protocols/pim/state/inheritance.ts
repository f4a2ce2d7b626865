import type { Address, Family } from '../../../core/address';
import { type InterfaceId, NO_INTERFACE, REGISTER_INTERFACE } from '../../../core/interface';
import type { Flow, ForwardingEntry } from '../../../forwarding/entry';
import type { HelloOption } from '../../../wire/pim/messages';
import { rpaOf } from '../modes/bidirectional/forwarding';
import { restartKeepalive } from './keepalive';
import type { PimInterface } from '../neighbors/interface';
import { wouldSetSptBit } from './macros';
import type { Neighbor } from '../neighbors/neighbor';
import type { Pim } from '../pim';
import type { SourceGroup, Tree } from './tree';

/** What an earlier controller left in the switch, which goes on forwarding by it. */
export interface Hold {
  readonly entries: readonly ForwardingEntry[];
  readonly durationMs: number;
  /** Only `rest` of the flow's entry is still to be kept. */
  narrow(flow: Flow, rest: ForwardingEntry | undefined): void;
  /** The BIDIR entries that lead to `upstream` are to serve `id` no longer. */
  yieldDf?(family: Family, id: InterfaceId, upstream: InterfaceId): void;
}

/** A private Hello option with no value: the Generation ID is new, but forwarding never stopped. */
const FORWARDING_KEPT: HelloOption = { type: 65116, value: new Uint8Array() };
/** Another, in a controller's last Hello: its switch forwards on, but nobody will answer. */
export const CONTROLLER_LEAVING: HelloOption = { type: 65117, value: new Uint8Array() };
/** Triggered_Hello_Delay, and a little for the Hello to arrive. */
const HELLO_WAIT_MS = 6000;

export const keptForwarding = ({ hello }: Neighbor): boolean =>
  hello.options.some(({ type }) => type === FORWARDING_KEPT.type);

const keyOf = ({ source, group }: Flow): string => `${source ?? '*'} ${group}`;

/** A BIDIR entry that goes by today's way to the RPA. */
function rehomed(kept: ForwardingEntry, iif: InterfaceId): ForwardingEntry {
  if (iif === NO_INTERFACE || iif === kept.iif) return kept;
  const oifs = kept.oifs.without(kept.iif).with(iif);
  return { ...kept, iif, oifs, alsoAccept: kept.alsoAccept?.without(iif) };
}

/**
 * What a new controller learns from the entries in its switch. Neighbours and hosts repeat their
 * joins, but nobody repeats which path a flow took or that a source is active.
 */
export class Recovery {
  /** Whether a neighbour that is up may not have answered our first Hello yet. */
  awaitsHellos = false;
  private hold: Hold | undefined;
  /** The part of each inherited entry that has not been relearnt. */
  private kept = new Map<string, ForwardingEntry>();
  private readonly onSourceTree = new Set<SourceGroup>();

  constructor(private readonly pim: Pim) {}

  get running(): boolean {
    return this.hold !== undefined;
  }

  get helloOptions(): HelloOption[] {
    return this.running ? [FORWARDING_KEPT] : [];
  }

  adopt({ entries, durationMs, ...rest }: Hold): void {
    const { env, tib } = this.pim;
    this.end();
    const hold = (this.hold = { entries: [], durationMs, ...rest });
    this.awaitsHellos = true;
    for (const entry of entries) this.kept.set(keyOf(entry), entry);
    for (const entry of entries) if (entry.source) this.adoptSource(entry, entry.source);
    // After an outage of the switch's connection, much of it is known already.
    tib.touchAll();
    env.clock.after(HELLO_WAIT_MS, () => this.hold === hold && this.stopAwaitingHellos());
    env.clock.after(durationMs, () => this.hold === hold && this.end());
  }

  /** Another router is the DF on `link` for an RPA that we have not relearnt. */
  dfHeard(rpa: Address, link: PimInterface): void {
    if (!this.hold) return;
    for (const { interface: upstream } of this.pim.rpf.resolve(rpa).paths)
      if (upstream !== link) this.hold.yieldDf?.(link.family, link.id, upstream.id);
  }

  /** Where the flow came in before the restart. */
  iif(flow: Flow): InterfaceId | undefined {
    return this.keptOf(flow)?.iif;
  }

  /** Whether the switch still sends this tree's traffic to `id`, on the old controller's word. */
  forwards(tree: Tree, id: InterfaceId): boolean {
    const kept = this.keptOf(tree);
    return kept?.iif === tree.rpfInterface && kept.oifs.has(id);
  }

  /** Whether outputs are held for traffic from `iif`. Until they are not, it must not be pruned. */
  needs(tree: Tree, iif: InterfaceId = tree.rpfInterface): boolean {
    const kept = this.keptOf(tree) ?? (tree.shared && this.keptOf(tree.shared));
    return kept?.iif === iif && !kept.oifs.isEmpty;
  }

  wasOnSourceTree(sg: SourceGroup): boolean {
    const iif = this.iif(sg);
    if (iif === undefined) return false;
    if (this.onSourceTree.has(sg)) return !sg.path || iif === sg.rpfInterface;
    return iif === sg.rpfInterface && wouldSetSptBit(sg);
  }

  /**
   * Called once a tree is derived. An output that it has again, or has lost to another router, is no
   * longer held: from here on it follows the protocol, and goes when its receivers do.
   */
  review(tree: Tree): void {
    const before = this.keptOf(tree);
    if (!before) return;
    const kept = tree.bidir ? rehomed(before, tree.rpfInterface) : before;
    const entry = tree.entry?.iif === NO_INTERFACE && !tree.bidir ? undefined : tree.entry;
    const yielded = tree.bidir ? rpaOf(tree)?.yielded : undefined;
    const ours = (id: InterfaceId): boolean =>
      tree.assertState(id) !== 'loser' && (!yielded?.has(id) || id === tree.rpfInterface);
    const oifs = kept.oifs.filter((id) => !entry?.oifs.has(id) && ours(id));
    const alsoAccept = kept.alsoAccept?.filter(ours);
    const register = (tree as SourceGroup).register ? undefined : kept.register;
    const accepted = !entry?.alsoAccept || (alsoAccept?.minus(entry.alsoAccept).isEmpty ?? true);
    if (oifs.isEmpty && !register && accepted) {
      this.kept.delete(keyOf(tree));
      this.onSourceTree.delete(tree as SourceGroup);
      this.hold!.narrow(kept, undefined);
      this.pim.tib.touch(tree);
    } else if (
      kept !== before ||
      !oifs.equals(kept.oifs) ||
      register !== kept.register ||
      alsoAccept?.size !== kept.alsoAccept?.size
    ) {
      const rest = { ...kept, oifs, register, alsoAccept };
      this.kept.set(keyOf(tree), rest);
      this.hold!.narrow(kept, rest);
    }
  }

  private keptOf(flow: Flow): ForwardingEntry | undefined {
    return this.kept.size === 0 ? undefined : this.kept.get(keyOf(flow));
  }

  /** The entry hides its source's packets from us, so the state that they would make is made now. */
  private adoptSource({ group, iif, oifs, register }: ForwardingEntry, source: Address): void {
    const { pim } = this;
    const sends = !oifs.isEmpty || register !== undefined;
    const sg = sends && pim.isSsm(group) ? undefined : pim.tib.source(group, source);
    if (!sg) return;
    pim.flows.seen(sg);
    // Where both trees come in by one interface, the flow's next packet restores the rest.
    const shared = iif === REGISTER_INTERFACE || iif === this.iif({ source: undefined, group });
    if (!sends || (shared && !register)) return;
    this.onSourceTree.add(sg);
    restartKeepalive(sg);
  }

  private stopAwaitingHellos(): void {
    this.awaitsHellos = false;
    const { tib } = this.pim;
    tib.sweep((tree) => this.keptOf(tree) && tib.touch(tree));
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
    this.onSourceTree.clear();
    this.kept = new Map();
  }
}
