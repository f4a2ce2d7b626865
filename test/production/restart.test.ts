import { chain, newLab } from '../support/lab';
import { KINDS, ROLES, carriedDuring, holdLeft, installed, join, leave, send } from './traffic';
import { losesNothing } from './trial';

const SSM = KINDS.slice(0, 2);
const ASM = KINDS.slice(2);
const everyRouter = (settings: object) => ({
  ...ROLES,
  'all-routers': { ...ROLES['all-routers'], ...settings },
});
const roles = { victims: ['first', 'rp', 'transit', 'last', 'shared'], hosts: ['tv', 'radio'] };

describe('a controller that is killed in each role in turn', () => {
  test('costs 1,000 flows nothing', () =>
    losesNothing(newLab(ROLES), { ...roles, count: 250, pps: 0.25 }));

  test('costs 1,000 flows nothing when its standby takes over', () =>
    losesNothing(newLab(everyRouter({ standby: true })), {
      ...roles,
      count: 250,
      pps: 0.125,
      standby: true,
      aftermathS: 120,
    }));

  test('costs nothing to flows that stay in Registers', () =>
    losesNothing(newLab(everyRouter({ 'rp-spt-switchover': 'never' })), {
      ...roles,
      count: 2,
      pps: 10,
      kinds: ASM,
    }));

  test.each(['rp', 'transit'])('costs nothing where the RP is learnt from %s as BSR', (bsr) => {
    const routers: Record<string, any> = { ...ROLES.routers, rp: { bsr: { 'candidate-rp': {} } } };
    routers[bsr] = { bsr: { ...routers[bsr].bsr, 'candidate-bsr': {} } };
    return losesNothing(newLab({ ...ROLES, routers, 'all-routers': {} }), {
      ...roles,
      count: 2,
      pps: 5,
    });
  });

  test('costs nothing on equal-cost paths of unequal delay', () => {
    const file = {
      routers: ['first', 'near', 'far', 'last'],
      'all-routers': { rp: [{ address: 'first' }] },
      hosts: ['camera', 'tv'],
      links: {
        studio: { members: ['camera', 'first'] },
        a: { members: ['first', 'near'] },
        b: { members: ['first', 'far'] },
        c: { members: ['near', 'last'] },
        d: { members: ['far', 'last'], delay: '200ms' },
        lounge: { members: ['last', 'tv'] },
      },
    };
    return losesNothing(newLab(file), {
      victims: ['last', 'near', 'far', 'first'],
      count: 8,
      pps: 2.5,
    });
  });

  test.each(['immediate', 'never'])('costs nothing on a LAN with an Assert (SPT %s)', (spt) => {
    // `left` and `right` join through different routers, so both of those would forward.
    const via = (router: string) => ({
      'multicast-routes': ['0.0.0.0/0', '::/0'].map((prefix) => ({ prefix, via: router })),
    });
    const file = {
      routers: { first: {}, winner: {}, loser: {}, left: via('winner'), right: via('loser') },
      'all-routers': { rp: [{ address: 'first' }], 'spt-switchover': spt },
      hosts: ['camera', 'tv', 'radio'],
      links: {
        studio: { members: ['camera', 'first'] },
        a: { members: ['first', 'winner'] },
        b: { members: ['first', 'loser'], cost: 15 },
        lan: { members: ['winner', 'loser', 'left', 'right'], delay: '1ms' },
        lounge: { members: ['left', 'tv'] },
        kitchen: { members: ['right', 'radio'] },
      },
    };
    const victims = ['winner', 'loser', 'right', 'left', 'winner'];
    return losesNothing(newLab(file), { victims, hosts: ['tv', 'radio'], count: 1, pps: 10 });
  });

  test('costs nothing where the DR of a member LAN has lost an Assert', () => {
    const file = {
      routers: {
        first: {},
        winner: {},
        below: {
          'multicast-routes': ['0.0.0.0/0', '::/0'].map((prefix) => ({ prefix, via: 'winner' })),
        },
        dr: {},
      },
      'all-routers': { rp: [{ address: 'first' }] },
      hosts: ['camera', 'tv', 'radio'],
      links: {
        studio: { members: ['camera', 'first'] },
        a: { members: ['first', 'winner'] },
        b: { members: ['first', 'dr'], cost: 15 },
        lan: { members: ['winner', 'below', 'dr', 'tv'], delay: '1ms' },
        kitchen: { members: ['below', 'radio'] },
      },
    };
    const victims = ['dr', 'winner', 'below'];
    return losesNothing(newLab(file), { victims, hosts: ['tv', 'radio'], count: 1, pps: 10 });
  });
});

describe('during the hold', () => {
  /** `radio` leaves while `victim` has no controller, so nothing can end the hold early. */
  async function holding(victim: string) {
    const { routers, hosts, links } = chain(2);
    const lab = newLab({
      routers,
      'all-routers': { rp: [{ address: 'r1' }] },
      hosts: [...hosts, 'radio', 'late'],
      links: {
        ...links,
        kitchen: { members: ['radio', victim] },
        attic: { members: ['late', victim] },
      },
    });
    await lab.runUntil('6s');
    for (const host of ['tv', 'radio']) join(lab, host, 1);
    send(lab, 1, 2, 120);
    await lab.runFor('3s');
    lab.apply({ 'stop-controller': victim });
    leave(lab, 'radio', 1);
    await lab.runFor('5s');
    lab.apply({ 'start-controller': victim });
    await lab.runFor('4s');
    return lab;
  }

  test.each([
    ['leaves', 'r2', 'lounge'],
    ['prunes', 'r1', 'r1-r2'],
  ])(
    'a receiver that %s stops getting traffic, and the unclaimed waits',
    async (_, victim, link) => {
      const lab = await holding(victim);
      leave(lab, 'tv', 1);
      await lab.runFor('2100ms');
      expect(await carriedDuring(lab, link, '2s')).toBe(0);
      expect(holdLeft(lab, victim)).toBeGreaterThan(60_000);
      await lab.runFor(holdLeft(lab, victim));
      expect(await carriedDuring(lab, 'kitchen', '2s')).toBe(0);
    },
  );

  test.each(['r1', 'r2'])('a new receiver at %s gets its traffic at once', async (victim) => {
    const lab = await holding(victim);
    join(lab, 'late', 1);
    await lab.runFor('100ms');
    expect(await carriedDuring(lab, 'attic', '2s')).toBe(2 * 2 * KINDS.length);
  });
});

test('the hold ends as soon as everything has been relearnt', async () => {
  const lab = newLab(ROLES);
  await lab.runUntil('6s');
  join(lab, 'tv', 1);
  send(lab, 1, 1, 20);
  await lab.runFor('3s');
  lab.apply({ 'stop-controller': 'transit' });
  lab.apply({ 'start-controller': 'transit' });
  await lab.runFor('500ms');
  expect(holdLeft(lab, 'transit')).toBeGreaterThan(0);
  await lab.runFor('3s');
  expect(holdLeft(lab, 'transit')).toBe(0);
});

test('a switch that comes back empty is rebuilt, in each role', async () => {
  const lab = newLab(ROLES);
  await lab.runUntil('6s');
  for (const host of roles.hosts) join(lab, host, 2);
  send(lab, 2, 1, 260);
  for (const victim of roles.victims) {
    await lab.runFor('10s');
    const { source_groups_v4, source_groups_v6, routes_v4 } = installed(lab, victim);
    lab.apply({ 'power-off': victim });
    await lab.runFor('500ms');
    lab.apply({ 'power-on': victim });
    // A new RP hears of a source only at its DR's next Null-Register.
    await lab.runFor(victim === 'rp' ? '90s' : '20s');
    expect(installed(lab, victim)).toMatchObject({ routes_v4 });
    expect(source_groups_v4 + source_groups_v6).toBeGreaterThanOrEqual(2 * SSM.length);
    for (const link of ['lounge', 'kitchen'])
      expect([victim, await carriedDuring(lab, link, '2s')]).toEqual([
        victim,
        2 * 2 * KINDS.length,
      ]);
  }
});
