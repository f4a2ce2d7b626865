import type { Lab } from '../../src/lab';
import { clear } from '../../src/show/clear';
import { formatDuration, formatRows, sortRows } from '../../src/show/format';
import { CORE_VIEWS } from '../../src/extensions/api/core-views';
import { coreViews, show } from '../../src/show/show';
import { formatTable, paintFor } from '../../src/show/table';
import { type Selection, columns } from '../../src/show/view';
import { newLab } from '../support/lab';
import { rowsOf, showLab } from '../support/show';

const rows = (lab: Lab, view: string, only?: Selection, name = 'edge') =>
  rowsOf(lab, show(lab.router(name).controller!, view, only));

test('every view has the rows that the network implies', async () => {
  const lab = await showLab();
  const channel = { source: '198.18.1.1', group: '232.1.1.1' };
  const expected: Record<string, [string, object]> = {
    interfaces: [
      'edge',
      { interface: 'lounge', address: '198.18.3.1', state: 'up', isDr: true, groups: 2 },
    ],
    neighbors: ['edge', { interface: 'trunk', address: '198.18.2.1', drPriority: 1, isDr: false }],
    groups: ['edge', { interface: 'lounge', ...channel, mode: 'include', version: 3 }],
    queriers: ['edge', { interface: 'trunk', querier: '198.18.2.1', isQuerier: false }],
    joins: ['head', { interface: 'trunk', ...channel, state: 'join' }],
    upstream: ['edge', { ...channel, interface: 'trunk', neighbor: '198.18.2.1', state: 'joined' }],
    mroute: [
      'edge',
      {
        ...channel,
        incoming: 'trunk',
        outgoing: [{ interface: 'lounge', reasons: ['member'] }],
        packets: 10,
        switch: 'installed',
      },
    ],
    rp: ['edge', { groups: '239.0.0.0/8', address: lab.address('head'), origin: 'static' }],
    bsr: ['edge', { zone: 'global', family: 4, bsr: lab.address('head') }],
    df: ['edge', { interface: 'trunk', df: '198.18.2.1' }],
    rpf: ['edge', { source: channel.source, interface: 'trunk', neighbor: '198.18.2.1' }],
    routes: [
      'edge',
      { prefix: '198.18.1.0/24', outgoing: [{ interface: 'trunk', gateway: '198.18.2.1' }] },
    ],
    arp: ['edge', { interface: 'trunk', address: '198.18.2.1', gateway: true }],
    traffic: ['edge', { interface: 'lounge', protocol: 'pim', type: 'hello', received: 0 }],
    drops: ['edge', { protocol: 'igmp', reason: 'ssm-needs-source' }],
    switch: ['edge', { router: 'edge', state: 'primary', refusedUpdates: 0 }],
    tables: ['edge', { table: 'any_source_groups_v4', installed: 1 }],
    entries: [
      'edge',
      { table: 'source_groups_v4', match: ['source=198.18.1.1', 'group=232.1.1.1'] },
    ],
    flows: ['edge', { group: '232.1.1.1', incoming: 'trunk', packets: 10, pps: 0 }],
    extensions: ['edge', { name: 'visitors', state: 'running' }],
  };
  expect(Object.keys(expected).concat('assert').sort()).toEqual(
    coreViews.map((v) => v.name).sort(),
  );
  for (const [view, [router, row]] of Object.entries(expected)) {
    const found = await rows(lab, view, {}, router);
    expect([view, found]).toEqual([view, expect.arrayContaining([expect.objectContaining(row)])]);
    const { columns } = coreViews.find(({ name }) => name === view)!;
    for (const { key } of columns) expect([view, key, found[0][key]]).not.toContain(undefined);
    if (process.env.LAB_LOG)
      process.stdout.write(`${formatRows(columns, sortRows(columns, found))}\n\n`);
  }
});

test("Asserts are shown, and an extension's missing values are null", async () => {
  const lab = newLab(`
all-routers: { interfaces: { lan: { bfd: true } } }
routers: { head: {}, a: {}, dr: {}, edge: { multicast-routes: [{ prefix: 0.0.0.0/0, via: a }] } }
hosts: [camera, tv, desk]
links:
  studio: { members: [camera, head], subnet: 198.18.1.0/24 }
  core: { members: [head, a, dr] }
  lan: { members: [edge, a, dr, desk], subnet: 198.18.2.0/24 }
  lounge: { members: [edge, tv] }
events:
  - { at: 6s, join: 232.1.1.1, host: tv, source: camera }
  - { at: 6s, join: 232.1.1.1, host: desk, source: camera }
  - { at: 7s, send: 232.1.1.1, host: camera, pps: 10, for: 1s }
`);
  await lab.runUntil('8s');
  const election = { interface: 'lan', source: '198.18.1.1', winner: '198.18.2.3' };
  expect(await rows(lab, 'assert', {}, 'dr')).toMatchObject([{ ...election, state: 'winner' }]);
  expect(await rows(lab, 'assert', {}, 'a')).toMatchObject([{ ...election, state: 'loser' }]);
  expect(await rows(lab, 'bfd')).toContainEqual(
    expect.objectContaining({ type: 'head', neighbor: null, detectionMs: null }),
  );
});

test('filters, also on the view of an extension', async () => {
  const lab = await showLab();
  const flows = async (only: Selection) =>
    (await rows(lab, 'mroute', only)).map(({ source, group }) => `${source} ${group}`).sort();
  expect(await flows({ group: '239.1.1.1' })).toEqual(['* 239.1.1.1']);
  expect(await flows({ source: '198.18.1.1' })).toEqual(['198.18.1.1 232.1.1.1']);
  expect(await flows({ interface: 'lounge' })).toHaveLength(2);
  expect(await rows(lab, 'groups', { interface: 'trunk' })).toEqual([]);
  expect(await rows(lab, 'rp', { group: '239.1.1.1' })).toHaveLength(1);
  expect(await rows(lab, 'entries', { group: '232.1.1.1' })).toHaveLength(1);
  expect(await rows(lab, 'rpf', { source: '192.0.2.1' })).toMatchObject([{ prefix: null }]);
  expect(await rows(lab, 'visitors', { interface: 'trunk' })).toEqual([{ interface: 'trunk' }]);
  expect(() => rows(lab, 'mrout')).toThrow('did you mean "mroute"?');
  expect(() => rows(lab, 'groups', { interface: 'longe' })).toThrow('did you mean "lounge"?');
  expect(() => rows(lab, 'bsr', { source: '192.0.2.1' })).toThrow('cannot be filtered by source');
});

test.each([
  ['groups', 'edge'],
  ['neighbors', 'edge'],
  ['neighbors', 'head'],
  ['mroute', 'edge'],
])('clear %s at %s forgets them, and traffic flows again', async (what, name) => {
  const lab = await showLab();
  expect(clear(lab.router(name).controller!, what)).toBeGreaterThan(0);
  if (what !== 'mroute') expect(await rows(lab, what, {}, name)).toEqual([]);
  lab.apply({ at: '25s', send: '232.1.1.1', host: 'camera', pps: 10, for: '1s' });
  await lab.runUntil('27s');
  expect(lab.report().receivers.find(({ group }) => group === '232.1.1.1')!.received).toBe(20);
});

test('a table is aligned, harmless, and coloured only on a terminal', () => {
  const cells = [
    ['a\x1b', 5, true],
    [null, 100, false],
  ];
  expect(formatTable(['Name', 'N', 'Up'], cells, paintFor({})).split('\n')).toEqual([
    'Name       N  Up',
    'a\\u001b    5  yes',
    '-        100  no',
  ]);
  jest.replaceProperty(process, 'env', { TERM: 'xterm' });
  expect(formatTable(['N'], [], paintFor({ isTTY: true }))).toBe('\x1b[1mN\x1b[0m');
  jest.restoreAllMocks();
});

test('addresses sort by value', () => {
  const groups = ['232.1.1.9', '232.1.1.10', 'ff3e::9', 'ff3e::10'].map((group) => ({ group }));
  expect(sortRows(columns({ group: 'Group' }), groups.toReversed())).toEqual(groups);
});

test('durations', () => {
  const texts = [5, 59_999, 105_000, 3_720_000, 90_000_000].map(formatDuration);
  expect(texts).toEqual(['5ms', '59s', '1m45s', '1h02m', '1d01h']);
});

test("the names that extensions may not take are those of the router's own views", () => {
  expect(coreViews.map(({ name }) => name)).toEqual(CORE_VIEWS);
});
