import type { InterfaceId } from '../../../core/interface';
import type { DataReport } from '../../../forwarding/entry';
import { relayToAnycastPeers } from '../register/anycast';
import { assertOnData } from '../assert/machine';
import { sharedTreePacket, sourceTreePacket } from './spt-switch';
import { moveOf } from './entry';
import { restartKeepalive } from './keepalive';
import { inheritedOlist, inheritedOlistRpt, wouldKeepAlive, wouldSetSptBit } from './macros';
import type { PimInterface } from '../neighbors/interface';
import { registerOf } from '../register/dr';
import type { SourceGroup } from './tree';
import { standBy } from '../assert/standby';

/** RFC 7761 §4.2, for the packets that the switch reports. The switch applies the rest. */
export function receiveData(report: DataReport, link: PimInterface): void {
  const { source, group, reason, packet } = report;
  const { pim } = link;
  const sg = pim.flows.admit(group, source);
  if (!sg) return;

  const iif = reason === 'sample' ? primaryFor(sg, report.iif) : report.iif;
  const first = !sg.active;
  pim.tib.reroute(sg);
  if (wouldKeepAlive(sg, iif)) restartKeepalive(sg);
  pim.tib.flush(sg);
  // A joined channel drops its activity, and one whose Joins have just run out is then gone.
  if (!sg.entry || moveOf(sg)?.receive(sg, report)) return;

  const upstream = iif === sg.rpfInterface;
  const sharedUpstream = iif === sg.shared?.rpfInterface;
  if (upstream && !sg.sptBit && sg.entry.iif === iif && wouldSetSptBit(sg)) {
    sg.sptBit = true;
    pim.tib.touch(sg);
    pim.tib.flush(sg);
  }

  if (reason === 'sample') {
    if (sharedUpstream && !upstream && sg.joined) sharedTreePacket(sg, packet);
    if (upstream) registerForwarded(sg, packet, first);
  } else if (upstream && (sg.handover ?? (sg.entry.iif !== iif && wouldSetSptBit(sg)))) {
    sourceTreePacket(sg, packet);
  } else if (iif === sg.entry.iif) {
    // Any other refused packet may have come by the old path too, before an RPF change.
    if (reason === 'miss' || sg.directlyConnected) forwardLate(sg, report, first);
  } else if ((sg.sptBit ? inheritedOlist(sg) : inheritedOlistRpt(sg)).has(iif)) {
    assertOnData(sg.sptBit ? sg : sg.shared!, link, source);
    standBy(sg, link);
    sg.lingering?.copySeen(iif);
  }
}

/** A packet that the switch accepted from a secondary stands for the primary's copy. */
function primaryFor(sg: SourceGroup, iif: InterfaceId): InterfaceId {
  const tree = sg.joined && sg.onOwnTree ? sg : sg.shared;
  return tree?.secondaryNeighbor?.interface.id === iif ? tree.rpfInterface : iif;
}

/** Forwards a packet that arrived before its entry was in the switch. */
function forwardLate(sg: SourceGroup, { iif, packet }: DataReport, first: boolean): void {
  // A report from before a drop entry would start the stream with a packet and then a hole.
  sg.blocked ||= sg.entry!.oifs.isEmpty && !sg.entry!.register;
  if (!sg.blocked) sg.pim.forwarding.inject(iif, packet);
  if (first) tellAnycastPeers(sg, packet);
}

/** An entry with no tunnel has forwarded the packet, so only its Register is missing. */
function registerForwarded(sg: SourceGroup, packet: Uint8Array, first: boolean): void {
  if (sg.entry!.register) sg.pim.register(sg.entry!.register, packet);
  if (first) tellAnycastPeers(sg, packet);
}

/** RFC 4610 §4: an RP that is the DR sends the Register that it would have received. */
function tellAnycastPeers(sg: SourceGroup, packet: Uint8Array): void {
  if (sg.register && !sg.register.tunnel)
    relayToAnycastPeers(sg.pim, sg.rp, registerOf(sg, packet));
}
