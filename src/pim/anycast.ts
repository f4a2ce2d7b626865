import type { Register } from '../wire/pim/messages';
import type { Pim } from './pim';
import type { RpMapping } from './rp/mapping';

/** RFC 4610 §4: copies a Register to the other RPs of the set, keeping its TTL against loops. */
export function relayToAnycastPeers(
  pim: Pim,
  rp: RpMapping | undefined,
  message: Register,
  ttl?: number,
): void {
  if (!rp?.anycast) return;
  for (const peer of rp.anycast.peers) pim.sendUnicast(message, peer, rp.anycast.self, ttl);
}
