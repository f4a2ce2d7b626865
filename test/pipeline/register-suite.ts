import { REGISTER_INTERFACE } from '../../src/core/interface';
import { fragmentIp } from '../../src/wire/fragment';
import { decodeIp, withTtl } from '../../src/wire/ip';
import { decodePim } from '../../src/wire/pim/codec';
import { entry, HOST_MAC, macOf, prefix, set, udp } from './bench';
import { type FamilyCase, GATEWAY_MAC, hex, ipOf, type Probe, registerMaker } from './probe';

export function registerSuite(probe: Probe, c: FamilyCase) {
  const { feed, ports, reasons, drops } = probe;
  const { source, other, group, self, rp, gateway } = c;
  const data = udp(source, group);
  const register = registerMaker(c);

  describe('the Register tunnel', () => {
    const tunnel = { from: self, rp };
    const overhead = c.header + 8;
    beforeEach(() => {
      probe.pipeline.setRoute(prefix(c.everything), { interfaceId: 1, gateway });
      probe.pipeline.setNeighbor({ interfaceId: 1, address: gateway, mac: GATEWAY_MAC });
      probe.pipeline.setEntry(entry(source, group, { register: tunnel }));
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
      probe.pipeline.setRoute(prefix(rp), { interfaceId: 6, gateway });
      expect(await ports(1, data)).toEqual([2]);
      expect(reasons()).toEqual(['unresolved']);
      expectRegister(probe.heard.frames[0]!.frame, data);
      probe.pipeline.setNeighbor({ interfaceId: 6, address: gateway, mac: HOST_MAC });
      expect((await feed(1, data))[1]).toMatchObject({
        port: 5,
        vlan: 200,
        destination: HOST_MAC,
      });
      probe.pipeline.setRoute(prefix(rp), undefined);
      expect(await ports(1, data)).toEqual([2]);
      expect(await drops()).toEqual({ unresolved: 1, 'unknown-output': 1 });
    });

    test.each([1500, 1400])('reports what does not fit in %i bytes', async (mtu) => {
      probe.pipeline.setPathMtu(rp, mtu);
      const size = mtu - overhead - c.header - 8;
      expect(await ports(1, udp(source, group, { size }))).toEqual([1, 2]);
      const big = udp(source, group, { size: size + 1 });
      expect(await ports(1, big)).toEqual([2]);
      expect(
        probe.heard.tooBig.map((report) => ({ ...report, packet: hex(report.packet) })),
      ).toEqual([{ iif: 1, oif: 1, tunnel, mtu: mtu - overhead, packet: hex(big) }]);
    });
  });

  describe('the RP', () => {
    const copies = () =>
      probe.heard.frames.map(({ reason, iif, forwarded, frame }) => [
        reason,
        iif,
        forwarded,
        hex(ipOf(frame).bytes),
      ]);
    beforeEach(() => {
      probe.pipeline.setLocalAddresses([self, rp]);
      probe.pipeline.setRpAddresses([rp]);
      probe.pipeline.setEntry(
        entry(undefined, group, { iif: REGISTER_INTERFACE, oifs: set(1, 2) }),
      );
    });

    test('forwards the inner packet, and copies the Register to the controller', async () => {
      const out = await feed(1, register(data));
      expect(
        out.map(({ port, destination, payload }) => [port, destination, hex(payload)]),
      ).toEqual([1, 2].map((port) => [port, c.groupMac, hex(withTtl(data, 15))]));
      expect(copies()).toEqual([['register', 1, true, hex(register(data))]]);
    });

    test('says when it did not forward', async () => {
      probe.pipeline.setEntry(entry(source, group, { iif: 3 }));
      const packets = [register(data), register(udp(source, c.nthGroup(1)))];
      expect(await feed(1, ...packets)).toEqual([]);
      expect(copies()).toEqual(packets.map((packet) => ['register', 1, false, hex(packet)]));
      expect(probe.heard.reports).toEqual([]);
    });

    test('forwards all of a busy source, and copies only a metered sample', async () => {
      expect(await feed(1, ...Array(200).fill(register(data)))).toHaveLength(400);
      expect(probe.heard.frames.length).toBeGreaterThanOrEqual(64);
      expect(probe.heard.frames.length).toBeLessThan(120);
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

    test('leaves whole a Register with any bit of its checksum wrong', async () => {
      const packets = Array.from({ length: 16 }, (_, bit) => {
        const packet = register(data);
        packet[c.header + 2 + (bit >> 3)] ^= 1 << (bit & 7);
        return packet;
      });
      expect(await feed(1, ...packets)).toEqual([]);
      expect(copies()).toEqual(packets.map((packet) => ['control', 1, false, hex(packet)]));
    });

    test('decapsulates only what the filter passes', async () => {
      const passes = async (from: string) => (await feed(1, register(data, { from }))).length > 0;
      probe.pipeline.setRegisterFilter({ allow: [prefix(c.subnet)], deny: [prefix(other)] });
      expect([await passes(source), await passes(other), await passes(self)]).toEqual([
        true,
        false,
        false,
      ]);
      expect(reasons()).toEqual(['control']);
      probe.pipeline.setRegisterFilter({ allow: [prefix(source)], deny: [prefix(c.subnet)] });
      expect(await passes(source)).toBe(false);
      probe.pipeline.setRegisterFilter(undefined);
      expect(await passes(other)).toBe(true);
    });
  });
}
