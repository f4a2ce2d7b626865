import { ipv4Number } from '../../../core/address';
import { Reader, Writer } from '../../../wire/bytes';
import type { HelloOption } from '../../../wire/pim/messages';
import type { PimInterface } from './interface';
import type { InterfaceIdentifier } from '../views';

// RFC 6395's Hello option. It lives here because several extensions need the one option.

export const INTERFACE_ID_OPTION = 31;
const SIZE = 8;

/** §2.2. The Router ID is 0 on a router with no IPv4 address, unless it is configured. */
export function ownInterfaceId({ pim, id }: PimInterface): InterfaceIdentifier {
  // The router's address moves when a link fails, and neighbours would not know us by the new one.
  if (pim.defaultRouterId === undefined || !pim.mrib.isLocal(pim.defaultRouterId))
    pim.defaultRouterId = pim.mrib.routerAddress(4);
  const address = pim.settings.routerId ?? pim.defaultRouterId;
  return { routerId: address === undefined ? 0 : ipv4Number(address), localId: id };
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
