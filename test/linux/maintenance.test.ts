import { setTimeout as sleep } from 'node:timers/promises';
import { FAMILIES } from '../../src/core/address';
import { IP_PROTOCOL } from '../../src/wire/ip';
import type { Link } from '../support/rig/link';
import { startFlows } from '../support/rig/flows';
import { P4pim } from '../support/rig/p4pim';
import { Plan, type Topology } from '../support/rig/plan';
import { describeAsRoot, useNetwork } from '../support/rig/suite';
import { until } from '../support/rig/wait';

const PPS = 4;
const MAX_METRIC = 0xffff;

const twoWays: Topology = {
  links: {
    studio: ['head', 'camera'],
    'head-red': ['head', 'red'],
    'head-blue': ['head', 'blue'],
    'red-edge': ['red', 'edge'],
    'blue-edge': ['blue', 'edge'],
    lounge: ['edge', 'tv'],
  },
  hosts: ['camera', 'tv'],
  costs: { 'head-blue': 15 },
};

/** Blue has the higher address, and so is the DR. */
const sharedLan: Topology = {
  links: {
    studio: ['head', 'camera'],
    'head-red': ['head', 'red'],
    'head-blue': ['head', 'blue'],
    lounge: ['red', 'blue', 'tv'],
  },
  hosts: ['camera', 'tv'],
  costs: { lounge: 100 },
};

/** The groups that `router` sends on the link in the next second. */
async function groupsFrom(link: Link, router: string): Promise<number> {
  const start = link.packets.length;
  await sleep(1000);
  const data = link.packets
    .slice(start)
    .filter(({ from, packet }) => from === router && packet.protocol === IP_PROTOCOL.udp);
  return new Set(data.map(({ packet }) => packet.destination)).size;
}

for (const { role, topology, name, link, drlb } of [
  { role: 'a transit router', topology: twoWays, name: 'red', link: 'red-edge' },
  { role: 'a DR', topology: sharedLan, name: 'blue', link: 'lounge' },
  { role: 'a GDR', topology: sharedLan, name: 'red', link: 'lounge', drlb: true },
]) {
  describeAsRoot(role, [], () => {
    let routers: P4pim[];
    const scenario = useNetwork(topology, async (network) => {
      const { plan } = network;
      const settings = {
        rp: FAMILIES.map((family) => ({ address: plan.loopback('head', family) })),
        interfaces: { lounge: drlb ? { drlb } : {} },
      };
      routers = await Promise.all(
        plan.routers.map((each) => P4pim.start(network, each, { kind: 'builtin', settings })),
      );
      await Promise.all(routers.map((router) => router.ready(FAMILIES)));
    });

    /** Plays the IGP: every router gets the routes of a network with these costs. */
    async function route(costs: Record<string, number>): Promise<void> {
      const plan = new Plan({ ...topology, costs: { ...topology.costs, ...costs } });
      for (const router of routers)
        await router.reload({ routes: FAMILIES.flatMap((f) => plan.routes(router.name, f)) });
    }

    scenario('is drained, powered off, started and undrained under 100 flows', async (network) => {
      const router = routers.find((each) => each.name === name)!;
      const served = () => groupsFrom(network.links[link], name);
      const flows = await startFlows(network, 25, PPS);
      const share = await served();
      if (drlb) expect(share > 20 && share < 80).toBe(true);
      else expect(share).toBe(100);
      const sent = () => Promise.all(flows.map(({ stream }) => stream.sent()));
      const first = await sent();

      if (topology === twoWays) {
        const early = router.cli('drain', '--timeout', '0s');
        const stdout = expect.stringMatching(/still carries \d+ flows[^]*raise the IGP's metric/);
        await expect(early).rejects.toMatchObject({ code: 3, stdout });
      }
      await route(Object.fromEntries(network.plan.of(name).map(({ link }) => [link, MAX_METRIC])));
      const report = JSON.parse(await router.cli('drain', '--json', '--timeout', '30s'));
      expect(report).toMatchObject({ outcome: 'drained', flowing: { count: 0 } });
      await router.powerOff();
      await sleep(1000);
      await router.powerOn();
      await router.ready(FAMILIES);
      expect(router.controller.log).toContain('the router is drained');
      expect(await served()).toBe(0);

      await router.cli('undrain');
      await route({});
      await until(`${name} to have its flows again`, async () => (await served()) === share);
      await sleep(2000);
      const end = await sent();
      const lost = [];
      for (const [i, { stream, receiver }] of flows.entries()) {
        expect(end[i] - first[i]).toBeGreaterThan(4 * PPS);
        const { missing } = await receiver.tally(stream, first[i], end[i]);
        if (missing.length > 0) lost.push(`${stream.group}: ${missing} of ${first[i]}..${end[i]}`);
      }
      expect(lost).toEqual([]);
    });
  });
}
