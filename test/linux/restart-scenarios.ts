import { setTimeout as sleep } from 'node:timers/promises';
import { FAMILIES } from '../../src/core/address';
import { startFlows } from '../support/rig/flows';
import { PERFECT } from '../support/rig/host';
import type { Network } from '../support/rig/network';
import { P4pim, type SwitchKind } from '../support/rig/p4pim';
import { describeAsRoot, useNetwork } from '../support/rig/suite';
import { until } from '../support/rig/wait';

const topology = {
  links: {
    studio: ['first', 'camera'],
    north: ['first', 'rp'],
    south: ['rp', 'last'],
    lounge: ['last', 'tv'],
  },
  hosts: ['camera', 'tv'],
};

const PPS = 0.5;
/** Every flow sends in this time. */
const ROUND_MS = 1000 / PPS;

/** Runs `trouble` under 1,000 flows, and expects every packet sent meanwhile to arrive once. */
async function losesNothing(network: Network, trouble: () => Promise<void>): Promise<void> {
  const flows = await startFlows(network, 250, PPS);
  const sent = () => Promise.all(flows.map(({ stream }) => stream.sent()));
  const first = await sent();
  await trouble();
  await sleep(ROUND_MS);
  const end = await sent();
  for (const [i, { stream, receiver }] of flows.entries()) {
    const { group } = stream;
    expect(end[i] - first[i]).toBeGreaterThan(3);
    expect({ group, ...(await receiver.tally(stream, first[i], end[i])) }).toEqual({
      group,
      ...PERFECT,
    });
  }
}

/** Controllers as processes, killed with SIGKILL as first hop, RP and last hop in turn. */
export function restartScenarios(title: string, kind: SwitchKind): void {
  describeAsRoot(title, ['ethtool'], () => {
    let routers: P4pim[];

    const scenario = useNetwork(topology, async (network) => {
      const { plan, hosts } = network;
      await hosts.camera.namespace.run('ethtool', '-K', 'studio', 'tx', 'off');
      const settings = {
        rp: FAMILIES.map((family) => ({ address: plan.loopback('rp', family) })),
        switch: { 'restart-hold': '8s' },
      };
      routers = await Promise.all(
        plan.routers.map((name) => P4pim.start(network, name, { kind, settings })),
      );
      await Promise.all(routers.map((router) => router.ready(FAMILIES)));
    });

    /** Once this resolves, the switch holds nothing that the new controller has not learnt. */
    const relearnt = ({ controller }: P4pim) =>
      until('the hold to end', () => controller.log.includes('"restart-ended"'));

    scenario('1,000 flows lose nothing to a restart, nor to a standby taking over', (network) =>
      losesNothing(network, async () => {
        for (const router of routers) {
          await router.controller.stop('SIGKILL');
          await sleep(ROUND_MS);
          await router.startController();
          await relearnt(router);
        }
        for (const router of routers) {
          const standby = await router.startStandby();
          await router.controller.stop('SIGKILL');
          router.controller = standby;
          await relearnt(router);
        }
      }),
    );
  });
}
