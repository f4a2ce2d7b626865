// RFC 7761 §4.9.2

import type { Address, Family } from '../../core/address';
import { Reader, Writer } from '../bytes';
import { WireError } from '../error';
import { ADDRESS_FAMILY, flagged, readEncodedUnicast, writeEncodedUnicast } from './encoded';
import type { Hello, HelloOption } from './messages';

export const HELLO_OPTION = {
  holdtime: 1,
  lanPruneDelay: 2,
  drPriority: 19,
  generationId: 20,
  stateRefresh: 21,
  bidirCapable: 22,
  addressList: 24,
  joinAttribute: 26,
  interfaceId: 31,
  ecmpRedirect: 32,
  drlbCapability: 34,
  drlbList: 35,
  hierarchicalJoinPrune: 36,
  bfdDiscriminator: 39,
  packedAssert: 40,
  /** No number was ever assigned. This default is from the Private Use range. */
  mtu: 65100,
} as const;

function fixed({ type, value }: HelloOption, length: number): Reader {
  if (value.length !== length) {
    throw new WireError(
      'bad-option',
      `Hello option ${type} has ${value.length} bytes, not ${length}`,
    );
  }
  return new Reader(value, `Hello option ${type}`);
}

export function decodeAddressList(value: Uint8Array, family: Family): Address[] {
  const reader = new Reader(value, 'the Address List');
  return reader.untilEnd(() => readEncodedUnicast(reader, family));
}

/** FRR lists IPv6 addresses in IPv4 Hellos. Such a list is kept among the other options. */
const listsOtherFamily = ({ value }: HelloOption, family: Family): boolean =>
  value.length > 0 && value[0] !== ADDRESS_FAMILY[family];

export function readHello(reader: Reader, family: Family): Hello {
  const options: HelloOption[] = [];
  const hello: { -readonly [K in keyof Hello]: Hello[K] } = { type: 'hello', options };
  while (reader.remaining > 0) {
    const type = reader.u16();
    const option = { type, value: reader.bytes(reader.u16()) };
    if (type === HELLO_OPTION.holdtime) {
      hello.holdtime = fixed(option, 2).u16();
    } else if (type === HELLO_OPTION.lanPruneDelay) {
      const word = fixed(option, 4).u32();
      hello.lanPruneDelay = {
        trackingSupport: word >>> 31 === 1,
        propagationDelay: (word >>> 16) & 0x7fff,
        overrideInterval: word & 0xffff,
      };
    } else if (type === HELLO_OPTION.drPriority) {
      hello.drPriority = fixed(option, 4).u32();
    } else if (type === HELLO_OPTION.generationId) {
      hello.generationId = fixed(option, 4).u32();
    } else if (type === HELLO_OPTION.addressList && !listsOtherFamily(option, family)) {
      hello.addressList = (hello.addressList ?? []).concat(decodeAddressList(option.value, family));
    } else {
      // A copy, as a neighbour's options outlive the frame.
      options.push({ type, value: new Uint8Array(option.value) });
      // RFC 9186 §2
      if (type === HELLO_OPTION.bfdDiscriminator && option.value.length !== 4) break;
    }
  }
  return hello;
}

export function writeHello(writer: Writer, hello: Hello): Writer {
  const start = (type: number, length: number): Writer => writer.u16(type).u16(length);
  const option = (type: number, value: Uint8Array): Writer =>
    start(type, value.length).bytes(value);
  const { holdtime, lanPruneDelay: delay, drPriority, generationId, addressList } = hello;
  if (holdtime !== undefined) start(HELLO_OPTION.holdtime, 2).u16(holdtime);
  if (delay) {
    start(HELLO_OPTION.lanPruneDelay, 4)
      .u16(flagged(delay.trackingSupport, delay.propagationDelay, 16))
      .u16(delay.overrideInterval);
  }
  if (drPriority !== undefined) start(HELLO_OPTION.drPriority, 4).u32(drPriority);
  if (generationId !== undefined) start(HELLO_OPTION.generationId, 4).u32(generationId);
  if (addressList?.length) {
    option(
      HELLO_OPTION.addressList,
      addressList.reduce(writeEncodedUnicast, new Writer()).finish(),
    );
  }
  for (const { type, value } of hello.options) option(type, value);
  return writer;
}
