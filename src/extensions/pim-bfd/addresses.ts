import { type Address, type IpInterface, type NeighborView, contains } from '../api';
import type { Api } from './settings';

/** Our address on the subnet that holds `peer`. */
export const addressOn = (ip: IpInterface, peer: Address): Address | undefined =>
  ip.addresses.find(({ subnet }) => contains(subnet, peer))?.address;

/** A neighbour's addresses. An Address List cannot take another neighbour's primary one. */
export const aliasesOf = (neighbor: NeighborView): Address[] =>
  [neighbor.address, ...neighbor.secondaryAddresses].filter(
    (address) => neighbor.interface.nbr(address) === neighbor,
  );

/** The PIM neighbour that has this address, if there is one. */
export function neighborAt(api: Api, ip: IpInterface, address: Address): NeighborView | undefined {
  for (const link of api.interfaces()) if (link.ip === ip) return link.nbr(address);
  return undefined;
}
