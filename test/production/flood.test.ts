import { FAMILIES } from '../../src/core/address';
import { rows } from '../extensions/drlb/lan';
import { chain, newLab } from '../support/lab';
import { floodRound } from './flood-frames';
import { MB, liveBytes } from './memory';
import { KINDS, installed, join, send, tally } from './traffic';

const LIMITS = {
  channels: 3000,
  'interface-states': 1000,
  'unjoined-flows': 200,
  'member-groups': 2500,
  'member-sources': 2500,
};

test('a flood fills the limits, and costs neighbours, BFD and running flows nothing', async () => {
  const { routers, hosts, links } = chain(2);
  const lab = newLab({
    routers,
    'all-routers': {
      rp: [{ address: 'r2' }],
      limits: LIMITS,
      interfaces: { 'r1-r2': { bfd: { mode: 'single-hop', interval: '100ms' } } },
    },
    hosts: [...hosts, 'noisy'],
    links: { ...links, lounge: { members: ['r2', 'tv', 'noisy'] } },
  });
  await lab.runUntil('6s');
  join(lab, 'tv', 1);
  await lab.runFor('2s');
  send(lab, 1, 5, 12);
  await lab.runFor('2s');
  const sessions = () => routers.flatMap((name) => rows(lab, name, 'bfd'));
  const allUp = routers.flatMap(() =>
    FAMILIES.map((family) => ({ interface: 'r1-r2', family, state: 'up', failures: 0 })),
  );
  expect(sessions()).toMatchObject(allUp);
  const trouble: string[] = [];
  lab.onEvent(({ type, message }) => /-down$/.test(type) && trouble.push(message));

  const router = lab.router('r2').controller!;
  const { id, mac } = router.rib.links.byName('lounge')!;
  const targets = FAMILIES.map((family) => ({
    address: lab.address('noisy', family),
    linkAddress: family === 4 ? lab.address('noisy') : 'fe80::3',
    router: router.pim.interface(id, family)!.address,
    rp: lab.address('r2', family),
    mac,
    source: lab.address('camera', family),
  }));
  let round = 0;
  const flood = async (rounds: number) => {
    for (const end = round + rounds; round < end; round++) {
      for (const frame of targets.flatMap((target) => floodRound(target, round)))
        lab.link('lounge').inject(frame);
      if (round % 10 === 0) await lab.runFor('50ms');
    }
    await lab.runFor('1s');
    return liveBytes();
  };
  const [idle, full, later] = [await flood(0), await flood(300), await flood(300)];
  expect(sessions()).toMatchObject(allUp);

  // The last 300 rounds name 25,200 groups more.
  expect(later - full).toBeLessThan(3 * MB);
  expect(full - idle).toBeLessThan(40 * MB);
  expect(router.pim.tib.size).toBeLessThanOrEqual(LIMITS.channels);
  expect(installed(lab, 'r2').source_groups_v4).toBeGreaterThan(1000);
  const refused = router.drops.list().map(({ protocol, reason }) => `${protocol}/${reason}`);
  expect(refused).toEqual(
    expect.arrayContaining([
      'pim/channel-limit',
      'pim/interface-state-limit',
      'igmp/member-groups-limit',
      'mld/member-groups-limit',
    ]),
  );

  // The running flows' Joins and reports are still taken when they fall due.
  await lab.runFor('5s');
  send(lab, 1, 0.2, 280);
  await lab.runFor('281s');
  expect(tally(lab.report())).toEqual({ flows: KINDS.length, missing: 0, duplicates: 0 });
  expect(sessions()).toMatchObject(allUp);
  expect(trouble.filter((message) => !message.includes('on lounge'))).toEqual([]);
});
