import type { ForwardingEntry } from '../../src/forwarding/entry';
import {
  builtinDevice,
  controller,
  entry,
  FAMILY_CASES,
  frameFor,
  HOST_MAC,
  prefix,
  set,
  udp,
} from './bench';
import { describeEntry, faultyTransport, inspect } from './inspect';

describe.each(FAMILY_CASES)(
  'IPv$family',
  ({ source, other, group, self, rp, gateway, everything, range }) => {
    /** A switch whose first controller has installed these entries and a way to the RP. */
    async function installed(...entries: ForwardingEntry[]) {
      const device = builtinDevice();
      const first = controller(device);
      first.pipeline.setRoute(prefix(everything), { interfaceId: 4, gateway });
      first.pipeline.setNeighbor({ interfaceId: 4, address: gateway, mac: HOST_MAC });
      for (const wanted of entries) first.pipeline.setEntry(wanted);
      await device.settle();
      const ports = async (port = 1, from: string = source) => {
        await device.settle();
        device.receive(port, frameFor(port, udp(from, group)));
        return device.sent
          .splice(0)
          .map((sent) => sent.port)
          .sort();
      };
      const restart = async () => {
        first.pipeline.close();
        const second = controller(device);
        await device.settle();
        return second.pipeline;
      };
      return { device, first, ports, restart };
    }

    test('the hold keeps outputs, tunnel and neighbour, and then keeps only what is wanted', async () => {
      const { device, ports, restart } = await installed(
        entry(source, group, { register: { from: self, rp } }),
      );
      const pipeline = await restart();
      pipeline.setRoute(prefix(everything), { interfaceId: 4, gateway });
      pipeline.setEntry(entry(source, group, { oifs: set(3) }));
      expect(await ports()).toEqual([2, 3, 4]);
      expect(pipeline.flowStatus({ source, group }).state).toBe('held');
      await device.env.clock.run(89_000);
      expect(await ports()).toEqual([2, 3, 4]);
      await device.env.clock.run(1000);
      expect(await ports()).toEqual([3]);
      const { groups, tables } = await inspect(device);
      expect([
        groups.length,
        tables.register_tunnels,
        tables.neighbors_v4,
        tables.neighbors_v6,
      ]).toEqual([1, [], [], []]);
      expect(pipeline.flowStatus({ source, group }).state).toBe('installed');
    });

    test('a half-learnt entry does not replace an inherited one, but a sure one moves it', async () => {
      const { ports, restart } = await installed(entry(source, group));
      const pipeline = await restart();
      for (const early of [{ iif: 0 }, { iif: 3, oifs: set() }]) {
        pipeline.setEntry(entry(source, group, early));
        expect(await ports()).toEqual([2]);
      }
      pipeline.setEntry(entry(source, group, { iif: 3 }));
      expect([await ports(1), await ports(3)]).toEqual([[], [2]]);
      pipeline.deleteEntry({ source, group });
      expect(await ports()).toEqual([2]);
    });

    test('a new (S,G) entry does not cut a flow off from an inherited (*,G) entry', async () => {
      const { ports, restart } = await installed(entry(undefined, group));
      const pipeline = await restart();
      pipeline.setEntry(entry(source, group, { iif: 3, oifs: set() }));
      expect(await ports()).toEqual([2]);
      pipeline.endRestart();
      expect([await ports(), await ports(1, other)]).toEqual([[], []]);
    });

    test('nor does a new (*,G) entry or a hole cut one off from an inherited range', async () => {
      const { first, ports, restart } = await installed();
      first.pipeline.setRange({
        groups: prefix(range),
        forward: { accept: set(1, 3), oifs: set(2) },
      });
      await ports();
      const pipeline = await restart();
      pipeline.setRange({ groups: prefix(range) });
      expect(await ports(3)).toEqual([2]);
      pipeline.setEntry(entry(undefined, group, { iif: 2, alsoAccept: set(), oifs: set(4) }));
      expect(await ports(3)).toEqual([2, 4]);
      // With another way to the RPA, the old roles could close a loop.
      pipeline.setEntry(entry(undefined, group, { iif: 1, alsoAccept: set(), oifs: set(4) }));
      expect(await ports(3)).toEqual([]);
    });

    test('what is made and dropped during the hold is not kept', async () => {
      const { device, restart } = await installed(entry(source, group));
      const pipeline = await restart();
      pipeline.setEntry(entry(other, group, { oifs: set(3) }));
      await device.settle();
      pipeline.deleteEntry({ source: other, group });
      await device.settle();
      expect((await inspect(device)).flows).toEqual([describeEntry(entry(source, group))]);
    });

    test('a standby writes nothing, and takes over as in a restart', async () => {
      const { device, first, ports } = await installed(entry(source, group));
      let writes = 0;
      const { pipeline, heard } = controller(
        device,
        { role: 'standby' },
        faultyTransport(device, { applied: () => writes++ }),
      );
      pipeline.setEntry(entry(source, group, { oifs: set(3) }));
      await device.env.clock.run(10_000);
      expect([pipeline.state, writes, await ports()]).toEqual(['standby', 0, [2]]);
      first.pipeline.close();
      await device.env.clock.run(1000);
      expect([pipeline.state, await ports()]).toEqual(['primary', [2, 3]]);
      expect(heard.inherited.map(describeEntry)).toEqual([describeEntry(entry(source, group))]);
    });

    test('a deposed controller stops writing and sending', async () => {
      const { device, first, ports } = await installed(entry(source, group));
      controller(device);
      await device.settle();
      const { updates } = first.pipeline.status();
      first.pipeline.forget();
      first.pipeline.send(1, frameFor(1, udp(source, group)));
      expect(await ports()).toEqual([2]);
      expect(first.pipeline.status()).toMatchObject({ state: 'standby', updates });
    });
  },
);
