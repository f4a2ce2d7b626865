import { inAny, permits } from '../../config/filter';
import { familyOf } from '../../core/address';
import type { InterfaceId } from '../../core/interface';
import { InterfaceSet } from '../../core/interface-set';
import { moveOf } from '../../protocols/pim/state/entry';
import type { Link } from '../../protocols/rib/links';
import { interfaceName } from '../view';
import { type Cause, type Step, type Subject, broken, passed } from './diagnosis';
import { outOfUse } from './links';

const { EMPTY } = InterfaceSet;
const MOST_NAMED = 8;

export function names({ router }: Subject, ids: InterfaceSet): string {
  const named = ids.ids.slice(0, MOST_NAMED).map((id) => interfaceName(router, id));
  return named.join(', ') + (ids.size > MOST_NAMED ? ` and ${ids.size - MOST_NAMED} more` : '');
}

/** Where hosts, and where routers, have asked for the flow. */
function interest({ router, sg, star, interface: name }: Subject): [InterfaceSet, InterfaceSet] {
  const asked = (id: InterfaceId): boolean => !name || interfaceName(router, id) === name;
  const hosts = (star?.members ?? EMPTY)
    .minus(sg?.rpt?.excludes ?? EMPTY)
    .plus(sg?.members ?? EMPTY);
  const routers = (star?.joins ?? EMPTY).minus(sg?.rpt?.prunes ?? EMPTY).plus(sg?.joins ?? EMPTY);
  return [hosts.filter(asked), routers.filter(asked)];
}

export function wanted(subject: Subject): InterfaceSet {
  const [hosts, routers] = interest(subject);
  return hosts.plus(routers);
}

export const hasStaticJoin = ({ router, group, source }: Subject, name: string): boolean =>
  router.config.interfaces[name]!.staticJoins.some(
    (join) => join.group === group && (!source || (join.source ?? source) === source),
  );

const refused = (cause: Cause, message: string, fix: string): Step =>
  broken('receivers', cause, message, fix);

/** What on `link` would keep a request for the flow from taking effect. */
function obstacleOn(subject: Subject, link: Link): Step | undefined {
  const { router, group, source } = subject;
  const { name } = link;
  const settings = router.config.interfaces[name]!;
  const [members] = router.membership.groups({ interface: name, group });
  // With no interface named, a setting is blamed only if it has been seen to refuse something.
  const seen = (reason: string): boolean =>
    subject.interface !== undefined || router.drops.total({ reason }) > 0;
  const filter = (key: string): Step =>
    refused('filtered', `the ${key} of ${name} refuses it`, `Change interfaces.${name}.${key}.`);
  const down = outOfUse(router, 'receivers', link);
  if (down && (subject.interface || hasStaticJoin(subject, name))) return down;
  if (!settings.pim && (members || subject.interface)) {
    return refused(
      'pim-off',
      `multicast is not routed on ${name}`,
      `Set interfaces.${name}.pim to true.`,
    );
  }
  if (inAny(settings.boundary, group) && seen('boundary')) return filter('boundary');
  if (!permits(settings.groupFilter, group) && seen('group-filtered'))
    return filter('group-filter');
  const { groups, sources } = settings.joinFilter ?? {};
  const joinable = permits(groups, group) && (!source || permits(sources, source));
  if (!joinable && seen('join-filter')) return filter('join-filter');
  if (members && router.pim.tib.full) return limit('limits.channels');
  return undefined;
}

const limit = (key: string): Step =>
  refused('limit', `requests have been refused at the limit of ${key}`, `Raise ${key}.`);

/** What the drop counters suggest. They are not kept by group, so these are likely, not certain. */
function pastRefusal({ router, group }: Subject): Step | undefined {
  const { pim, drops } = router;
  const rp = pim.rp(group);
  const protocol = familyOf(group) === 4 ? 'igmp' : 'mld';
  if (rp && drops.total({ reason: 'wrong-rp' }) > 0) {
    const message = `no Join is held, and Joins have been refused that name another RP than ${rp.address}`;
    return refused(
      'rp-mismatch',
      message,
      'Give every router the same RP; compare "p4pim show rp".',
    );
  }
  if (pim.isSsm(group) && drops.total({ protocol, reason: 'ssm-needs-source' }) > 0) {
    const message =
      'the group is source-specific, and hosts have joined such groups with no source';
    const fix = 'Have the host name the source (IGMPv3 or MLDv2), or add an ssm-map entry.';
    return refused('ssm-needs-source', message, fix);
  }
  if (pim.tib.full && drops.total({ reason: 'channel-limit' }) > 0) return limit('limits.channels');
  if (drops.total({ protocol, reason: 'max-groups' }) > 0) return limit('max-groups');
  const full = drops
    .list()
    .find((row) => row.protocol === protocol && /^member-.*limit$/.test(row.reason));
  return full && limit(`limits.${full.reason.replace(/-limit$/, '')}`);
}

export function checkReceivers(subject: Subject): Step {
  const [hosts, routers] = interest(subject);
  const asked = [
    !hosts.isEmpty && `hosts on ${names(subject, hosts)}`,
    !routers.isEmpty && `routers on ${names(subject, routers)}`,
  ].filter(Boolean);
  if (asked.length > 0) return passed('receivers', `${asked.join(', and ')} have joined`);
  for (const link of subject.router.rib.links.all) {
    const obstacle = link.name === (subject.interface ?? link.name) && obstacleOn(subject, link);
    if (obstacle) return obstacle;
  }
  return (
    pastRefusal(subject) ??
    refused(
      'no-receivers',
      `no host or router${subject.interface ? ` on ${subject.interface}` : ''} has joined it`,
      'Join it on a host, or ask the router nearest the receiver. "p4pim show drops" counts refused reports and Joins.',
    )
  );
}

/** Why the entry leaves out an interface that it falls to us to serve, if it does. */
function heldBack({ router, sg, star, tree }: Subject, id: InterfaceId): Step | undefined {
  const { entry } = tree!;
  if (!entry || entry.oifs.has(id) || entry.iif === id) return undefined;
  const name = interfaceName(router, id);
  if (sg?.standby?.holding && sg.standby.link.id === id) {
    const message = `another switch forwards it on ${name} and obeys no Assert, so this router holds its own copy back`;
    const fix = "Start that switch's controller, or stop the switch.";
    return broken('forwarder', 'standing-by', message, fix);
  }
  if (!(sg ? moveOf(sg) : star?.move)) return undefined;
  const message = `${name} is served once the flow has moved to its new upstream`;
  return broken('forwarder', 'moving', message, 'Ask again in a moment.');
}

/** Whether it falls to this router to forward to those who asked. */
export function checkForwarder(subject: Subject): Step {
  const { router, sg, star, group } = subject;
  const tree = (sg ?? star)!;
  const asked = wanted(subject);
  const rpa = tree.mode.asserts ? undefined : router.pim.bidir.rpas.get(tree.rp!.address);
  const olist = tree.mode.served(tree);
  const due = asked.filter((id) => olist.has(id));
  const served = due.filter((id) => !heldBack(subject, id));
  if (!served.isEmpty)
    return passed('forwarder', `this router forwards to ${names(subject, served)}`);
  if (!due.isEmpty) return heldBack(subject, due.ids[0]!)!;

  const link = router.pim.interface(asked.ids[0]!, familyOf(group));
  const name = interfaceName(router, asked.ids[0]!)!;
  if (!link) {
    const fix = `Set interfaces.${name}.pim to true.`;
    return broken('forwarder', 'pim-off', `multicast is not routed on ${name}`, fix);
  }
  const another = (cause: Cause, role: string, address: string, remedy: string): Step =>
    broken(
      'forwarder',
      link.drained ? 'drained' : cause,
      `${link.drained ? `${name} is drained, and ` : ''}${address} ${role} on ${name}, so it forwards there`,
      `Ask that router, or ${link.drained ? 'use "p4pim undrain"' : remedy}.`,
      { interface: name, address },
    );
  const winner = (sg?.assertOn(link.id) ?? star?.assertOn(link.id))?.winner;
  if (winner)
    return another(
      'lost-assert',
      'won the Assert',
      winner.address,
      'give this one the better route',
    );
  if (rpa) {
    const df = rpa.dfOn(link.id);
    if (df) return another('not-df', 'is the DF', df, 'give this one the better route to the RP');
    const message = `${name} has no Designated Forwarder for the RP ${rpa.address}`;
    return broken('forwarder', 'not-df', message, 'Give a router on that link a route to the RP.');
  }
  if (!link.amDr)
    return another('not-dr', 'is the DR', link.dr, `raise interfaces.${name}.dr-priority`);
  if (link.drained) {
    const message = `${name} is drained, so the flow is left to another router there`;
    return broken('forwarder', 'drained', message, 'Ask the others, or use "p4pim undrain".');
  }
  const message = `an extension keeps this router from forwarding to ${name}`;
  return broken(
    'forwarder',
    'extension',
    message,
    'See "p4pim show extensions", and ask the other routers on that link.',
  );
}
