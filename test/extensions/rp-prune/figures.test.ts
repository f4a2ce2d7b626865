import type { Lab } from '../../../src/lab';
import { trafficBetween, twoUpstreams } from '../../protocols/pim/modes/bidirectional/network';
import { FAMILY_CASES, newLab, row, watch } from '../../support/lab';
import { extensionsOf, figure, rpMessageIn, stateOf } from './support';

/** Each figure has a host join just before 20s. */
async function expectServed(lab: Lab, host: string) {
  const { failures, receivers } = await lab.run();
  expect(failures).toEqual([]);
  const rows = receivers.filter((each) => each.host === host);
  expect(rows.length).toBeGreaterThan(0);
  for (const { firstMs } of rows) expect(firstMs! - 19_990).toBeLessThan(200);
}

const links = async (lab: Lab, start: string, end: string) =>
  Object.keys(await trafficBetween(lab, start, end)).sort();

describe.each(FAMILY_CASES)('IPv$family', ({ family, asm: group }) => {
  const everyone = family === 4 ? '224.0.0.13' : 'ff02::d';

  test('Figure 1: with no receiver, traffic stops at the first hop', async () => {
    const lab = newLab(figure(1, group));
    const seen = watch(lab, 'rp-r1', rpMessageIn);
    // One packet for each hop, and those of src2 get no further than r1.
    expect(await trafficBetween(lab, '11s', '15s')).toMatchObject({
      'rp-r1': 1,
      'r1-r3': 2,
      'r1-r4': 1,
      'r4-r7': 2,
    });
    expect(await links(lab, '15s', '19s')).toEqual(['lan3', 'lan7']);
    expect(stateOf(lab, 'r2')).toEqual([]);
    expect(stateOf(lab, 'r1')).toMatchObject([
      { group, interface: 'rp-r1', prunedInterfaces: ['r1-r3', 'r1-r4'] },
    ]);
    const r3 = extensionsOf(lab, 'r3');
    expect(r3.explain({ source: undefined, group }).join()).toMatch(/not sent up r1-r3.*RP-Prune/);
    expect(r3.metrics()).toContainEqual(
      expect.objectContaining({ extension: 'rp-prune', name: 'groups', value: 1 }),
    );

    await expectServed(lab, 'newcomer');
    const common = { code: 15, destination: everyone, groups: [{ joins: [], prunes: [] }] };
    const nobody = family === 4 ? '0.0.0.0' : '::';
    expect(seen.map(({ from, message }) => ({ from, ...message }))).toMatchObject([
      { ...common, from: 'rp', flags: 0x10, holdtime: 210, upstreamNeighbor: nobody },
      { ...common, from: 'r1', flags: 0x30, holdtime: 210 },
      { ...common, from: 'rp', flags: 0x20, holdtime: 1, upstreamNeighbor: nobody },
      { ...common, from: 'r1', flags: 0x40, holdtime: 0 },
    ]);
  });

  test('Figure 2: traffic turns round where the receivers branch', async () => {
    const lab = newLab(figure(2, group));
    const seen = watch(lab, 'r1-r4', rpMessageIn);
    const below = watch(lab, 'r4-r8', rpMessageIn);
    const before = await trafficBetween(lab, '12.99s', '13.99s');
    expect([before['rp-r1'], before['r1-r4'], before['r4-r8']]).toEqual([undefined, 50, 100]);
    await lab.runUntil('19s');
    const after = await trafficBetween(lab, '20.99s', '21.99s');
    expect([after['rp-r1'], after['r1-r4']]).toEqual([undefined, 100]);
    await expectServed(lab, 'src1');
    expect(below).toEqual([]);
    expect(seen.map(({ message }) => message.kind)).toEqual(['prune', 'graft', 'cancel']);
    for (const { message } of seen.slice(0, 2))
      expect(message.destination).toBe(message.upstreamNeighbor);
  });

  test('Figure 3: virtual RPs send onto the RPL only what another has joined', async () => {
    const lab = newLab(figure(3, group));
    const onRpl = watch(lab, 'rpl', rpMessageIn);
    // Only src1's packets, on their way down.
    expect(await trafficBetween(lab, '12.99s', '13.99s')).toMatchObject({ rpl: 50, 'r4-r6': 50 });
    await expectServed(lab, 'newcomer');
    expect(onRpl).toEqual([]);

    lab.apply({ leave: group, host: 'rcvr1' });
    lab.apply({ leave: group, host: 'newcomer' });
    for (const host of ['src1', 'src2'])
      lab.apply({ at: '30s', send: group, host, pps: 10, for: '3s' });
    expect(await links(lab, '31s', '33s')).toEqual(['lan1', 'studio6']);
  });
});

describe('virtual RPs', () => {
  test('keep sending onto an RPL with a router that lacks the extension', async () => {
    const file = figure(3);
    const routers = Object.fromEntries(file.routers.map((name: string) => [name, {}]));
    const lab = newLab({ ...file, routers: { ...routers, r3: { 'rp-prune': false } } });
    expect((await trafficBetween(lab, '12.99s', '13.99s')).rpl).toBe(100);
    await expectServed(lab, 'newcomer');
  });

  test('serve a host on the RPL', async () => {
    const file = figure(3);
    file.links.rpl.members.push(file.links.lan5.members.pop());
    await expectServed(newLab(file), 'newcomer');
  });

  test('open the RPL when they have no room for a Join', async () => {
    const file = figure(3);
    file['all-routers']['rp-prune'] = { 'group-limit': 1 };
    file.events.push({ at: '7s', join: '239.2.0.0', host: 'newcomer', count: 3 });
    const { failures } = await newLab(file).run();
    expect(failures).toEqual([]);
  });

  test('learn the Joins again after a restart, and lose nothing', async () => {
    const file = figure(3);
    file.events.push(
      { at: '13s', 'stop-controller': 'r1' },
      { at: '13.5s', 'start-controller': 'r1' },
    );
    await expectServed(newLab(file), 'newcomer');
  });
});

describe('a LAN with two routers below the DF', () => {
  const group = '239.1.1.1';
  const lan = (suppression: boolean) => {
    const file = twoUpstreams({
      'rp-prune': true,
      interfaces: { lan: { 'join-suppression': suppression } },
    });
    return newLab({
      ...file,
      routers: [...file.routers, 'other'],
      hosts: [...file.hosts, 'camera', 'late'],
      links: {
        ...file.links,
        lan: { members: [...file.links.lan.members, 'other'] },
        studio: { members: ['leaf', 'camera'] },
        annex: { members: ['other', 'late'] },
      },
      events: [
        { at: '8s', join: group, host: 'near' },
        { at: '12s', send: group, host: 'camera', pps: 10, for: '4s' },
        { at: '13.95s', join: group, host: 'late' },
      ],
    });
  };

  test.each([
    ['is pruned if every Join is heard', false, undefined],
    ['is not pruned while Joins are suppressed', true, 10],
  ])('%s', async (_, suppression, packets) => {
    const lab = lan(suppression);
    const traffic = await trafficBetween(lab, '12.05s', '13.05s');
    expect([traffic.lan, traffic['rp-a']]).toEqual([packets, undefined]);
    expect(row(await lab.run(), 'late')).toMatchObject({ received: 20, duplicates: 0 });
  });
});
