import { newLab } from '../support/lab';
import { KINDS, ROLES, carriedDuring, join, send, tally } from './traffic';

const RP = ROLES['all-routers'].rp;
const LINKS = Object.entries(ROLES.links);
/** The same settings on each of a router's interfaces. */
const each = (settings: object) => (router: string) => ({
  interfaces: Object.fromEntries(
    LINKS.filter(([, { members }]) => members.includes(router)).map(([name]) => [name, settings]),
  ),
});
const all = (settings: object) => () => settings;
const OTHERS = ['239.200.0.0/16', 'ff05::/16'];

const CHANGES: Record<string, (router: string) => object> = {
  nothing: all({}),
  'another RP for other groups': all({ rp: [...RP, { address: 'transit', groups: OTHERS }] }),
  'a BIDIR range': all({ rp: [...RP, { address: 'transit', groups: OTHERS, bidir: true }] }),
  'that range taken away': all({ rp: RP }),
  'a BSR': all({ bsr: { 'candidate-bsr': {}, 'candidate-rp': { groups: OTHERS } } }),
  'an SSM map': all({ 'ssm-map': [{ groups: '232.9.0.0/16', sources: ['192.0.2.1'] }] }),
  'a Register filter': all({ 'register-filter': { deny: '192.0.2.0/24' } }),
  'a static route': all({ routes: [{ prefix: '192.0.2.0/24', discard: true }] }),
  'limits below what is in use': all({
    limits: { channels: 1, 'member-groups': 1, 'interface-states': 1 },
  }),
  'the usual limits': all({ limits: null }),
  'punt rates': all({ switch: { 'punt-rates': { pim: { rate: 100 } }, 'restart-hold': '10s' } }),
  'flooding of other groups': all({ pfm: { groups: '239.201.0.0/16' } }),
  'RP-Prune': all({ 'rp-prune': true }),
  'Hello settings': each({ 'hello-interval': '10s', 'dr-priority': 7, 'hello-mtu': true }),
  'query settings': each({ 'query-interval': '30s', 'explicit-tracking': true }),
  boundaries: each({ boundary: OTHERS }),
  filters: each({
    'neighbor-filter': { deny: '192.0.2.0/24' },
    'join-filter': { groups: { deny: OTHERS } },
    'group-filter': { deny: OTHERS },
  }),
  BFD: each({ bfd: { mode: 'single-hop', interval: '1s' } }),
  'a static route with BFD': (router) =>
    router === 'last' ? { routes: [{ prefix: '192.0.2.0/24', via: 'transit', bfd: true }] } : {},
  'no BFD': each({ bfd: false }),
  'DR load balancing': each({ drlb: true }),
  'no load balancing': each({ drlb: false }),
  'the MTU of a link that they have left': (router) =>
    ['rp', 'last'].includes(router) ? { interfaces: { down: { mtu: 1600 } } } : {},
};

async function running() {
  const lab = newLab(ROLES);
  await lab.runUntil('6s');
  for (const host of ['tv', 'radio']) join(lab, host, 1);
  await lab.runFor('2s');
  send(lab, 1, 5, 2);
  await lab.runFor('3s');
  return lab;
}
const PERFECT = { flows: 2 * KINDS.length, missing: 0, duplicates: 0 };

test('reloads of every router cost the flows that they do not touch nothing', async () => {
  const lab = await running();
  for (const [change, settings] of Object.entries(CHANGES)) {
    // The first packets are on their way as the change is made.
    send(lab, 1, 5, 4);
    await lab.runFor('1ms');
    for (const router of Object.keys(ROLES.routers))
      lab.apply({ configure: router, set: settings(router) });
    await lab.runFor('4100ms');
    expect({ change, ...tally(lab.report()) }).toEqual({ change, ...PERFECT });
  }
  send(lab, 1, 0.2, 280);
  await lab.runFor('281s');
  expect(tally(lab.report())).toEqual(PERFECT);
});

test('a boundary takes only its own groups away', async () => {
  const lab = await running();
  send(lab, 1, 5, 4);
  lab.apply({ configure: 'last', set: { interfaces: { lounge: { boundary: '239.0.0.0/8' } } } });
  await lab.runFor('1050ms');
  expect(await carriedDuring(lab, 'lounge', '2s')).toBe(2 * 5 * (KINDS.length - 1));
});

test('a refused reload says why, and the old configuration goes on', async () => {
  const lab = await running();
  const router = lab.router('last').controller!;
  const { config } = router;
  send(lab, 1, 5, 2);
  expect(() => router.reconfigure({ ...config, name: 'other', rp: [] })).toThrow(
    'name cannot change while the router runs',
  );
  await lab.runFor('3s');
  expect(router.config).toBe(config);
  expect(tally(lab.report())).toEqual(PERFECT);
});
