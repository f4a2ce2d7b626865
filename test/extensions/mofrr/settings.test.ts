import { coverage, formatCoverage } from '../../../src/tools/coverage';
import { onOnePipe } from '../../../src/extensions/mofrr/choice';
import { mergingOf } from '../../../src/extensions/mofrr/settings';
import { planLab } from '../../../src/lab/plan/plan';
import { plain } from '../../../src/show/table';
import { RED_FIRST, joined, planes, view } from './support';

test.each([
  [{ detect: 'loss' }, 'expected link, route, silence or rtp'],
  [{ detect: 'link', after: '5ms' }, 'applies only to detect: silence or rtp'],
  [{ detect: 'silence', after: '0ms' }, 'from 1ms to 10s'],
  [{ detect: 'silence', window: 64 }, 'applies only to detect: rtp'],
  [{ detect: 'rtp', window: 1000 }, 'a power of two'],
  [{ groups: '198.18.0.0/16' }, 'expected a multicast range'],
  [{ groups: [] }, 'nothing would be protected'],
  [{ groups: '232.0.0.0/8', secondary: '2001:db8::1' }, "no address of the groups' family"],
  [{ revert: 'soon' }, /never|duration/],
])('%j is refused', (rule, message) => {
  expect(() => planLab(planes(rule))).toThrow(message);
});

test('an entry that an earlier one hides is refused', () => {
  const [wide, narrow] = [{ groups: '232.0.0.0/8' }, { groups: '232.1.0.0/16', detect: 'rtp' }];
  expect(() => planLab(planes({}, { edge: { mofrr: [wide, narrow] } }))).toThrow('can never apply');
  expect(() => planLab(planes({}, { edge: { mofrr: [narrow, wide] } }))).not.toThrow();
});

test.each([
  ['tofino', 127, true],
  ['tofino', 128, false],
  ['tofino', 260, false],
  ['bmv2', 128, true],
])('on %s, registers may serve ports 4 and %i: %s', (target, port, allowed) => {
  const config: any = { switch: { target }, interfaces: { a: { port: 4 }, b: { port } } };
  expect(onOnePipe(config, 'a', 'b')).toBe(allowed);
});

test.each([
  ['link', false, undefined],
  ['route', false, undefined],
  ['link', true, { afterMs: 200, windowSize: 0 }],
  ['silence', false, { afterMs: 30, windowSize: 0 }],
  ['rtp', true, { afterMs: 100, windowSize: 1024 }],
])('%s, on a detour: %s, needs the registers %j', (detect, detour, merging) =>
  expect(mergingOf({ detect } as never, detour)).toEqual(merging),
);

describe('coverage', () => {
  const events = [{ at: '1s', send: '232.1.1.1', host: 'camera', pps: 1, for: '1s' }];
  const of = (more: object, sources?: string[]) =>
    coverage(planLab(planes({ detect: 'rtp' }, { events, ...more })), sources);

  test('two planes survive all but the router that they share', () => {
    const report = of({ links: RED_FIRST });
    expect(report.rows).toMatchObject([
      { router: 'red', detect: null, secondary: null, exposed: { links: ['red-fibre'] } },
      { router: 'blue', secondary: { router: 'edge', kind: 'loop-free' } },
      {
        router: 'edge',
        source: 'camera',
        detect: 'rtp',
        primary: { router: 'red' },
        secondary: { router: 'blue', interface: 'blue-edge', kind: 'closer' },
        survives: { links: ['red-edge', 'red-fibre'], routers: ['red'] },
        exposed: { links: [], routers: ['head'] },
      },
    ]);
    const text = formatCoverage(report, plain);
    expect(text).toContain('links red-edge, red-fibre; router red');
    expect(text).toContain('No secondary at red: no other neighbour has a loop-free path.');
    expect(text).toContain('2 of 3 paths have a secondary, which avoids 4 of the 8');
  });

  test('each equal-cost primary has a row, and so has each RP', () => {
    const { rows } = of({ 'all-routers': { rp: [{ address: 'red', groups: '239.0.0.0/8' }] } });
    expect(rows.filter(({ router }) => router === 'edge')).toMatchObject([
      { primary: { router: 'red' }, secondary: { router: 'blue', kind: 'equal-cost' } },
      { primary: { router: 'blue' }, secondary: { router: 'red', kind: 'equal-cost' } },
      { source: 'red', rp: true, secondary: null },
    ]);
  });

  test.each([
    [29, 'closer'],
    [39, 'loop-free'],
    [40, undefined],
  ])('a distance of %i in mofrr-distances makes the secondary %s', async (distance, kind) => {
    const given = [
      { neighbor: 'blue', prefix: '0.0.0.0/0', distance: 1, cost: 10 },
      { neighbor: 'blue', prefix: '198.18.0.0/15', distance, cost: 10 },
    ];
    const more = { links: RED_FIRST, edge: { 'mofrr-distances': given } };
    expect(of(more).rows.at(-1)!.secondary?.kind).toBe(kind);
    const { lab } = await joined(planes({}, more), '232.1.1.1');
    expect(view(lab)).toMatchObject([{ kind: kind ?? null }]);
  });

  test('sources can be named', () => {
    expect(new Set(of({}, ['tv']).rows.map(({ source }) => source))).toEqual(new Set(['tv']));
    expect(() => of({}, ['camra'])).toThrow(/no host "camra".*camera/);
  });
});
