import { parseRouterConfig } from '../../../src/config/router';
import { formatPrefix, parsePrefix } from '../../../src/core/prefix';
import { Rib } from '../../../src/protocols/rib/rib';
import { Counters } from '../../../src/router/counters';
import { Dispatcher } from '../../../src/router/dispatch';
import { SlowPath } from '../../../src/router/slow-path';
import { type Arp, decodeArp, encodeArp } from '../../../src/wire/arp';
import { ETHER_TYPE, decodeFrame, encodeFrame } from '../../../src/wire/ethernet';
import { type IcmpMessage, decodeIcmp, icmpDatagram } from '../../../src/wire/icmp';
import { type IpPacket, decodeIp, encodeIp } from '../../../src/wire/ip';
import { testEnvironment } from '../../support/environment';

export const PEER_MAC = '02:00:00:00:00:99';

export const FILE = {
  name: 'edge',
  loopback: ['198.18.255.3', '2001:db8:ff::3'],
  interfaces: {
    red: { port: 1, address: ['198.18.1.1/24', '2001:db8:1::1/64', 'fe80::1/64'] },
    blue: { port: 2, address: ['198.18.2.1/24', '2001:db8:2::1/64', 'fe80::2/64'] },
  },
};

export const route = (prefix: string, gateways: string[], preference = 110, metric = 10) => ({
  prefix: parsePrefix(prefix)!,
  paths: gateways.map((text) => ({ gateway: text.split('%')[0], interface: text.split('%')[1] })),
  preference,
  metric,
});

/** A started IP stack with no switch: frames go in by hand, and what comes out is kept. */
export function stack(file: object = {}) {
  const env = testEnvironment();
  const frames: (ReturnType<typeof decodeFrame> & { link: string })[] = [];
  const calls: string[] = [];
  const notices: string[] = [];
  const pim: IpPacket[] = [];
  const state = { connected: true };
  const rib = new Rib(env, parseRouterConfig({ ...FILE, ...file }), {
    transmit: (link, frame) => void frames.push({ ...decodeFrame(frame), link: link.name }),
    sent() {},
    canProbe: () => state.connected,
    neighborChanged: (_, address, mac) => void calls.push(`${address} is ${mac ?? 'gone'}`),
    interfaceUp: (ip) => void calls.push(`up ${ip.name}/${ip.family}`),
    interfaceDown: (ip) => void calls.push(`down ${ip.name}/${ip.family}`),
    linksChanged() {},
    pathMtuChanged() {},
    gatewayAdded() {},
  });
  rib.routes.onChange((prefix) => notices.push(formatPrefix(prefix)));
  rib.start();
  const slowPath = new SlowPath(rib);
  const dispatcher = new Dispatcher(
    rib,
    slowPath,
    new Counters(['interface', 'protocol', 'type']),
    {
      pim: (_, packet) => void pim.push(packet),
      membership() {},
      accepted: () => {},
      udp: () => false,
      host: () => false,
    },
  );
  const raw = (name: string, frame: Uint8Array) =>
    dispatcher.receive({
      reason: 'control',
      iif: rib.links.byName(name)!.id,
      frame,
      forwarded: false,
    });
  const framed = (name: string, etherType: number, payload: Uint8Array) =>
    encodeFrame({ destination: rib.links.byName(name)!.mac, source: PEER_MAC, etherType, payload });
  const ip = (name: string, packet: Uint8Array) =>
    raw(name, framed(name, packet[0]! >> 4 === 4 ? ETHER_TYPE.ipv4 : ETHER_TYPE.ipv6, packet));
  const arp = (
    name: string,
    operation: Arp['operation'],
    from: string,
    to: string,
    mac = PEER_MAC,
  ) => {
    const ends = { senderAddress: from, targetAddress: to, senderMac: mac, targetMac: PEER_MAC };
    raw(name, framed(name, ETHER_TYPE.arp, encodeArp({ operation, ...ends })));
  };
  const icmp = (name: string, message: IcmpMessage, from: string, to: string) =>
    ip(name, encodeIp(icmpDatagram(message, from, to)));
  const take = (isArp: boolean) =>
    frames.splice(0).filter((frame) => (frame.etherType === ETHER_TYPE.arp) === isArp);
  const packets = () =>
    take(false).map((frame) => ({
      ...decodeIp(frame.payload),
      link: frame.link,
      mac: frame.destination,
    }));
  return {
    ...{
      env,
      rib,
      slowPath,
      frames,
      calls,
      notices,
      pim,
      state,
      raw,
      framed,
      ip,
      arp,
      icmp,
      packets,
    },
    arps: () => take(true).map((frame) => ({ ...decodeArp(frame.payload), to: frame.destination })),
    icmps: () => packets().map((packet) => ({ ...packet, ...decodeIcmp(packet), mac: packet.mac })),
    /** Makes `address` a known neighbour, and forgets all that was sent so far. */
    meet(name: string, address: string) {
      rib
        .attachment(rib.links.byName(name)!.id, address.includes(':') ? 6 : 4)!
        .neighbors.learn(address, PEER_MAC, true);
      frames.length = 0;
    },
  };
}
