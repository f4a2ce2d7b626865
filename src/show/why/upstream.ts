import { permits } from '../../config/filter';
import { type Address, familyOf } from '../../core/address';
import { contains, formatPrefix } from '../../core/prefix';
import { assertedNeighbor } from '../../protocols/pim/state/macros';
import type { Tree } from '../../protocols/pim/state/tree';
import { isScoped } from '../../protocols/rib/links';
import { interfaceName } from '../view';
import { type Referral, type Step, type Subject, broken, passed } from './diagnosis';
import { lossOf, outOfUse } from './links';

/** The tree that the traffic is to come down: the source's own, or the shared one. */
export function upstreamTree({ sg, star }: Subject): Tree {
  if (!sg || !star?.joined) return (sg ?? star)!;
  if (sg.directlyConnected || (sg.joined && (sg.onOwnTree || star.root?.local))) return sg;
  return sg.joined && !star.rp ? sg : star;
}

export function upstreamRouter(subject: Subject): Referral | undefined {
  const tree = upstreamTree(subject);
  const neighbor = tree.upstreamNeighbor ?? assertedNeighbor(tree, tree.path);
  return neighbor && { interface: neighbor.interface.name, address: neighbor.address };
}

function checkRp({ router: { pim }, group }: Subject): Step {
  const rp = pim.rp(group);
  if (rp) {
    const { registers, name } = pim.modes.of(group);
    const mode = registers ? '' : `, ${name.toUpperCase()}`;
    const which = pim.mrib.isLocal(rp.address) ? 'this router, ' : '';
    return passed('rp', `the RP is ${which}${rp.address} (${rp.origin}${mode})`);
  }
  if (!pim.hooks.usesRp(true, group)) {
    const message = 'the group does without an RP, and no source of it has been announced';
    return broken('rp', 'no-source', message, 'Ask the router nearest the source.');
  }
  const fix = 'Add an rp entry that covers the group, or check "p4pim show bsr".';
  return broken('rp', 'no-rp', `${group} has no RP, and is not source-specific`, fix);
}

function noRoute({ router }: Subject, what: string, address: Address): Step {
  const { routes, multicastRoutes } = router.config;
  const statics = [...multicastRoutes, ...routes].filter(({ prefix }) => contains(prefix, address));
  const vias = statics.flatMap(({ via }) => via);
  const hops = [address, ...vias.flatMap(({ gateway }) => gateway ?? [])];
  for (const link of router.rib.links.all) {
    const leads =
      vias.some((via) => via.interface === link.name) ||
      link.addresses.some(({ subnet }) =>
        hops.some((hop) => !isScoped(hop) && contains(subnet, hop)),
      );
    const down =
      leads && outOfUse(router, 'route', link, `the way to ${what} is by ${link.name}, which`);
    if (down) return down;
  }
  const fix = `Add a route or a multicast-routes entry for ${address}, or check the routing daemon.`;
  return broken('route', 'no-route', `there is no route to ${what}`, fix);
}

/** The route towards the tree's root, and the neighbour that it leads to. */
export function* checkPath(subject: Subject): Generator<Step> {
  const { router, group } = subject;
  const tree = upstreamTree(subject);
  if (tree.source === undefined) yield checkRp(subject);
  const { root } = tree;
  if (!root || root.local) return;
  // PIM chooses no path that a boundary closes.
  const path = tree.path ?? root.paths[0];
  const what = `the ${tree.source === undefined ? 'RP' : 'source'} ${root.address}`;
  const [hop] = root.route?.nextHops ?? [];
  if (!hop && !tree.upstreamNeighbor) return yield noRoute(subject, what, root.address);
  if (!hop)
    return yield passed('route', `there is no route to ${what}, but the flow keeps its path`);
  const name = path?.interface.name ?? interfaceName(router, hop.interfaceId);
  if (!path) {
    const message = `the route to ${what} leaves by ${name}, where multicast is not routed`;
    const fix = `Set interfaces.${name}.pim to true, or add a multicast-routes entry.`;
    return yield broken('route', 'pim-off', message, fix);
  }
  if (path.interface.bounds(group)) {
    const message = `the route to ${what} leaves by ${name}, whose boundary stops the group`;
    return yield broken('route', 'filtered', message, `Change interfaces.${name}.boundary.`);
  }
  if (root.connected && (tree.source !== undefined || !tree.mode.registers)) {
    return yield passed('route', `${what} is on ${name}`);
  }
  const by = formatPrefix(root.route!.prefix);
  yield passed('route', `${what} is reached by ${name}, through ${path.nextHop} (${by})`);

  const upstream = upstreamRouter(subject);
  if (upstream) return yield passed('neighbor', `Joins go to ${upstream.address} on ${name}`);
  const { passive, settings } = path.interface;
  const loss = !passive && permits(settings.neighborFilter, path.nextHop) && lossOf(router, path);
  if (loss) {
    const fix = 'Check that router and the link, or have routing choose another next hop.';
    return yield broken('neighbor', 'neighbor-down', `the next hop ${loss}`, fix);
  }
  const own = (passive && 'passive') || (settings.neighborFilter && 'neighbor-filter');
  const fix = own
    ? `Check interfaces.${name}.${own}, and that the next hop runs PIM.`
    : 'Turn PIM on there, and check the link; or add a multicast-routes entry through a neighbour.';
  const message = `the next hop ${path.nextHop} on ${name} is no PIM neighbour, so no Join is sent`;
  yield broken('neighbor', 'no-neighbor', message, fix);
}

/** Whether this router is next to the source of a flow that an RP has to be told of. */
export function isFirstHop({ router: { pim }, group, source }: Subject): boolean {
  if (source === undefined || !pim.modes.of(group).registers) return false;
  return pim.hooks.usesRp(true, group) && pim.rpf.resolve(source).connected;
}

/** RFC 7761 §4.4.1, at a first hop that nobody has joined. */
export function* checkRegister(subject: Subject, ttlExpired: boolean): Generator<Step> {
  const { router, group, source, sg } = subject;
  const { pim } = router;
  const link = pim.rpf.resolve(source!).paths[0]!.interface;
  if (!link.amDr) {
    const message = `${link.dr} is the DR on ${link.name}, so it registers the source`;
    const fix = `Ask that router, or raise interfaces.${link.name}.dr-priority.`;
    return yield broken('register', 'not-dr', message, fix, {
      interface: link.name,
      address: link.dr,
    });
  }
  yield checkRp(subject);
  const { address } = pim.rp(group)!;
  if (!sg?.active) return yield silentSource(subject, link.name);
  if (ttlExpired) yield lowTtl(`packets arrive on ${link.name}`);
  if (pim.mrib.isLocal(address)) return;
  if (!pim.mrib.unicastRoute(address)?.nextHops.length)
    yield noRoute(subject, `the RP ${address}`, address);
  const message =
    sg.register?.state === 'join'
      ? `Registers go to ${address}, which has neither joined the source nor stopped them`
      : `${address} has answered with a Register-Stop: it knows no receiver, or refuses the source`;
  yield passed('register', message);
}

export function silentSource({ source, group }: Subject, name: string): Step {
  const option = familyOf(group) === 4 ? 'IP_MULTICAST_IF' : 'IPV6_MULTICAST_IF';
  const fix = `Check that it sends to ${group}, from that address and on that link (${option}).`;
  return broken('traffic', 'silent-source', `nothing arrives from ${source} on ${name}`, fix);
}

export function lowTtl(arrivals: string): Step {
  const fix = "Raise the sender's multicast TTL or hop limit; sockets default to 1.";
  return broken('traffic', 'ttl', `${arrivals}, with too low a TTL to go further`, fix);
}

/** RFC 5015 §3.3: with no receivers, packets still go towards the RP, and no entry counts them. */
export function* checkSenderBranch(subject: Subject): Generator<Step> {
  const { router, group } = subject;
  const { address } = router.pim.rp(group)!;
  const rpa = router.pim.bidir.rpas.get(address);
  yield checkRp(subject);
  if (rpa?.local) return;
  if (!rpa?.path) return yield noRoute(subject, `the RP ${address}`, address);
  const way = rpa.path.interface.name;
  yield passed('route', `where this router is DF, packets go towards the RP by ${way}, uncounted`);
}
