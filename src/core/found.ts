import type { Address } from './address';
import type { InterfaceId, SwitchInterface } from './interface';
import type { Prefix } from './prefix';
import type { NextHop } from './route';

/** What a controller finds in a switch that it takes over. It holds until the first write. */
export interface Found {
  readonly interfaces: readonly SwitchInterface[];
  /** Where the unicast route for exactly this prefix leads. */
  nextHopOf(prefix: Prefix): NextHop | undefined;
  /** The multicast entries that are being held. */
  flows(): readonly { source: Address | undefined; group: Address; iif: InterfaceId }[];
}
