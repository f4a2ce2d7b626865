import { hostPrefix } from '../../../src/core/prefix';
import type { Lab } from '../../../src/lab';
import { type BfdControl, encodeBfd } from '../../../src/wire/bfd';
import { ETHER_TYPE, encodeFrame, multicastMac } from '../../../src/wire/ethernet';
import { encodeIp } from '../../../src/wire/ip';
import { encodePim } from '../../../src/wire/pim/codec';
import { encodeUdp } from '../../../src/wire/udp';

const ALL = '224.0.0.13';

/** Another make of router on the lab's IPv4 LAN. Options are given in hex, by type. */
export function stranger(lab: Lab, source = '198.18.9.200') {
  const send = (protocol: number, ttl: number, payload: Uint8Array, destination = ALL) =>
    lab.link('lan').inject(
      encodeFrame({
        destination: multicastMac(destination),
        source: '02:00:00:00:99:99',
        etherType: ETHER_TYPE.ipv4,
        payload: encodeIp({ source, destination, protocol, ttl, payload }),
      }),
    );
  return {
    address: source,
    hello(options: [number, string][], drPriority = 1) {
      const hello = {
        type: 'hello' as const,
        holdtime: 105,
        generationId: 1,
        drPriority,
        options: options.map(([type, hex]) => ({ type, value: Buffer.from(hex, 'hex') })),
      };
      send(103, 1, encodePim(hello, source, ALL));
    },
    assert(about: { group: string; source: string; preference: number; metric: number }) {
      const assert = {
        ...about,
        type: 'assert' as const,
        rpt: false,
        group: hostPrefix(about.group),
      };
      send(103, 1, encodePim(assert, source, ALL));
    },
    bfd(packet: BfdControl | Uint8Array, { ttl = 255, to = ALL } = {}) {
      const payload = 'state' in packet ? encodeBfd(packet) : packet;
      const udp = { sourcePort: 50000, destinationPort: 3784, payload };
      send(17, ttl, encodeUdp(udp, source, to), to);
    },
  };
}

/** One router, `a`, on a LAN. */
export const loneRouter = (lan: object, more: object = {}) => ({
  routers: { a: { interfaces: { lan }, ...more } },
  hosts: ['tv'],
  links: { lan: { members: ['a', 'tv'], subnet: '198.18.9.0/24' } },
});
