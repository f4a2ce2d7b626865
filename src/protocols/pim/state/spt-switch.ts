import { Handover } from './handover';
import { wouldSetSptBit } from './macros';
import type { SourceGroup } from './tree';

/** RFC 7761 §4.2.2: the move from the shared tree to the source's own, which sets the SPT bit. */
function handoverOf(sg: SourceGroup): Handover | undefined {
  if (sg.sptBit) return sg.handover;
  return (sg.handover ??= new Handover(sg, {
    // A new source's first packets may still be on their way through the RP.
    lead: 16,
    cross: () => wouldSetSptBit(sg) && (sg.sptBit = true),
    isCrossed: () => sg.sptBit,
    iif: () => sg.rpfInterface,
    ended: () => (sg.handover = undefined),
  }));
}

/** The switch has forwarded this packet from the shared tree, or from a Register. */
export function sharedTreePacket(sg: SourceGroup, packet: Uint8Array): void {
  handoverOf(sg)?.oldPacket(packet);
}

/** The switch has refused this packet from RPF_interface(S), as it was still on the shared tree. */
export function sourceTreePacket(sg: SourceGroup, packet: Uint8Array): void {
  handoverOf(sg)?.newPacket(packet);
}
