import { FAMILIES, type Family } from '../../src/core/address';
import { type Host, PERFECT } from '../support/rig/host';
import type { Network } from '../support/rig/network';
import { P4pim, type SwitchKind } from '../support/rig/p4pim';
import { signalled } from '../support/rig/signals';
import { describeAsRoot, useNetwork } from '../support/rig/suite';
import { until } from '../support/rig/wait';

//  camera, stranger - head -core- edge (RP) - tv
//                                  |   |
//                            spoofer   old
const topology = {
  links: {
    studio: ['head', 'camera', 'stranger'],
    core: ['head', 'edge'],
    lounge: ['edge', 'tv'],
    attic: ['edge', 'old'],
    garage: ['edge', 'spoofer'],
  },
  hosts: ['camera', 'stranger', 'tv', 'old', 'spoofer'],
};

const CORE_VLAN = 100;
const OLD_HOSTS = {
  'ipv4/conf/attic/force_igmp_version': 2,
  'ipv6/conf/attic/force_mld_version': 1,
};
/** The first byte of an IGMPv2 or MLDv1 report, and of a leave. */
const OLD_TYPES = { 4: [0x16, 0x17], 6: [131, 132] };
/** The UDP payload that fills a 1,500-byte packet. */
const FULL_SIZE = { 4: 1472, 6: 1452 };

let groups = 0;
const newChannel = (family: Family) => `${family === 4 ? '232.1.1.' : 'ff3e::8000:'}${++groups}`;
const newGroup = (family: Family) => `${family === 4 ? '239.1.1.' : 'ff0e::1:'}${++groups}`;

/** What two routers owe to ordinary Linux hosts, whichever switch they run on. */
export function linuxScenarios(title: string, kind: SwitchKind): void {
  describeAsRoot(title, ['ping', 'ethtool'], () => {
    let head: P4pim;
    let edge: P4pim;

    const scenario = useNetwork(topology, async (network) => {
      const { plan, hosts } = network;
      await hosts.old.namespace.sysctl(OLD_HOSTS);
      // Linux leaves checksums on a veth unfinished. The built-in switch copes; BMv2 does not.
      for (const { namespace, attachment } of kind === 'bmv2' ? Object.values(hosts) : []) {
        await namespace.run('ethtool', '-K', attachment.link, 'tx', 'off');
      }
      const settings = {
        rp: FAMILIES.map((family) => ({ address: plan.loopback('edge', family) })),
        switch: { 'restart-hold': '8s' },
        interfaces: { core: { vlan: CORE_VLAN } },
      };
      const starts = plan.routers.map((name) => P4pim.start(network, name, { kind, settings }));
      [head, edge] = await Promise.all(starts);
      await Promise.all([head.ready(FAMILIES), edge.ready(FAMILIES)]);
    });

    /** A channel from the camera that has begun to reach `host`. */
    async function watch({ hosts }: Network, family: Family, host: Host = hosts.tv) {
      const stream = await hosts.camera.send(newChannel(family));
      const receiver = await host.join(stream.group, stream.source);
      return { stream, receiver, first: await receiver.reached(stream) };
    }

    describe.each(FAMILIES)('IPv%i', (family) => {
      scenario('ping reaches each router and the far host', async ({ hosts, plan }) => {
        const targets = [
          plan.at('edge', 'lounge').address[family],
          plan.loopback('head', family),
          hosts.camera.attachment.address[family],
        ];
        for (const [hops, target] of targets.entries()) {
          const output = await hosts.tv.namespace.run('ping', '-n', '-c1', '-w30', target);
          expect(output).toContain(`bytes from ${target}`);
          if (hops === 2) expect(output).toContain('ttl=62');
        }
      });

      scenario('a socket that has joined a channel gets every packet', async ({ hosts, links }) => {
        const group = newChannel(family);
        const source = hosts.camera.addressFor(group);
        const tv = await hosts.tv.join(group, source);
        for (const router of [edge, head]) await router.forwards(group);
        const stream = await hosts.camera.send(group, { count: 200, size: FULL_SIZE[family] });
        expect(await tv.tally(stream, 0, 200)).toEqual(PERFECT);
        expect(new Set(links.core.data(stream).map(({ vlan }) => vlan))).toEqual(
          new Set([CORE_VLAN]),
        );
        expect(links.lounge.data(stream)[0]).toMatchObject({
          vlan: undefined,
          packet: { ttl: 14 },
        });
        expect([...links.attic.data(stream), ...links.garage.data(stream)]).toEqual([]);
      });

      scenario('traffic stops after a leave, and other traffic does not', async (network) => {
        const [leaving, staying] = [await watch(network, family), await watch(network, family)];
        await leaving.receiver.leave();
        for (const link of [network.links.lounge, network.links.core]) {
          await link.fallsQuiet(leaving.stream, () => link.data(staying.stream));
        }
        expect(await staying.receiver.since(staying.stream, staying.first, 1)).toEqual(PERFECT);
      });

      scenario('another source, or the wrong interface, never gets through', async (network) => {
        const { hosts, links } = network;
        const { stream, receiver, first } = await watch(network, family);
        const { group, source } = stream;
        await hosts.spoofer.namespace.sh(`ip address add ${source} dev garage`);
        const other = await hosts.stranger.send(group, { count: 50 });
        const forged = await hosts.spoofer.send(group, { count: 50, source, size: 300 });
        await until('both to have sent', () =>
          [links.studio.data(other), links.garage.data(forged)].every(({ length }) => length >= 50),
        );
        await hosts.spoofer.namespace.sh(
          `ip address delete ${source}/${family === 4 ? 32 : 128} dev garage`,
        );

        expect(await receiver.since(stream, first)).toEqual(PERFECT);
        // The socket would hide a leak, so the links are the witnesses.
        for (const link of [links.core, links.lounge]) {
          expect(link.data(other)).toEqual([]);
          expect(link.data(forged).filter(({ packet }) => packet.payload.length > 300)).toEqual([]);
        }
      });

      scenario(
        'a new source of a group is heard from its first packet',
        async ({ hosts, links }) => {
          const group = newGroup(family);
          const tv = await hosts.tv.join(group);
          await edge.forwards(group);
          for (const sender of [hosts.camera, hosts.stranger]) {
            const stream = await sender.send(group);
            // It goes through the controller, so later ones may overtake it.
            await until('the first packet', async () => (await tv.received(stream)).includes(0));
            await until('the RP to join', () => signalled(links.core, 'edge', 'joins', stream));
            await until('a Register-Stop', () =>
              links.core
                .pim('register-stop', 'edge')
                .some((stop) => stop.group.address === group && stop.source === stream.source),
            );
            expect(await tv.next(stream)).toEqual(PERFECT);
            expect(links.core.pim('register', 'head')).toContainEqual(
              expect.objectContaining({ group, innerSource: stream.source, nullRegister: false }),
            );
          }
        },
      );

      const older = family === 4 ? 'IGMPv2' : 'MLDv1';
      scenario(`a host that speaks only ${older} joins and leaves`, async ({ hosts, links }) => {
        const stream = await hosts.camera.send(newGroup(family));
        const old = await hosts.old.join(stream.group);
        await until('the source tree', () => links.core.data(stream).length > 50);
        expect(await old.next(stream)).toEqual(PERFECT);
        await old.leave();
        await links.attic.fallsQuiet(stream, () => links.studio.data(stream));
        const sent = links.attic.packets.filter(
          ({ from, packet }) => from === 'old' && packet.family === family,
        );
        expect(sent.map(({ packet }) => packet.payload[0])).toEqual(
          expect.arrayContaining(OLD_TYPES[family]),
        );
      });
    });

    const watchBoth = (network: Network) => Promise.all(FAMILIES.map((f) => watch(network, f)));

    scenario('p4pim show describes the running routers', async (network) => {
      const channels = await watchBoth(network);
      const { plan } = network;
      const rows = async (what: string) => (await edge.cli('show', what)).split('\n');
      const row = (...cells: string[]) =>
        expect.stringMatching(cells.map((c) => `(?=.*${c})`).join(''));
      expect(await rows('interfaces')).toContainEqual(
        row('lounge', plan.at('edge', 'lounge').address[4]),
      );
      expect(await rows('neighbors')).toContainEqual(
        row('core', plan.at('head', 'core').address[4]),
      );
      const [members, routes] = [await rows('groups'), await rows('mroute')];
      for (const { stream } of channels) {
        expect(members).toContainEqual(row('lounge', stream.group));
        expect(routes).toContainEqual(row(stream.source, stream.group, 'core', 'lounge'));
      }
    });

    scenario('SIGHUP applies a change, and loses nothing', async (network) => {
      const channels = await watchBoth(network);
      const { attic } = network.links;
      const joins = channels.map(({ stream: { group, source } }) => ({ group, source }));
      await edge.reload({ interfaces: { attic: { 'static-joins': joins } } });
      await until('the static joins', () => joins.every((join) => attic.data(join).length > 0));
      await edge.reload({});
      for (const { stream, receiver, first } of channels) {
        await attic.fallsQuiet(stream, () => network.links.lounge.data(stream));
        expect(await receiver.since(stream, first, 1)).toEqual(PERFECT);
      }
    });

    // A switch inside the router dies with it.
    if (kind === 'in-process') return;

    scenario('SIGKILL and restart of each controller loses nothing', async (network) => {
      const { hosts, links } = network;
      const channels = await watchBoth(network);
      for (const family of FAMILIES) {
        const stream = await hosts.camera.send(newGroup(family));
        const receiver = await hosts.tv.join(stream.group);
        await until('the source tree', () => links.core.data(stream).length > 50);
        channels.push({ stream, receiver, first: await stream.sent() });
      }
      for (const router of [edge, head]) {
        await router.controller.stop('SIGKILL');
        expect(await channels[0].receiver.next(channels[0].stream, 50)).toEqual(PERFECT);
        await router.startController();
        await router.ready(FAMILIES);
      }
      await until('the inherited entries to be given up', async () => {
        const [{ restartHoldMs }] = await head.show('switch');
        return restartHoldMs === null;
      });
      for (const { stream, receiver, first } of channels) {
        expect(await receiver.since(stream, first, 30)).toEqual(PERFECT);
      }

      // The new controllers are in charge of the old flows, and of new ones.
      const fresh = await watch(network, 4);
      await channels[0].receiver.leave();
      await links.core.fallsQuiet(channels[0].stream, () => links.core.data(fresh.stream));
    });

    scenario('SIGTERM says goodbye and empties the switch', async (network) => {
      const { links } = network;
      const { stream } = await watch(network, 4);
      expect(await edge.controller.stop('SIGTERM')).toBe(0);
      for (const link of [links.lounge, links.core]) {
        await link.fallsQuiet(stream, () => links.studio.data(stream));
      }
      expect(links.core.pim('hello', 'edge').at(-1)).toMatchObject({ holdtime: 0 });
    });
  });
}
