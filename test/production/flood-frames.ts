import { type Family, addressFromBigInt, addressToBigInt, familyOf } from '../../src/core/address';
import type { Datagram } from '../../src/core/interface';
import { IP_ETHER_TYPE, encodeFrame, multicastMac } from '../../src/wire/ethernet';
import { encodeIp } from '../../src/wire/ip';
import { membershipDatagram } from '../../src/wire/membership/codec';
import { encodePim } from '../../src/wire/pim/codec';
import { ALL_PIM_ROUTERS, type PimMessage } from '../../src/wire/pim/messages';

export interface FloodTarget {
  /** The flooder's routable address, and the one that it uses on the link. */
  readonly address: string;
  readonly linkAddress: string;
  /** The router's address on the link, its RP address and its MAC. */
  readonly router: string;
  readonly rp: string;
  readonly mac: string;
  /** A source that the router has a route to. */
  readonly source: string;
}

const GROUPS_IN_A_MESSAGE = 20;

/** Reported, joined, registered and sent groups each have a range of their own. */
const FIRST_GROUPS: Record<Family, string[]> = {
  4: ['232.16.0.0', '232.32.0.0', '239.48.0.0', '239.64.0.0'],
  6: ['ff3e::9000:0', 'ff3e::a000:0', 'ff0e::3000:0', 'ff0e::4000:0'],
};

/** A report, a Join, a Register and a data packet, all for groups that no other round names. */
export function floodRound(target: FloodTarget, round: number): Uint8Array[] {
  const { address, linkAddress, source } = target;
  const family = familyOf(address);
  const group = (range: number, n: number) =>
    addressFromBigInt(addressToBigInt(FIRST_GROUPS[family][range]!) + BigInt(n), family);
  const groups = (range: number) =>
    Array.from({ length: GROUPS_IN_A_MESSAGE }, (_, i) =>
      group(range, round * GROUPS_IN_A_MESSAGE + i),
    );
  const pim = (message: PimMessage, from = linkAddress, to: string = ALL_PIM_ROUTERS[family]) => ({
    source: from,
    destination: to,
    protocol: 103,
    ttl: to === target.rp ? 64 : 1,
    payload: encodePim(message, from, to),
  });
  const data = (destination: string) => ({
    source: address,
    destination,
    protocol: 253,
    ttl: 64,
    payload: new Uint8Array(32),
  });

  const records = groups(0).map((group) => ({ type: 'allow' as const, group, sources: [source] }));
  const sets = groups(1).map((address) => ({
    group: { address, length: family === 4 ? 32 : 128 },
    joins: [{ address: source, sparse: true, wildcard: false, rpt: false }],
    prunes: [],
  }));
  const registered = group(2, round);
  const datagrams: Datagram[] = [
    ...(round % 100 === 0
      ? [pim({ type: 'hello', holdtime: 105, drPriority: 0, options: [] })]
      : []),
    membershipDatagram({ type: 'report', version: 3, records }, linkAddress),
    pim({ type: 'join-prune', upstreamNeighbor: target.router, holdtime: 210, groups: sets }),
    pim(
      {
        type: 'register',
        border: false,
        nullRegister: false,
        innerSource: address,
        group: registered,
        packet: encodeIp(data(registered)),
      },
      address,
      target.rp,
    ),
    data(group(3, round)),
  ];
  return datagrams.map((datagram) =>
    encodeFrame({
      destination:
        datagram.destination === target.rp ? target.mac : multicastMac(datagram.destination),
      source: '02:00:00:00:00:99',
      etherType: IP_ETHER_TYPE[family],
      payload: encodeIp(datagram),
    }),
  );
}
