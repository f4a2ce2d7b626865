import { BROADCAST_MAC } from '../../../src/wire/ethernet';
import { PEER_MAC, stack } from './stack';

const GATEWAY = { routes: [{ prefix: '0.0.0.0/0', via: '198.18.1.2' }] };
const OTHER_MAC = '02:00:00:00:00:77';
const datagram = (destination: string, byte = 0) => ({
  source: '198.18.1.1',
  destination,
  protocol: 103,
  ttl: 64,
  payload: Uint8Array.of(byte),
});

describe('ARP', () => {
  test('announces our addresses and asks for gateways before they are needed', () => {
    const asked = stack(GATEWAY)
      .arps()
      .map((arp) => arp.targetAddress);
    expect(asked).toEqual(['198.18.1.1', '198.18.1.2', '198.18.2.1']);
  });

  test('answers for the address of that link only, and learns the asker', () => {
    const s = stack();
    s.arps();
    s.arp('red', 'request', '198.18.1.9', '198.18.2.1');
    expect([s.arps(), s.rib.neighbors()]).toEqual([[], []]);
    s.arp('red', 'request', '198.18.1.9', '198.18.1.1');
    expect(s.arps()).toMatchObject([
      { operation: 'reply', senderAddress: '198.18.1.1', to: PEER_MAC },
    ]);
    expect(s.rib.neighbors()).toMatchObject([{ address: '198.18.1.9', mac: PEER_MAC }]);
  });

  test('answers a duplicate-address probe, and believes no false claim', () => {
    const s = stack();
    s.arps();
    s.arp('red', 'request', '0.0.0.0', '198.18.1.1');
    expect(s.arps()).toMatchObject([{ operation: 'reply', targetAddress: '0.0.0.0' }]);
    s.arp('red', 'request', '198.18.1.1', '198.18.1.1');
    s.arp('red', 'request', '198.18.1.9', '198.18.1.1', BROADCAST_MAC);
    s.arp('red', 'request', '192.0.2.1', '198.18.1.1');
    s.arp('red', 'reply', '198.18.1.9', '198.18.1.1');
    expect(s.rib.neighbors()).toEqual([]);
    expect(s.env.drops).toEqual({ 'arp/address-conflict': 1, 'arp/bad-mac': 1 });
  });

  test('holds the first packets, and sends them in order on the answer', () => {
    const s = stack();
    for (const byte of [1, 2, 3]) s.rib.sendUnicast(datagram('198.18.1.9', byte));
    expect(s.arps().filter((arp) => arp.targetAddress === '198.18.1.9')).toHaveLength(1);
    s.arp('red', 'reply', '198.18.1.9', '198.18.1.1');
    expect(s.packets().map((packet) => packet.payload[0])).toEqual([1, 2, 3]);
  });

  test('gives up on a silent host after three tries, and leaves nothing behind', () => {
    const s = stack();
    s.arps();
    for (let n = 0; n < 70; n++) s.rib.sendUnicast(datagram('198.18.1.9'));
    s.env.clock.advance(60_000);
    expect(s.arps()).toHaveLength(3);
    expect(s.env.drops).toEqual({ 'arp/queue-full': 6, 'arp/unresolved': 64 });
    expect(s.env.clock.timerCount).toBe(0);
  });

  test('refreshes a gateway by unicast, notices its death, and goes on asking', () => {
    const s = stack(GATEWAY);
    s.meet('red', '198.18.1.2');
    s.env.clock.advance(95_000);
    expect(
      s
        .arps()
        .slice(0, 3)
        .map((arp) => arp.to),
    ).toEqual([PEER_MAC, PEER_MAC, BROADCAST_MAC]);
    expect(s.calls.at(-1)).toBe('198.18.1.2 is gone');
    s.env.clock.advance(10_000);
    expect(s.arps()).not.toEqual([]);
    s.arp('red', 'request', '198.18.1.2', '198.18.1.2', OTHER_MAC);
    expect(s.calls.at(-1)).toBe(`198.18.1.2 is ${OTHER_MAC}`);
  });

  test('forgets nobody while the switch is out of reach', () => {
    const s = stack();
    s.meet('red', '198.18.1.9');
    s.state.connected = false;
    s.env.clock.advance(600_000);
    expect(s.rib.neighbors()).toMatchObject([{ mac: PEER_MAC }]);
  });

  test('a flood fills the cache to its limit, and still we can send', () => {
    const s = stack({ ...GATEWAY, limits: { 'arp-entries': 10 } });
    for (let n = 10; n < 110; n++) s.arp('red', 'request', `198.18.1.${n}`, '198.18.1.1');
    expect(s.env.drops).toEqual({ 'arp/limit': 90 });
    s.rib.sendUnicast(datagram('198.18.1.200'));
    const known = s.rib.neighbors().map((entry) => entry.address);
    expect(known).toHaveLength(11);
    expect(known).toEqual(expect.arrayContaining(['198.18.1.2', '198.18.1.200']));
  });

  test('of equal-cost paths, takes the gateway that answers', () => {
    const s = stack({ routes: [{ prefix: '0.0.0.0/0', via: ['198.18.1.2', '198.18.2.2'] }] });
    s.meet('blue', '198.18.2.2');
    s.rib.sendUnicast(datagram('192.0.2.1'));
    expect(s.packets()).toMatchObject([{ link: 'blue' }]);
  });
});

describe('Neighbor Discovery', () => {
  const solicitation = { type: 'neighbor-solicitation', target: '2001:db8:1::1' } as const;

  test('answers a solicitation as a router, and learns the asker', () => {
    const s = stack();
    s.packets();
    s.icmp('red', { ...solicitation, mac: PEER_MAC }, 'fe80::2', 'ff02::1:ff00:1');
    expect(s.icmps()).toMatchObject([
      {
        type: 'neighbor-advertisement',
        router: true,
        solicited: true,
        ttl: 255,
        destination: 'fe80::2',
      },
    ]);
    expect(s.rib.neighbors()).toMatchObject([{ interface: 'red', address: 'fe80::2' }]);
  });

  test('defends an address against a probe, to all nodes', () => {
    const s = stack();
    s.packets();
    s.icmp('red', solicitation, '::', 'ff02::1:ff00:1');
    expect(s.icmps()).toMatchObject([
      { solicited: false, destination: 'ff02::1', mac: '33:33:00:00:00:01' },
    ]);
  });

  test('resolves a link-local gateway, and heeds the Override flag', () => {
    const s = stack({ routes: [{ prefix: '::/0', via: 'fe80::9%blue' }] });
    expect(s.icmps().filter((m) => m.type === 'neighbor-solicitation')).toMatchObject([
      { link: 'blue', source: 'fe80::2', destination: 'ff02::1:ff00:9', target: 'fe80::9' },
    ]);
    const advertise = (mac: string, override: boolean) => {
      const flags = { router: true, solicited: true, override };
      s.icmp(
        'blue',
        { type: 'neighbor-advertisement', target: 'fe80::9', mac, ...flags },
        'fe80::9',
        'fe80::2',
      );
      return s.rib.neighbors()[0]!.mac;
    };
    expect(advertise(PEER_MAC, false)).toBe(PEER_MAC);
    expect(advertise(OTHER_MAC, false)).toBe(PEER_MAC);
    expect(advertise(OTHER_MAC, true)).toBe(OTHER_MAC);
  });
});

describe('ping', () => {
  const echo = { type: 'echo-request', id: 7, sequence: 9, data: Uint8Array.of(1, 2, 3) } as const;

  test.each([
    ['198.18.1.9', '198.18.255.3'],
    ['2001:db8:1::9', '2001:db8:2::1'],
    ['fe80::2', 'fe80::1'],
  ])('from %s to %s is answered', (from, to) => {
    const s = stack();
    s.meet('red', from);
    s.icmp('red', echo, from, to);
    expect(s.icmps()).toMatchObject([
      { ...echo, type: 'echo-reply', source: to, destination: from, link: 'red' },
    ]);
  });

  test("is not answered for a group or another link's link-local address, and is rate-limited", () => {
    const s = stack({ limits: { 'icmp-rate': 1 } });
    s.meet('red', 'fe80::9');
    s.icmp('red', echo, 'fe80::9', 'ff02::1');
    s.icmp('red', echo, 'fe80::9', 'fe80::2');
    expect(s.packets()).toEqual([]);
    for (let n = 0; n < 25; n++) s.icmp('red', echo, 'fe80::9', 'fe80::1');
    expect(s.packets()).toHaveLength(10);
    expect(s.env.drops).toEqual({ 'ip/not-for-us': 1, 'icmp/rate-limit': 15 });
  });
});
