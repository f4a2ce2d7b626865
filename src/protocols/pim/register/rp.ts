import { inAny, permits } from '../../../config/filter';
import { type Address, isRoutableGroup } from '../../../core/address';
import { REGISTER_INTERFACE } from '../../../core/interface';
import { hostPrefix } from '../../../core/prefix';
import type { IpPacket } from '../../../wire/ip';
import type { Register } from '../../../wire/pim/messages';
import { relayToAnycastPeers } from './anycast';
import { sharedTreePacket } from '../state/spt-switch';
import { keptOlist } from '../state/inherited';
import { restartKeepalive } from '../state/keepalive';
import { inheritedOlist, inheritedOlistRpt, wouldKeepAlive } from '../state/macros';
import type { Pim } from '../pim';
import { isSource } from '../validity';

/** How long an Anycast-RP with no receivers relays a new source, while its peers join it. */
const PEERS_JOIN_MS = 1000;

/** §4.11 with erratum 5342: the Keepalive Timer after a Register-Stop. */
function rpKeepalivePeriod({ settings: { pimTimers: timers } }: Pim): number {
  const period =
    timers.rpKeepalivePeriod ?? 3 * timers.registerSuppressionTime + timers.registerProbeTime;
  return Math.max(timers.keepalivePeriod, period);
}

const offersToServe = (pim: Pim, group: Address): boolean =>
  pim.modes.of(group).registers &&
  pim.hooks.usesRp(true, group) &&
  pim.settings.bsr.candidateRp.some(({ groups }) => !groups || inAny(groups, group));

/** RFC 7761 §4.4.2. `forwarded` says that the switch has already forwarded the inner packet. */
export function receiveRegister(
  pim: Pim,
  packet: IpPacket,
  message: Register,
  forwarded: boolean,
): void {
  const { group, innerSource: source } = message;
  if (!isRoutableGroup(group)) return pim.drop('bad-group');
  if (!isSource(source)) return pim.drop('bad-source');
  const stop = (): void =>
    pim.sendUnicast(
      { type: 'register-stop', group: hostPrefix(group), source },
      packet.source,
      packet.destination,
    );
  const refuse = (reason: string): void => {
    pim.drop(reason);
    stop();
  };

  const rp = pim.rp(group);
  // The DR may have heard of our election before we have. A Register-Stop would cost a minute.
  if (!rp && offersToServe(pim, group)) return pim.drop('not-the-rp');
  const fromPeer = rp?.anycast?.peers.includes(packet.source) ?? false;
  const addressed =
    packet.destination === rp?.address || (fromPeer && packet.destination === rp?.anycast?.self);
  if (!rp || !pim.modes.given(group, rp).registers || !addressed) return refuse('not-the-rp');
  if (!fromPeer && !permits(pim.settings.registerFilter, packet.source))
    return refuse('register-filter');
  const sg = pim.flows.admit(group, source);
  // No Register-Stop here: the switch still forwards the source down the shared tree.
  if (!sg) return;
  pim.tib.reroute(sg);
  if (!fromPeer) relayToAnycastPeers(pim, rp, message, packet.ttl);

  // The controller relays only a sample of the Registers, so an Anycast-RP needs the source's tree.
  const switchDesired = pim.settings.rpSptSwitchover === 'immediate' || rp.anycast !== undefined;
  const unwanted = inheritedOlist(sg).isEmpty && keptOlist(sg, REGISTER_INTERFACE).isEmpty;
  const relaying = rp.anycast !== undefined && !fromPeer && !message.nullRegister;
  const peersJoining = relaying && pim.env.clock.now() - sg.activity!.firstAt < PEERS_JOIN_MS;
  const stopping = sg.sptBit || (switchDesired && unwanted && !peersJoining);
  if (stopping) stop();
  if (stopping !== sg.registersStopped) pim.tib.touch(sg);
  sg.registersStopped = stopping;
  // Two Anycast-RPs that are both DR of a split LAN would keep each other's timers running.
  if (message.nullRegister && sg.directlyConnected) return;
  if (sg.sptBit || switchDesired)
    restartKeepalive(sg, stopping ? rpKeepalivePeriod(pim) : undefined);
  else if (wouldKeepAlive(sg, REGISTER_INTERFACE)) restartKeepalive(sg);
  if (message.nullRegister) return;

  const wanted = !sg.sptBit && !inheritedOlistRpt(sg).isEmpty;
  if (forwarded || wanted) sharedTreePacket(sg, message.packet);
  if (!forwarded && wanted) {
    pim.tib.flush(sg);
    pim.forwarding.inject(REGISTER_INTERFACE, message.packet);
  }
}
