import type { FlowCounters } from '../../src/forwarding/entry';
import { decodeFrame, encodeFrame } from '../../src/wire/ethernet';
import { fragmentIp } from '../../src/wire/fragment';
import { decodeIp, encodeIp, withTtl } from '../../src/wire/ip';
import { decodePim, encodePim } from '../../src/wire/pim/codec';
import {
  controller,
  type Device,
  entry,
  FAMILY_CASES,
  frameFor,
  HOST_MAC,
  INTERFACES,
  macOf,
  prefix,
  set,
  udp,
} from './bench';

const REGISTER_INTERFACE = 4095;
const GATEWAY_MAC = '02:bb:00:00:00:01';
const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
const ipOf = (frame: Uint8Array) => decodeIp(decodeFrame(frame).payload);

/** Every stage of the P4 program, seen from its ports and its CPU port. */
export function packetSuite(getDevice: () => Device) {
  let device: Device;
  let { pipeline, heard } = {} as ReturnType<typeof controller>;
  let dropsBefore: Record<string, number>;

  async function finished<T>(promise: Promise<T>) {
    let done = false;
    promise.finally(() => (done = true)).catch(() => {});
    while (!done) await device.settle();
    return promise;
  }

  async function start(settings: object = {}) {
    pipeline?.close();
    ({ pipeline, heard } = controller(device, { 'restart-hold': '0s', ...settings }));
    while (pipeline.state !== 'primary') await device.settle();
    await finished(pipeline.flush());
    dropsBefore = await finished(pipeline.readDrops());
  }

  /** What leaves the ports once these frames have arrived, by port and VLAN. */
  async function feedFrames(port: number, frames: Uint8Array[]) {
    await finished(pipeline.flush());
    for (const list of [device.sent, heard.frames, heard.reports, heard.tooBig]) list.length = 0;
    for (const [i, frame] of frames.entries()) {
      device.receive(port, frame);
      // BMv2's queues hold 64 packets.
      if (i % 50 === 49) await device.settle();
    }
    return output();
  }

  async function output() {
    await device.settle();
    const decoded = device.sent
      .splice(0)
      .map(({ port, frame }) => ({ port, frame, ...decodeFrame(frame) }));
    return decoded.sort((a, b) => a.port - b.port || (a.vlan ?? 0) - (b.vlan ?? 0));
  }

  const feed = (id: number, ...packets: Uint8Array[]) =>
    feedFrames(
      INTERFACES[id - 1]!.port,
      packets.map((packet) => frameFor(id, packet)),
    );
  const ports = async (id: number, ...packets: Uint8Array[]) =>
    (await feed(id, ...packets)).map(({ port }) => port);
  const reasons = () => [...heard.frames, ...heard.reports].map(({ reason }) => reason);

  async function drops() {
    const now = Object.entries(await finished(pipeline.readDrops()));
    return Object.fromEntries(
      now
        .map(([key, count]) => [key, count - (dropsBefore[key] ?? 0)])
        .filter(([, count]) => count),
    );
  }

  beforeEach(async () => {
    device = getDevice();
    await start();
  });
  afterEach(() => pipeline.close());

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
      expect(heard.frames.map(({ iif, frame }) => [iif, hex(frame)])).toEqual([[6, hex(arp())]]);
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
      pipeline.send(5, arp().subarray(0, 42));
      const [out] = await output();
      expect([out!.port, out!.vlan, out!.frame.length]).toEqual([5, 100, 64]);
      expect(hex(out!.payload)).toBe('07'.repeat(28) + '00'.repeat(18));
    });

    test('only the CPU port can send a packet-out', async () => {
      expect(await feedFrames(1, [Uint8Array.of(0xff, 0xfe, 0, 0, 0, 2, ...arp())])).toEqual([]);
      expect(await drops()).toEqual({ 'forged-packet-out': 1 });
    });

    test('the IPv4 checksum is right for every value that it can start from', async () => {
      pipeline.setEntry(entry('198.18.1.1', '239.1.1.1'));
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
    const bfd = udp(source, c.allRouters, { port: 3784 });
    const register = (
      packet: Uint8Array,
      { to = rp as string, from = other as string, nullRegister = false } = {},
    ) => {
      const message = {
        type: 'register',
        border: false,
        nullRegister,
        innerSource: source,
        group,
        packet,
      } as const;
      return encodeIp({
        source: from,
        destination: to,
        protocol: 103,
        ttl: 60,
        payload: encodePim(message, from, to),
      });
    };

    describe('control', () => {
      test('goes to the controller and is never forwarded, even where an entry matches', async () => {
        pipeline.setEntry(entry(undefined, group));
        pipeline.setLocalAddresses([self]);
        pipeline.setRoute(prefix(c.everything), { interfaceId: 2, gateway });
        const ospf = ip(c.family === 4 ? '224.0.0.5' : 'ff02::5', 89, [2]);
        const onLink = udp(source, c.family === 4 ? '255.255.255.255' : 'fe80::1');
        const packets = [membership, hello, joinPrune, bfd, ospf, udp(source, self), onLink];
        expect(await feed(1, ...packets)).toEqual([]);
        expect(heard.frames).toEqual(
          packets.map(() => ({
            reason: 'control',
            iif: 1,
            forwarded: false,
            frame: expect.anything(),
          })),
        );
        expect(heard.frames.map(({ frame }) => hex(frame))).toEqual(
          packets.map((packet) => hex(frameFor(1, packet))),
        );
      });

      test('a flood starves neither another class nor another interface', async () => {
        await start({
          'punt-rates': { membership: { rate: 1, burst: 5 }, pim: { rate: 1, burst: 3 } },
        });
        await feed(1, ...Array(20).fill(membership), ...Array(20).fill(joinPrune), hello, bfd);
        const count = (packet: Uint8Array) =>
          heard.frames.filter(({ frame }) => hex(ipOf(frame).bytes) === hex(packet)).length;
        // In real time one more token may have been added.
        expect([5, 6]).toContain(count(membership));
        expect([3, 4]).toContain(count(joinPrune));
        expect([count(hello), count(bfd)]).toEqual([1, 1]);
        expect(await drops()).toEqual({
          'punt-limit-membership': 20 - count(membership),
          'punt-limit-pim': 20 - count(joinPrune),
        });
        await feed(2, membership, joinPrune);
        expect(heard.frames).toHaveLength(2);
      });
    });

    describe('unicast', () => {
      beforeEach(() => {
        pipeline.setRoute(prefix(c.everything), { interfaceId: 5, gateway });
        pipeline.setRoute(prefix(c.subnet), { interfaceId: 4 });
        pipeline.setNeighbor({ interfaceId: 5, address: gateway, mac: GATEWAY_MAC });
        pipeline.setNeighbor({ interfaceId: 4, address: source, mac: HOST_MAC });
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
        pipeline.deleteRoute(prefix(c.everything));
        pipeline.setRoute(prefix(self), undefined);
        const packets = [udp(source, other), udp(source, rp), udp(other, source, { ttl: 1 })];
        expect(await feed(1, ...packets, udp(source, self), udp(c.linkLocal, source))).toEqual([]);
        expect(reasons()).toEqual(['unresolved', 'no-route', 'ttl-expired']);
        expect(heard.frames.map(({ frame }) => hex(ipOf(frame).bytes))).toEqual(packets.map(hex));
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
        pipeline.setRoute(prefix(rp), { interfaceId: 5, gateway: foreign });
        expect(await feed(1, udp(source, loopback), udp(source, rp))).toEqual([]);
        expect(await drops()).toEqual({ 'bad-address': 1, unresolved: 1 });
      });

      test('reports what is too big', async () => {
        const big = udp(other, source, { size: 1300 });
        expect(await feed(1, big)).toEqual([]);
        expect(heard.tooBig.map((report) => ({ ...report, packet: hex(report.packet) }))).toEqual([
          { iif: 1, oif: 4, mtu: 1280, packet: hex(big) },
        ]);
      });
    });

    describe('multicast', () => {
      test('rewrites each copy, keeps options, and sends none back', async () => {
        pipeline.setEntry(entry(source, group, { iif: 5, oifs: set(2, 5, 6) }));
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
        pipeline.setEntry(entry(source, group, { oifs: set(2) }));
        pipeline.setEntry(entry(undefined, group, { oifs: set(3) }));
        pipeline.setRange({ groups: prefix(c.range), forward: { accept: set(1), oifs: set(4) } });
        expect(await ports(1, data)).toEqual([2]);
        expect(await ports(1, udp(other, group))).toEqual([3]);
        pipeline.deleteEntry({ source: undefined, group });
        expect(await ports(1, udp(other, group))).toEqual([4]);
        pipeline.setRange({ groups: prefix(c.hole) });
        expect(await ports(1, udp(other, group, { size: 1 }))).toEqual([]);
        expect(heard.reports.map((report) => ({ ...report, packet: hex(report.packet) }))).toEqual([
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
            found.push(...heard.reports.map(({ reason, iif }) => `${reason} ${iif}`));
          }
          return found;
        };
        pipeline.setEntry(entry(undefined, group));
        expect(await reported()).toEqual([
          'wrong-interface 2',
          'wrong-interface 3',
          'wrong-interface 4',
        ]);
        pipeline.setEntry(entry(source, group, { watch: 4 }));
        expect(await reported()).toEqual(['wrong-interface 2', 'wrong-interface 4']);
        pipeline.setEntry(entry(source, group, { iif: 0, oifs: set() }));
        expect(await reported()).toEqual([]);
      });

      test('BIDIR accepts from a set of interfaces, and reports nothing', async () => {
        pipeline.setEntry(entry(undefined, group, { alsoAccept: set(2), oifs: set(1, 2, 3) }));
        expect(await ports(1, data)).toEqual([2, 3]);
        expect(await ports(2, data)).toEqual([1, 3]);
        expect(await ports(3, data)).toEqual([]);
        expect(reasons()).toEqual([]);
      });

      test('a sample is forwarded and reported', async () => {
        pipeline.setEntry(entry(source, group, { sample: true }));
        expect(await ports(1, data)).toEqual([2]);
        expect(heard.reports.map(({ reason, packet }) => [reason, hex(packet)])).toEqual([
          ['sample', hex(data)],
        ]);
      });

      test('counts each flow across changes, and from zero after it is deleted', async () => {
        const flow = { source, group };
        pipeline.setEntry(entry(source, group));
        expect(
          await ports(1, data, udp(source, group, { ttl: 1 }), udp(source, group, { ttl: 2 })),
        ).toEqual([2, 2]);
        pipeline.setEntry(entry(source, group, { oifs: set(3) }));
        await feed(4, data);
        const bytes = 3 * frameFor(1, data).length;
        expect(await finished(pipeline.readFlow(flow))).toEqual({
          packets: 3,
          bytes,
          wrongInterface: 1,
          ttlExpired: 1,
        });
        const read = () =>
          finished(
            new Promise<readonly FlowCounters[]>((done) =>
              pipeline.readCounters([flow, { source: other, group }], done),
            ),
          );
        expect(await read()).toEqual([{ ...flow, packets: 3, bytes, wrongInterface: 1 }]);
        await start();
        pipeline.setEntry(entry(source, group));
        await finished(pipeline.flush());
        expect(await read()).toEqual([{ ...flow, packets: 0, bytes: 0, wrongInterface: 0 }]);
      });

      test('a packet too big for one output still leaves by the others', async () => {
        pipeline.setEntry(entry(source, group, { oifs: set(2, 4) }));
        const size = 1280 - c.header - 8;
        expect(await ports(1, udp(source, group, { size }))).toEqual([2, 4]);
        const big = udp(source, group, { size: size + 1 });
        expect(await ports(1, big)).toEqual([2]);
        expect(
          heard.tooBig.map(({ iif, oif, mtu, packet }) => [iif, oif, mtu, hex(packet)]),
        ).toEqual([[1, 4, 1280, hex(big)]]);
      });

      test('a link-local source is not forwarded', async () => {
        pipeline.setEntry(entry(undefined, group));
        expect(await ports(1, udp(c.linkLocal, group))).toEqual([]);
      });

      test('an injected packet waits for its entry, and is never reported', async () => {
        pipeline.inject(1, udp(other, group));
        pipeline.setEntry(entry(source, group, { oifs: set(1, 3), sample: true }));
        pipeline.inject(1, data);
        await finished(pipeline.flush());
        const out = await output();
        expect(
          out.map(({ port, destination, payload }) => [port, destination, hex(payload)]),
        ).toEqual([[3, c.groupMac, hex(withTtl(data, 15))]]);
        expect(reasons()).toEqual([]);
      });

      test('a fast flow is reported for a burst, and does not hide the next', async () => {
        await start({ 'punt-rates': { flow: { rate: 1, burst: 40 } } });
        await feed(1, ...Array(100).fill(data), udp(other, group));
        expect(heard.reports.filter((report) => report.source === other)).toHaveLength(1);
        expect(heard.reports.length).toBeGreaterThanOrEqual(41);
        expect(heard.reports.length).toBeLessThanOrEqual(44);
        pipeline.setEntry(entry(source, group, { sample: true }));
        await feed(1, data);
        expect(reasons()).toEqual(['sample']);
      });

      test('1,000 flows that start together are all reported', async () => {
        await feed(1, ...Array.from({ length: 1000 }, (_, n) => udp(source, c.nthGroup(n))));
        expect(new Set(heard.reports.map((report) => report.group)).size).toBe(1000);
      });
    });

    describe('the Register tunnel', () => {
      const tunnel = { from: self, rp };
      const overhead = c.header + 8;
      beforeEach(() => {
        pipeline.setRoute(prefix(c.everything), { interfaceId: 1, gateway });
        pipeline.setNeighbor({ interfaceId: 1, address: gateway, mac: GATEWAY_MAC });
        pipeline.setEntry(entry(source, group, { register: tunnel }));
      });

      const expectRegister = (frame: Uint8Array, inner: Uint8Array) => {
        const outer = ipOf(frame);
        expect(outer).toMatchObject({ source: self, destination: rp, ttl: 64 });
        expect(decodePim(outer)).toMatchObject({
          type: 'register',
          nullRegister: false,
          border: false,
        });
        expect(hex(outer.payload)).toBe(
          hex(decodeIp(register(withTtl(inner, 15), { from: self })).payload),
        );
      };

      test('encapsulates beside the native copies, even back over the incoming link', async () => {
        const withOptions = udp(source, group, { routerAlert: true });
        const [wrapped, native] = await feed(1, withOptions);
        expect(wrapped).toMatchObject({ port: 1, source: macOf(1), destination: GATEWAY_MAC });
        expectRegister(wrapped!.frame, withOptions);
        expect([native!.port, hex(native!.payload)]).toEqual([2, hex(withTtl(withOptions, 15))]);
      });

      test('follows the route to the RP, and hands over Registers until the neighbour is known', async () => {
        await feed(1, data);
        pipeline.setRoute(prefix(rp), { interfaceId: 6, gateway });
        expect(await ports(1, data)).toEqual([2]);
        expect(reasons()).toEqual(['unresolved']);
        expectRegister(heard.frames[0]!.frame, data);
        pipeline.setNeighbor({ interfaceId: 6, address: gateway, mac: HOST_MAC });
        expect((await feed(1, data))[1]).toMatchObject({
          port: 5,
          vlan: 200,
          destination: HOST_MAC,
        });
        pipeline.setRoute(prefix(rp), undefined);
        expect(await ports(1, data)).toEqual([2]);
        expect(await drops()).toEqual({ unresolved: 1, 'unknown-output': 1 });
      });

      test.each([1500, 1400])('reports what does not fit in %i bytes', async (mtu) => {
        pipeline.setPathMtu(rp, mtu);
        const size = mtu - overhead - c.header - 8;
        expect(await ports(1, udp(source, group, { size }))).toEqual([1, 2]);
        const big = udp(source, group, { size: size + 1 });
        expect(await ports(1, big)).toEqual([2]);
        expect(heard.tooBig.map((report) => ({ ...report, packet: hex(report.packet) }))).toEqual([
          { iif: 1, oif: 1, tunnel, mtu: mtu - overhead, packet: hex(big) },
        ]);
      });
    });

    describe('the RP', () => {
      const copies = () =>
        heard.frames.map(({ reason, iif, forwarded, frame }) => [
          reason,
          iif,
          forwarded,
          hex(ipOf(frame).bytes),
        ]);
      beforeEach(() => {
        pipeline.setLocalAddresses([self, rp]);
        pipeline.setRpAddresses([rp]);
        pipeline.setEntry(entry(undefined, group, { iif: REGISTER_INTERFACE, oifs: set(1, 2) }));
      });

      test('forwards the inner packet, and copies the Register to the controller', async () => {
        const out = await feed(1, register(data));
        expect(
          out.map(({ port, destination, payload }) => [port, destination, hex(payload)]),
        ).toEqual([1, 2].map((port) => [port, c.groupMac, hex(withTtl(data, 15))]));
        expect(copies()).toEqual([['register', 1, true, hex(register(data))]]);
      });

      test('says when it did not forward', async () => {
        pipeline.setEntry(entry(source, group, { iif: 3 }));
        const packets = [register(data), register(udp(source, c.nthGroup(1)))];
        expect(await feed(1, ...packets)).toEqual([]);
        expect(copies()).toEqual(packets.map((packet) => ['register', 1, false, hex(packet)]));
        expect(heard.reports).toEqual([]);
      });

      test('forwards all of a busy source, and copies only a metered sample', async () => {
        expect(await feed(1, ...Array(200).fill(register(data)))).toHaveLength(400);
        expect(heard.frames.length).toBeGreaterThanOrEqual(64);
        expect(heard.frames.length).toBeLessThan(120);
      });

      test('leaves whole the Registers that are not plain data for an RP address', async () => {
        const packets = [
          register(new Uint8Array(), { nullRegister: true }),
          register(data, { to: self }),
          register(data.subarray(0, -1)),
          register(udp(source, c.allRouters)),
          register(udp(source, other)),
          ...fragmentIp(register(udp(source, group, { size: 1400 })), 1280, 1),
        ];
        expect(await feed(1, ...packets)).toEqual([]);
        expect(copies()).toEqual(packets.map((packet) => ['control', 1, false, hex(packet)]));
      });

      test('decapsulates only what the filter passes', async () => {
        const passes = async (from: string) => (await feed(1, register(data, { from }))).length > 0;
        pipeline.setRegisterFilter({ allow: [prefix(c.subnet)], deny: [prefix(other)] });
        expect([await passes(source), await passes(other), await passes(self)]).toEqual([
          true,
          false,
          false,
        ]);
        expect(reasons()).toEqual(['control']);
        pipeline.setRegisterFilter({ allow: [prefix(source)], deny: [prefix(c.subnet)] });
        expect(await passes(source)).toBe(false);
        pipeline.setRegisterFilter(undefined);
        expect(await passes(other)).toBe(true);
      });
    });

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
      pipeline.setRoute(prefix(c.everything), { interfaceId: 3, gateway });
      pipeline.setNeighbor({ interfaceId: 3, address: gateway, mac: GATEWAY_MAC });
      pipeline.setRange({ groups: prefix(c.range), forward: { accept: set(1), oifs: set(4) } });
      for (const wanted of entries) pipeline.setEntry(wanted);
      expect(await ports(1, data)).toEqual([3, 5, 5]);
      await start({ 'restart-hold': '60s' });
      const plain = (list: typeof entries) =>
        list.map((e) => ({ ...e, oifs: e.oifs.key, alsoAccept: e.alsoAccept?.key }));
      expect(plain(heard.inherited)).toEqual(plain(entries));
      const { updates, tables } = pipeline.status();
      expect(updates).toBe(tables.find(({ name }) => name === 'meters')!.installed);
      expect(await ports(1, data, udp(source, c.nthGroup(1)))).toEqual([3, 4, 5, 5]);
      pipeline.endRestart();
      expect(await ports(1, data)).toEqual([]);
    });
  });
}
