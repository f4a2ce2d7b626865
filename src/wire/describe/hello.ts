import type { Family } from '../../core/address';
import { Reader, toHex } from '../bytes';
import { WireError } from '../error';
import { ADDRESS_FAMILY } from '../pim/encoded';
import { HELLO_OPTION, decodeAddressList } from '../pim/hello';
import type { HelloOption } from '../pim/messages';
import { kebabCase, nameIn } from './fields';
import type { Fields } from './fields';

const READERS: Record<number, (reader: Reader, family: Family) => Fields> = {
  [HELLO_OPTION.stateRefresh]: (reader) => {
    const word = reader.u32();
    return { version: word >>> 24, interval: (word >>> 16) & 0xff };
  },
  [HELLO_OPTION.addressList]: (reader) => {
    const value = reader.rest();
    return { addresses: decodeAddressList(value, value[0] === ADDRESS_FAMILY[4] ? 4 : 6) };
  },
  [HELLO_OPTION.interfaceId]: (reader) => ({ routerId: reader.address(4), localId: reader.u32() }),
  [HELLO_OPTION.drlbCapability]: (reader) => ({ algorithm: reader.u32() & 0xff }),
  [HELLO_OPTION.drlbList]: (reader, family) => ({
    groupMask: reader.address(family),
    sourceMask: reader.address(family),
    rpMask: reader.address(family),
    candidates: reader.untilEnd(() => reader.address(family)),
  }),
  [HELLO_OPTION.bfdDiscriminator]: (reader) => ({ discriminator: reader.u32() }),
  [HELLO_OPTION.mtu]: (reader) => ({ mtu: reader.u32() }),
};

/** An option that is unknown or malformed shows its bytes. It does not spoil the Hello. */
export function describeHelloOption({ type, value }: HelloOption, family: Family): Fields {
  const known = nameIn(HELLO_OPTION, type);
  if (!known) return { type, value: toHex(value) };
  const name = kebabCase(known);
  const reader = new Reader(value, name);
  try {
    const fields = READERS[type]?.(reader, family);
    if (reader.remaining === 0) return { type, name, ...fields };
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
  }
  return { type, name, malformed: true, value: toHex(value) };
}
