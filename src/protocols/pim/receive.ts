import { permits } from '../../config/filter';
import { isLinkLocal, isMulticast, isUnicast } from '../../core/address';
import { contains } from '../../core/prefix';
import type { IpPacket } from '../../wire/ip';
import { ALL_PIM_ROUTERS, type PimMessage } from '../../wire/pim/messages';
import { receiveHello } from './neighbors/hello';
import type { PimInterface } from './neighbors/interface';
import type { Pim } from './pim';
import { receiveAssert } from './assert/receive';
import { receiveJoinPrune } from './join-prune/receive';
import { receiveRegisterStop } from './register/dr';
import { receiveRegister } from './register/rp';

/** Checks a message's addresses (RFC 7761 §4.9, §6.2) and hands it to its state machines. */
export function dispatch(
  pim: Pim,
  link: PimInterface | undefined,
  packet: IpPacket,
  message: PimMessage,
  forwarded: boolean,
): void {
  if (!isUnicast(packet.source)) return pim.drop('bad-sender');

  // These cross the network, and may arrive on an interface that runs no PIM.
  if (
    message.type === 'register' ||
    message.type === 'register-stop' ||
    message.type === 'candidate-rp'
  ) {
    const ours = !isMulticast(packet.destination) && pim.mrib.isLocal(packet.destination);
    if (!ours) pim.drop('bad-destination');
    else if (message.type === 'register') receiveRegister(pim, packet, message, forwarded);
    else if (message.type === 'register-stop') receiveRegisterStop(pim, packet, message);
    else pim.rpSet.receiveCandidateRp(packet, message);
    return;
  }

  if (!link) return pim.drop('not-enabled');
  const fault = linkFault(link, packet, message);
  if (fault) return pim.drop(fault);
  if (message.type === 'hello') return receiveHello(link, packet.source, message);

  const from = link.neighbors.get(packet.source);
  const heard = from ?? link.dismissed.get(packet.source);
  if (message.type === 'join-prune' && (heard ?? !link.settings.requireHello)) {
    receiveJoinPrune(link, from, message);
    if (from) pim.hooks.joinPruneHeard(message, from);
    return;
  }
  if (message.type === 'df-election') {
    // The link may have healed, and have two DFs. Our Hello prompts the sender's.
    if (!heard) link.hellos.probe();
    const claims = message.subtype === 'winner';
    const sender = heard ?? (claims ? link.dismissed.presume(packet.source) : undefined);
    return sender ? pim.bidir.receive(sender, message) : pim.drop('no-hello');
  }
  if (message.type === 'bootstrap' && heard)
    return pim.rpSet.receiveBootstrap(link.ip, packet, message);
  if (!from) return pim.drop('no-hello');
  if (message.type === 'assert') receiveAssert(from, message);
  else if (!pim.hooks.message(message, from)) {
    pim.drop('unknown-type');
    pim.warn(
      'unknown-type',
      `${from.address} on ${link.name} sends PIM messages of a type that is not enabled here`,
    );
  }
}

/** Why a message that is meant for one link cannot be accepted on this one. */
function linkFault(
  link: PimInterface,
  { source, destination }: IpPacket,
  message: PimMessage,
): string | undefined {
  const { addresses } = link.ip;
  if (link.passive) return 'passive-interface';
  // RFC 5059 §3.5.2 lets a Bootstrap message be unicast, and an extension's own may be too.
  const unicast =
    message.type === 'bootstrap' || (message.type === 'raw' && destination === link.address);
  if (destination !== ALL_PIM_ROUTERS[link.family] && !unicast) return 'bad-destination';
  if (addresses.some(({ address }) => address === source)) return 'own-address';
  const onLink =
    link.family === 6
      ? isLinkLocal(source)
      : addresses.some(({ subnet }) => contains(subnet, source));
  if (!onLink) return 'sender-not-on-link';
  return permits(link.settings.neighborFilter, source) ? undefined : 'neighbor-filter';
}
