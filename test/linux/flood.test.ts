import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FAMILIES } from '../../src/core/address';
import { MB } from '../production/memory';
import { PERFECT } from '../support/rig/host';
import { P4pim } from '../support/rig/p4pim';
import { describeAsRoot, useNetwork } from '../support/rig/suite';
import { until } from '../support/rig/wait';

const topology = {
  links: { studio: ['head', 'camera'], core: ['head', 'edge'], lounge: ['edge', 'tv', 'noisy'] },
  hosts: ['camera', 'tv', 'noisy'],
};
const GROUPS = ['232.1.1.1', 'ff3e::8000:1', '239.1.1.1', 'ff0e::1:1'];
const FLOODER = ['--import', require.resolve('tsx'), join(__dirname, '../support/flooder.ts')];
/** 16,000 frames, which name 168,000 groups. */
const ROUNDS = 2000;
/** The small router of docs/operating/guards.md, and its memory limit. */
const LIMITS = {
  channels: 10_000,
  'interface-states': 40_000,
  'unjoined-flows': 1000,
  'member-groups': 10_000,
  'member-sources': 10_000,
  'tracked-hosts': 10_000,
};
const MEMORY_LIMIT = 512 * MB;

const peakBytes = (pid: number) =>
  1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]);

describeAsRoot('a flood of reports, Joins, Registers and unwanted data', [], () => {
  let routers: P4pim[];
  const scenario = useNetwork(topology, async (network) => {
    const settings = {
      rp: FAMILIES.map((family) => ({ address: network.plan.loopback('edge', family) })),
      limits: LIMITS,
      interfaces: { core: { bfd: { mode: 'single-hop', interval: '500ms' } } },
    };
    routers = await Promise.all(
      ['head', 'edge'].map((name) => P4pim.start(network, name, { kind: 'builtin', settings })),
    );
    await Promise.all(routers.map((router) => router.ready(FAMILIES)));
  });

  scenario(
    'leaves neighbours, BFD and running flows alone, in bounded memory',
    async ({ hosts, plan }) => {
      const edge = routers[1]!;
      const bfdUp = async () => (await edge.show('bfd')).filter(({ state }) => state === 'up');
      await until('BFD to come up', async () => (await bfdUp()).length === FAMILIES.length);
      const flows = await Promise.all(
        GROUPS.map(async (group, i) => {
          const stream = await hosts.camera.send(group, { pps: 20 });
          const receiver = await hosts.tv.join(group, i < 2 ? stream.source : undefined);
          // Past the move to the source's tree.
          const first = await receiver.reached(stream, (await receiver.reached(stream)) + 40);
          return { stream, receiver, first };
        }),
      );

      const [noisy, router] = ['noisy', 'edge'].map((member) => plan.at(member, 'lounge'));
      const edgeAddresses = (await edge.show('interfaces')).filter(
        (row) => row.interface === 'lounge',
      );
      const targets = FAMILIES.map((family, i) => ({
        address: noisy.address[family],
        linkAddress: family === 4 ? noisy.address[4] : 'fe80::99',
        router: edgeAddresses[i].address,
        rp: plan.loopback('edge', family),
        mac: router.mac,
        source: hosts.camera.attachment.address[family],
      }));
      await hosts.noisy.namespace.run(
        process.execPath,
        ...FLOODER,
        'lounge',
        `${ROUNDS}`,
        JSON.stringify(targets),
      );
      await until('the limits to be reached', async () => {
        const reasons = (await edge.show('drops')).map(({ reason }) => reason);
        return reasons.includes('channel-limit') && reasons.includes('member-groups-limit');
      });

      for (const { stream, receiver, first } of flows)
        expect(await receiver.since(stream, first, 40)).toEqual(PERFECT);
      expect(await bfdUp()).toMatchObject(FAMILIES.map(() => ({ failures: 0 })));
      for (const { controller } of routers) {
        expect(controller.log).not.toMatch(/"(neighbor|bfd)-down"/);
        expect(peakBytes(controller.child.pid!)).toBeLessThan(MEMORY_LIMIT);
      }
    },
  );
});
