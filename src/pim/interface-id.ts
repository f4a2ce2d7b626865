import { ipv4Number } from '../core/address';
import { Reader, Writer } from '../wire/bytes';
import type { HelloOption } from '../wire/pim/messages';
import type { PimInterface } from './interface';
import type { InterfaceIdentifier } from './views';

// RFC 6395's Hello option. It lives here because several extensions need the one option.

export const INTERFACE_ID_OPTION = 31;
const SIZE = 8;

/** §2.1: the Router ID is 0 on a router with no IPv4 address. */
export function ownInterfaceId(link: PimInterface): InterfaceIdentifier {
  const address = link.pim.mrib.routerAddress(4);
  return { routerId: address === undefined ? 0 : ipv4Number(address), localId: link.id };
}

export const interfaceIdOption = ({ routerId, localId }: InterfaceIdentifier): HelloOption => ({
  type: INTERFACE_ID_OPTION,
  value: new Writer(SIZE).u32(routerId).u32(localId).finish(),
});

export function readInterfaceId(value: Uint8Array | undefined): InterfaceIdentifier | undefined {
  if (value?.length !== SIZE) return undefined;
  const reader = new Reader(value, 'the Interface ID option');
  return { routerId: reader.u32(), localId: reader.u32() };
}
