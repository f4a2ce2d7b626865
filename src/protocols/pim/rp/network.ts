import type { RpInterfaceSettings } from '../../../config/rp';
import type { Address, Family } from '../../../core/address';
import type { IpInterface } from '../../../core/interface';
import type { Prefix } from '../../../core/prefix';
import type { PimMessage } from '../../../wire/pim/messages';

export type BorderSettings = RpInterfaceSettings & {
  readonly boundary?: readonly Prefix[] | undefined;
};

/** What BSR needs from the rest of PIM. */
export interface RpNetwork {
  /** The PIM interfaces that have a neighbour. */
  interfaces(family: Family): Iterable<IpInterface>;
  settings(ip: IpInterface): BorderSettings;
  isNeighbor(ip: IpInterface, address: Address): boolean;
  /** Whether we would be the DR if the neighbour `excluding` did not stand (RFC 5059 §3.5). */
  amDr(ip: IpInterface, excluding: Address): boolean;
  /** `neighbor` is the primary address, which its Hellos come from. */
  rpfNeighbor(address: Address): { ip: IpInterface; neighbor: Address } | undefined;
  /** The largest IP packet to send, header included. */
  sendingMtu(ip: IpInterface): number;
  /** Sends to ALL-PIM-ROUTERS. */
  send(ip: IpInterface, message: PimMessage): void;
  sendUnicast(message: PimMessage, destination: Address, source?: Address): void;
}
