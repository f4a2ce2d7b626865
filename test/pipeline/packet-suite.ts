import type { FlowCounters } from '../../src/forwarding/entry';
import { decodeFrame, encodeFrame } from '../../src/wire/ethernet';
import { encodeIp, withTtl } from '../../src/wire/ip';
import {
  type Device,
  entry,
  FAMILY_CASES,
  frameFor,
  HOST_MAC,
  macOf,
  prefix,
  set,
  udp,
} from './bench';
import { GATEWAY_MAC, hex, ipOf, registerMaker, useProbe } from './probe';
import { registerSuite } from './register-suite';

/** Every stage of the P4 program, seen from its ports and its CPU port. */
export function packetSuite(getDevice: () => Device) {
  const probe = useProbe(getDevice);
  const { finished, start, feedFrames, output, feed, ports, reasons, drops } = probe;

  describe('interfaces', () => {
    const packet = udp('198.18.1.1', '239.1.1.1');
    const arp = (vlan?: number) =>
      encodeFrame({
        destination: 'ff:ff:ff:ff:ff:ff',
        source: HOST_MAC,
        vlan,
        etherType: 0x806,
        payload: new Uint8Array(46).fill(7),
      });

    test('a port and VLAN pick the interface, and the controller sees no tag', async () => {
      await feedFrames(5, [arp(200)]);
      expect(probe.heard.frames.map(({ iif, frame }) => [iif, hex(frame)])).toEqual([
        [6, hex(arp())],
      ]);
    });

    test('what belongs to no interface, or to another host, is dropped and counted', async () => {
      await feedFrames(9, [arp()]);
      await feedFrames(5, [arp(), arp(300)]);
      const lldp = encodeFrame({ ...decodeFrame(arp()), etherType: 0x88cc });
      const corrupt = frameFor(1, packet);
      corrupt[24]! ^= 1;
      const short = [frameFor(1, packet).subarray(0, 20), frameFor(1, packet).subarray(0, 13)];
      expect(await feedFrames(1, [frameFor(1, packet, macOf(2)), lldp, corrupt, ...short])).toEqual(
        [],
      );
      expect(reasons()).toEqual([]);
      expect(await drops()).toEqual({
        'unknown-interface': 3,
        'other-host': 1,
        'not-ip': 1,
        'bad-header': 3,
      });
    });

    test('a frame is sent with its tag, and padded', async () => {
      probe.pipeline.send(5, arp().subarray(0, 42));
      const [out] = await output();
      expect([out!.port, out!.vlan, out!.frame.length]).toEqual([5, 100, 64]);
      expect(hex(out!.payload)).toBe('07'.repeat(28) + '00'.repeat(18));
    });

    test('only the CPU port can send a packet-out', async () => {
      expect(await feedFrames(1, [Uint8Array.of(0xff, 0xfe, 0, 0, 0, 2, ...arp())])).toEqual([]);
      expect(await drops()).toEqual({ 'forged-packet-out': 1 });
    });

    test('an injected frame that ends after its VLAN tag is dropped and counted', async () => {
      const frame = Uint8Array.of(...new Uint8Array(12), 0x81, 0, 0, 100);
      probe.pipeline.client.sendPacket(frame, { marker: 0xfffe, inject_on: 1 });
      expect(await output()).toEqual([]);
      expect(await drops()).toEqual({ 'bad-header': 1 });
    });

    test('the IPv4 checksum is right for every value that it can start from', async () => {
      probe.pipeline.setEntry(entry('198.18.1.1', '239.1.1.1'));
      const start = (packet[10]! << 8) | packet[11]!;
      const checksums = [0x0000, 0x0001, 0xfdff, 0xfefe, 0xfeff, 0xff00, 0xfffe];
      const packets = checksums.map((sum) =>
        udp('198.18.1.1', '239.1.1.1', { id: (start - sum + 0xffff) % 0xffff }),
      );
      expect(packets.map((p) => (p[10]! << 8) | p[11]!)).toEqual(checksums);
      const out = await feed(1, ...packets);
      expect(out.map(({ payload }) => hex(payload))).toEqual(
        packets.map((p) => hex(withTtl(p, 15))),
      );
    });
  });

  describe.each(FAMILY_CASES)('IPv$family', (c) => {
    const { source, other, group, self, rp, gateway } = c;
    const data = udp(source, group);
    const ip = (destination: string, protocol: number, payload: number[], routerAlert = false) =>
      encodeIp({
        source,
        destination,
        protocol,
        ttl: 1,
        routerAlert,
        payload: Uint8Array.from([...payload, 0, 0, 0, 0, 0, 0, 0]),
      });
    const membership = c.family === 4 ? ip(group, 2, [0x16], true) : ip(group, 58, [131], true);
    const hello = ip(c.allRouters, 103, [0x20]);
    const joinPrune = ip(c.allRouters, 103, [0x23]);
    const register = registerMaker(c);
    const bfd = udp(source, c.allRouters, { port: 3784 });

    describe('control', () => {
      test('goes to the controller and is never forwarded, even where an entry matches', async () => {
        probe.pipeline.setEntry(entry(undefined, group));
        probe.pipeline.setLocalAddresses([self]);
        probe.pipeline.setRoute(prefix(c.everything), { interfaceId: 2, gateway });
        const ospf = ip(c.family === 4 ? '224.0.0.5' : 'ff02::5', 89, [2]);
        const onLink = udp(source, c.family === 4 ? '255.255.255.255' : 'fe80::1');
        const packets = [membership, hello, joinPrune, bfd, ospf, udp(source, self), onLink];
        expect(await feed(1, ...packets)).toEqual([]);
        expect(probe.heard.frames).toEqual(
          packets.map(() => ({
            reason: 'control',
            iif: 1,
            forwarded: false,
            frame: expect.anything(),
          })),
        );
        expect(probe.heard.frames.map(({ frame }) => hex(frame))).toEqual(
          packets.map((packet) => hex(frameFor(1, packet))),
        );
      });

      test('a flood starves neither another class nor another interface', async () => {
        await start({
          'punt-rates': { membership: { rate: 1, burst: 5 }, pim: { rate: 1, burst: 3 } },
        });
        await feed(1, ...Array(20).fill(membership), ...Array(20).fill(joinPrune), hello, bfd);
        const count = (packet: Uint8Array) =>
          probe.heard.frames.filter(({ frame }) => hex(ipOf(frame).bytes) === hex(packet)).length;
        // In real time one more token may have been added.
        expect([5, 6]).toContain(count(membership));
        expect([3, 4]).toContain(count(joinPrune));
        expect([count(hello), count(bfd)]).toEqual([1, 1]);
        expect(await drops()).toEqual({
          'punt-limit-membership': 20 - count(membership),
          'punt-limit-pim': 20 - count(joinPrune),
        });
        await feed(2, membership, joinPrune);
        expect(probe.heard.frames).toHaveLength(2);
      });
    });

    describe('unicast', () => {
      beforeEach(() => {
        probe.pipeline.setRoute(prefix(c.everything), { interfaceId: 5, gateway });
        probe.pipeline.setRoute(prefix(c.subnet), { interfaceId: 4 });
        probe.pipeline.setNeighbor({ interfaceId: 5, address: gateway, mac: GATEWAY_MAC });
        probe.pipeline.setNeighbor({ interfaceId: 4, address: source, mac: HOST_MAC });
      });

      test('takes the longest prefix, through a gateway or to the host itself', async () => {
        const [direct, routed] = await feed(1, udp(other, rp), udp(other, source));
        expect(direct).toMatchObject({ port: 4, source: macOf(4), destination: HOST_MAC });
        expect(routed).toMatchObject({
          port: 5,
          vlan: 100,
          source: macOf(5),
          destination: GATEWAY_MAC,
        });
        expect(hex(routed!.payload)).toBe(hex(udp(other, rp, { ttl: 15 })));
      });

      test('may leave by the interface that it came in on', async () => {
        expect(await ports(4, udp(other, source))).toEqual([4]);
      });

      test("carries another router's Register unchanged", async () => {
        const [out] = await feed(1, register(data));
        expect(hex(out!.payload)).toBe(hex(withTtl(register(data), 59)));
      });

      test('punts what it cannot route, but not what it discards', async () => {
        probe.pipeline.deleteRoute(prefix(c.everything));
        probe.pipeline.setRoute(prefix(self), undefined);
        const packets = [udp(source, other), udp(source, rp), udp(other, source, { ttl: 1 })];
        expect(await feed(1, ...packets, udp(source, self), udp(c.linkLocal, source))).toEqual([]);
        expect(reasons()).toEqual(['unresolved', 'no-route', 'ttl-expired']);
        expect(probe.heard.frames.map(({ frame }) => hex(ipOf(frame).bytes))).toEqual(
          packets.map(hex),
        );
        expect(await drops()).toEqual({
          unresolved: 1,
          'no-route': 1,
          'ttl-expired': 1,
          'discard-route': 1,
          'bad-address': 1,
        });
      });

      test('does not route to loopback, and punts for a gateway of the other family', async () => {
        const [loopback, foreign] =
          c.family === 4 ? ['127.0.0.1', 'fe80::2'] : ['::1', '198.18.2.2'];
        probe.pipeline.setRoute(prefix(rp), { interfaceId: 5, gateway: foreign });
        expect(await feed(1, udp(source, loopback), udp(source, rp))).toEqual([]);
        expect(await drops()).toEqual({ 'bad-address': 1, unresolved: 1 });
      });

      test('reports what is too big', async () => {
        const big = udp(other, source, { size: 1300 });
        expect(await feed(1, big)).toEqual([]);
        expect(
          probe.heard.tooBig.map((report) => ({ ...report, packet: hex(report.packet) })),
        ).toEqual([{ iif: 1, oif: 4, mtu: 1280, packet: hex(big) }]);
      });
    });

    describe('multicast', () => {
      test('rewrites each copy, keeps options, and sends none back', async () => {
        probe.pipeline.setEntry(entry(source, group, { iif: 5, oifs: set(2, 5, 6) }));
        const out = await feed(5, udp(source, group, { routerAlert: true }));
        expect(
          out.map(({ port, vlan, source, destination }) => [port, vlan || 0, source, destination]),
        ).toEqual([
          [2, 0, macOf(2), c.groupMac],
          [5, 200, macOf(6), c.groupMac],
        ]);
        for (const { payload } of out)
          expect(hex(payload)).toBe(hex(udp(source, group, { routerAlert: true, ttl: 15 })));
        expect(reasons()).toEqual([]);
      });

      test('looks up (S,G), then (*,G), then the longest range, and reports a miss', async () => {
        probe.pipeline.setEntry(entry(source, group, { oifs: set(2) }));
        probe.pipeline.setEntry(entry(undefined, group, { oifs: set(3) }));
        probe.pipeline.setRange({
          groups: prefix(c.range),
          forward: { accept: set(1), oifs: set(4) },
        });
        expect(await ports(1, data)).toEqual([2]);
        expect(await ports(1, udp(other, group))).toEqual([3]);
        probe.pipeline.deleteEntry({ source: undefined, group });
        expect(await ports(1, udp(other, group))).toEqual([4]);
        probe.pipeline.setRange({ groups: prefix(c.hole) });
        expect(await ports(1, udp(other, group, { size: 1 }))).toEqual([]);
        expect(
          probe.heard.reports.map((report) => ({ ...report, packet: hex(report.packet) })),
        ).toEqual([
          {
            reason: 'miss',
            iif: 1,
            source: other,
            group,
            packet: hex(udp(other, group, { size: 1 })),
          },
        ]);
      });

      test('reports a wrong interface only for an output, the watched one, or a (*,G) entry', async () => {
        const reported = async () => {
          const found = [];
          for (const id of [2, 3, 4]) {
            expect(await feed(id, data)).toEqual([]);
            found.push(...probe.heard.reports.map(({ reason, iif }) => `${reason} ${iif}`));
          }
          return found;
        };
        probe.pipeline.setEntry(entry(undefined, group));
        expect(await reported()).toEqual([
          'wrong-interface 2',
          'wrong-interface 3',
          'wrong-interface 4',
        ]);
        probe.pipeline.setEntry(entry(source, group, { watch: 4 }));
        expect(await reported()).toEqual(['wrong-interface 2', 'wrong-interface 4']);
        probe.pipeline.setEntry(entry(source, group, { iif: 0, oifs: set() }));
        expect(await reported()).toEqual([]);
      });

      test('BIDIR accepts from a set of interfaces, and reports nothing', async () => {
        probe.pipeline.setEntry(
          entry(undefined, group, { alsoAccept: set(2), oifs: set(1, 2, 3) }),
        );
        expect(await ports(1, data)).toEqual([2, 3]);
        expect(await ports(2, data)).toEqual([1, 3]);
        expect(await ports(3, data)).toEqual([]);
        expect(reasons()).toEqual([]);
      });

      test('a sample is forwarded and reported', async () => {
        probe.pipeline.setEntry(entry(source, group, { sample: true }));
        expect(await ports(1, data)).toEqual([2]);
        expect(probe.heard.reports.map(({ reason, packet }) => [reason, hex(packet)])).toEqual([
          ['sample', hex(data)],
        ]);
      });

      test('counts each flow across changes, and from zero after it is deleted', async () => {
        const flow = { source, group };
        probe.pipeline.setEntry(entry(source, group));
        expect(
          await ports(1, data, udp(source, group, { ttl: 1 }), udp(source, group, { ttl: 2 })),
        ).toEqual([2, 2]);
        probe.pipeline.setEntry(entry(source, group, { oifs: set(3) }));
        await feed(4, data);
        const bytes = 3 * frameFor(1, data).length;
        expect(await finished(probe.pipeline.readFlow(flow))).toEqual({
          packets: 3,
          bytes,
          wrongInterface: 1,
          ttlExpired: 1,
        });
        const read = () =>
          finished(
            new Promise<readonly FlowCounters[]>((done) =>
              probe.pipeline.readCounters([flow, { source: other, group }], done),
            ),
          );
        expect(await read()).toEqual([{ ...flow, packets: 3, bytes, wrongInterface: 1 }]);
        await start();
        probe.pipeline.setEntry(entry(source, group));
        await finished(probe.pipeline.flush());
        expect(await read()).toEqual([{ ...flow, packets: 0, bytes: 0, wrongInterface: 0 }]);
      });

      test('a packet too big for one output still leaves by the others', async () => {
        probe.pipeline.setEntry(entry(source, group, { oifs: set(2, 4) }));
        const size = 1280 - c.header - 8;
        expect(await ports(1, udp(source, group, { size }))).toEqual([2, 4]);
        const big = udp(source, group, { size: size + 1 });
        expect(await ports(1, big)).toEqual([2]);
        expect(
          probe.heard.tooBig.map(({ iif, oif, mtu, packet }) => [iif, oif, mtu, hex(packet)]),
        ).toEqual([[1, 4, 1280, hex(big)]]);
      });

      test('a link-local source is not forwarded', async () => {
        probe.pipeline.setEntry(entry(undefined, group));
        expect(await ports(1, udp(c.linkLocal, group))).toEqual([]);
      });

      test('an injected packet waits for its entry, and is never reported', async () => {
        probe.pipeline.inject(1, udp(other, group));
        probe.pipeline.setEntry(entry(source, group, { oifs: set(1, 3), sample: true }));
        probe.pipeline.inject(1, data);
        await finished(probe.pipeline.flush());
        const out = await output();
        expect(
          out.map(({ port, destination, payload }) => [port, destination, hex(payload)]),
        ).toEqual([[3, c.groupMac, hex(withTtl(data, 15))]]);
        expect(reasons()).toEqual([]);
      });

      test('a fast flow is reported for a burst, and does not hide the next', async () => {
        await start({ 'punt-rates': { flow: { rate: 1, burst: 40 } } });
        await feed(1, ...Array(100).fill(data), udp(other, group));
        expect(probe.heard.reports.filter((report) => report.source === other)).toHaveLength(1);
        expect(probe.heard.reports.length).toBeGreaterThanOrEqual(41);
        expect(probe.heard.reports.length).toBeLessThanOrEqual(44);
        probe.pipeline.setEntry(entry(source, group, { sample: true }));
        await feed(1, data);
        expect(reasons()).toEqual(['sample']);
      });

      test('1,000 flows that start together are all reported', async () => {
        await feed(1, ...Array.from({ length: 1000 }, (_, n) => udp(source, c.nthGroup(n))));
        expect(new Set(probe.heard.reports.map((report) => report.group)).size).toBe(1000);
      });
    });

    registerSuite(probe, c);

    test('a new controller finds every kind of entry as it was set, and rewrites none', async () => {
      const entries = [
        entry(undefined, group, { alsoAccept: set(2, 3), oifs: set(1, 2) }),
        entry(source, group, {
          oifs: set(5, 6),
          watch: 3,
          sample: true,
          register: { from: self, rp },
        }),
      ];
      probe.pipeline.setRoute(prefix(c.everything), { interfaceId: 3, gateway });
      probe.pipeline.setNeighbor({ interfaceId: 3, address: gateway, mac: GATEWAY_MAC });
      probe.pipeline.setRange({
        groups: prefix(c.range),
        forward: { accept: set(1), oifs: set(4) },
      });
      for (const wanted of entries) probe.pipeline.setEntry(wanted);
      expect(await ports(1, data)).toEqual([3, 5, 5]);
      await start({ 'restart-hold': '60s' });
      const plain = (list: typeof entries) =>
        list.map((e) => ({ ...e, oifs: e.oifs.key, alsoAccept: e.alsoAccept?.key }));
      expect(plain(probe.heard.inherited)).toEqual(plain(entries));
      const { updates, tables } = probe.pipeline.status();
      expect(updates).toBe(tables.find(({ name }) => name === 'meters')!.installed);
      expect(await ports(1, data, udp(source, c.nthGroup(1)))).toEqual([3, 4, 5, 5]);
      probe.pipeline.endRestart();
      expect(await ports(1, data)).toEqual([]);
    });
  });
}
