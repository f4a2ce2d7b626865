import type { InterfaceId } from '../../core/interface';
import type { Upstream } from '../../protocols/pim/join-prune/upstream';
import { SourceGroup, type Tree } from '../../protocols/pim/state/tree';
import type { Router } from '../../router/router';
import { ANY, type Selection, interfaceName, kebab, treesOf } from '../view';
import { selectsFlow } from './narrow';
import type { StateRecord } from './records';

/** A change is found by comparing with a copy, so only this many flows are followed at once. */
export const MOST_FOLLOWED = 2000;
const NONE = 'none';

/** The state of one of a tree's machines. */
interface Fact {
  readonly machine: string;
  /** The interface of a machine that there is one of for each. */
  readonly on?: InterfaceId;
  readonly state: string;
  /** Those that `state` names. */
  readonly through?: readonly (InterfaceId | undefined)[];
}

function upstreamFact(machine: string, { neighbor, path }: Upstream): Fact {
  const link = neighbor?.interface ?? path?.interface;
  const state = `joined${neighbor ? ` to ${neighbor.address}` : ''}${link ? ` on ${link.name}` : ''}`;
  return { machine, state, through: [link?.id] };
}

function* sourceFacts(sg: SourceGroup): Generator<Fact> {
  const { rpt, register, standby } = sg;
  const through = [sg.rpfInterface];
  for (const on of rpt?.excludes ?? []) yield { machine: 'members-rpt', on, state: 'exclude' };
  for (const { link, state } of rpt?.downstream ?? [])
    yield { machine: 'downstream-rpt', on: link.id, state: kebab(state) };
  if (rpt?.upstream) {
    const state = kebab(rpt.upstream.state);
    yield { machine: 'upstream-rpt', state, through: [sg.shared?.rpfInterface] };
  }
  if (register) yield { machine: 'register', state: kebab(register.state), through };
  if (sg.mode.sharedTree && sg.sptBit) yield { machine: 'spt-bit', state: 'set', through };
  if (standby?.holding) yield { machine: 'standby', on: standby.link.id, state: 'holding' };
}

function* factsOf(router: Router, tree: Tree): Generator<Fact> {
  if (!tree.inUse) return;
  const { upstream, secondary, move, entry } = tree;
  for (const on of tree.members) yield { machine: 'members', on, state: 'include' };
  for (const { link, state } of tree.downstream)
    yield { machine: 'downstream', on: link.id, state: kebab(state) };
  for (const { link, state, winner } of tree.asserts)
    yield {
      machine: 'assert',
      on: link.id,
      state: winner ? `loser to ${winner.address}` : kebab(state),
    };
  if (upstream) yield upstreamFact('upstream', upstream);
  if (secondary) yield upstreamFact('secondary', secondary);
  if (move) yield upstreamFact('old-upstream', move.old);
  for (const on of tree.lingering?.outputs ?? [])
    yield { machine: 'lingering', on, state: 'forwarding' };
  if (tree instanceof SourceGroup) yield* sourceFacts(tree);
  if (!entry) return;
  const outputs = entry.oifs.ids.map((id) => interfaceName(router, id));
  if (entry.register) outputs.push('(register)');
  const state = `from ${interfaceName(router, entry.iif) ?? 'nowhere'} to ${outputs.join(',') || 'nowhere'}`;
  yield { machine: 'entry', state, through: [entry.iif, ...entry.oifs] };
}

/** Whether any of the tree's facts can concern the interface. It is much cheaper than they are. */
const touches = (tree: Tree, id: InterfaceId): boolean =>
  tree.members.has(id) ||
  tree.joins.has(id) ||
  tree.rpfInterface === id ||
  tree.entry?.iif === id ||
  !!tree.entry?.oifs.has(id) ||
  tree.secondaryNeighbor?.interface.id === id ||
  tree.assertOn(id) !== undefined ||
  !!tree.shared?.joins.has(id) ||
  !!tree.shared?.members.has(id) ||
  tree.shared?.rpfInterface === id;

const keyOf = ({ source = ANY, group }: Tree): string => `${source} ${group}`;

/** Finds what has changed in the selected trees, each time that one is derived. */
export class StateChanges {
  private readonly known = new Map<string, Map<string, Fact>>();
  /** Once a flow has been left out, one that is new to us need not be new to the router. */
  private overflowed = false;

  constructor(
    private readonly router: Router,
    private readonly selection: Selection,
  ) {
    const id = this.interfaceId();
    for (const tree of treesOf(router, selection)) {
      if (!tree.inUse || !selectsFlow(selection, tree) || (id !== undefined && !touches(tree, id)))
        continue;
      if (!this.changes(tree)) break;
    }
  }

  /** Undefined for a selected flow that there is no room to follow. */
  changes(tree: Tree): StateRecord[] | undefined {
    if (!selectsFlow(this.selection, tree)) return [];
    const [key, id] = [keyOf(tree), this.interfaceId()];
    const before = this.known.get(key);
    const wanted = id === undefined || touches(tree, id);
    if (!before && !wanted) return [];
    if (!before && this.known.size >= MOST_FOLLOWED) return void (this.overflowed = true);

    const after = new Map([...factsOf(this.router, tree)].map((f) => [`${f.machine} ${f.on}`, f]));
    if (after.size > 0 && wanted) this.known.set(key, after);
    else this.known.delete(key);
    const concerns = (fact: Fact | undefined): boolean =>
      id === undefined || fact?.on === id || !!fact?.through?.includes(id);
    // A tree that has only now come to the interface had state elsewhere that we have not seen.
    const isUnknown = (fact: Fact): boolean =>
      !before && (this.overflowed || (id !== undefined && fact.on === undefined));
    return [...new Map([...(before ?? []), ...after])].flatMap(([name, fact]) => {
      const [old, next] = [before?.get(name), after.get(name)];
      if (old?.state === next?.state || !(concerns(old) || concerns(next))) return [];
      return {
        kind: 'state',
        machine: fact.machine,
        source: tree.source ?? ANY,
        group: tree.group,
        interface: (fact.on !== undefined && interfaceName(this.router, fact.on)) || undefined,
        from: isUnknown(fact) ? null : (old?.state ?? NONE),
        to: next?.state ?? NONE,
      };
    });
  }

  /** A reload may remove the interface, or give it another id. */
  private interfaceId(): InterfaceId | undefined {
    const name = this.selection.interface;
    return name === undefined ? undefined : (this.router.rib.links.byName(name)?.id ?? -1);
  }
}
