import type { Address } from '../../core/address';
import type { Lab } from '..';
import { Host } from '../host/host';
import { type LinkSpec, primaryAddress } from '../topology';
import type { Neighbor } from '../../protocols/pim/neighbors/neighbor';
import type { Tree } from '../../protocols/pim/state/tree';
import type { Branch, TreeKind, Trees } from '../../web/browser/model';

/** Whether a member has just sent the group's packets on a link. */
export type Activity = (link: string, from: string) => boolean;

type Hop = Omit<Branch, 'busy'>;

function isJoined(lab: Lab, name: string, group: Address): boolean {
  const host = lab.plan.topology.hosts.has(name) && lab.host(name);
  return host instanceof Host && host.wishes.get(group)?.at(-1)?.until === Infinity;
}

/** The hops by which one router takes a tree in, and hands it to its hosts. */
function* hopsOf(lab: Lab, router: string, tree: Tree): Generator<Hop> {
  const { links } = lab.plan.topology;
  const { source, family, path, entry } = tree;
  const own: TreeKind = source === undefined ? 'shared' : 'source';
  const arriving = (kind: TreeKind, link: LinkSpec, address: Address): Hop[] =>
    link.members
      .filter((each) => [primaryAddress(each, family), each.addresses[family]].includes(address))
      .map(({ member }) => ({ kind, link: link.name, from: member, to: router }));
  const joinedTo = (kind: TreeKind, neighbor: Neighbor | undefined): Hop[] =>
    neighbor ? arriving(kind, links.get(neighbor.interface.name)!, neighbor.address) : [];

  yield* joinedTo(own, tree.upstreamNeighbor);
  yield* joinedTo('secondary', tree.secondaryNeighbor);
  if (source !== undefined && path && (tree.joined || entry?.register)) {
    yield* arriving(own, links.get(path.interface.name)!, source);
  }
  if (!tree.onOwnTree && !tree.joined) return;
  for (const link of tree.pim.interfaces()) {
    const wanted = tree.members.has(link.id) || tree.shared?.members.has(link.id);
    if (link.family !== family || !wanted || !entry?.oifs.has(link.id)) continue;
    for (const { member } of links.get(link.name)!.members) {
      if (!isJoined(lab, member, tree.group)) continue;
      yield { kind: own, link: link.name, from: router, to: member };
    }
  }
}

/** A group's trees, as the routers' controllers now have them. All its sources are drawn as one. */
export function readTrees(lab: Lab, group: Address, isBusy: Activity): Trees {
  const branches = new Map<string, Branch>();
  const roles: Trees['roles'][number][] = [];
  for (const name of lab.plan.routers.keys()) {
    const state = lab.router(name).controller?.pim.tib.groups.get(group);
    if (!state) continue;
    if (state.star?.root?.local) roles.push([name, 'RP']);
    for (const tree of state.trees()) {
      for (const hop of hopsOf(lab, name, tree)) {
        const { kind, link, from, to } = hop;
        branches.set(`${kind} ${link} ${from} ${to}`, { ...hop, busy: isBusy(link, from) });
      }
    }
  }
  for (const name of lab.plan.topology.hosts.keys()) {
    const host = lab.host(name);
    if (host instanceof Host && host.sender.flows.has(group)) roles.push([name, 'source']);
    else if (isJoined(lab, name, group)) roles.push([name, 'receiver']);
  }
  return { t: Math.round(lab.now), branches: [...branches.values()], roles };
}
