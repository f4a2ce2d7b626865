import type { Scenario } from '../lab/scenarios';
import { FAMILY_CASES, carried } from '../support/lab';
import { SHARED, links, rpAt } from './support';

// Real BMv2 runs these by the wall clock, so each is short and covers both families at once.
const GROUPS: string[] = FAMILY_CASES.map(({ asm }) => asm);
const COUNT = 60;

/** Each of `hosts` joins, and must get every one of the camera's packets once. */
function flows(hosts: string[], { groups = GROUPS, start = 7, count = COUNT } = {}) {
  return {
    duration: `${start + count / 20 + 1.5}s`,
    events: groups.flatMap((group): object[] => [
      ...hosts.map((host) => ({ at: `${start - 1}s`, join: group, host })),
      { at: `${start}s`, send: group, host: 'camera', pps: 20, for: `${count / 20}s` },
    ]),
    expect: groups.flatMap((group) =>
      hosts.map((host): object => ({ host, group, received: count, duplicates: 0 })),
    ),
  };
}

/** The shared tree goes round by `core`, and the source's own takes `direct`. */
export const triangle = {
  routers: ['head', 'core', 'edge'],
  hosts: ['camera', 'tv'],
  links: links({
    ...{ studio: 'camera head', up: 'head core', shared: 'core edge' },
    ...{ direct: 'head edge', lounge: 'edge tv' },
  }),
};

const movedToSourceTree: Scenario['check'] = (report) => {
  for (const group of new Set(report.receivers.map((row) => row.group))) {
    expect(carried(report, 'shared', { group })).toBeGreaterThan(0);
    expect(carried(report, 'shared', { group })).toBeLessThan(COUNT / 2);
    expect(carried(report, 'direct', { group })).toBeGreaterThan(COUNT / 2);
  }
};

const excluding = flows(['tv']);
const contested = flows(['tv', 'pc']);

export const ANY_SOURCE_SCENARIOS: Scenario[] = [
  {
    name: "a source's only packet is delivered, by a Register",
    file: { ...triangle, ...rpAt('core'), ...flows(['tv'], { count: 1 }) },
    check: (report) => expect(['up', 'shared'].map((l) => carried(report, l))).toEqual([0, 2]),
  },
  {
    name: "the last hop moves to the source's tree, and no packet is lost or repeated",
    file: { ...triangle, ...rpAt('core'), ...flows(['tv']) },
    check: movedToSourceTree,
  },
  {
    name: 'with spt-switchover: never, the flow stays on the shared tree',
    file: { ...triangle, ...rpAt('core', SHARED), ...flows(['tv']) },
    check: (report) =>
      expect(['shared', 'direct'].map((link) => carried(report, link))).toEqual([2 * COUNT, 0]),
  },
  {
    name: 'an Assert leaves one forwarder where the two trees meet on a LAN',
    file: {
      ...rpAt('core'),
      ...contested,
      routers: { head: {}, core: {}, edge: {}, stayer: SHARED },
      hosts: ['camera', 'tv', 'pc'],
      links: links({
        ...{ studio: 'camera head', lan: 'head core edge stayer' },
        ...{ lounge: 'edge tv', office: 'stayer pc' },
      }),
      // Only a packet that both have forwarded can start an Assert.
      expect: contested.expect.map((entry) => ({ ...entry, duplicates: 10 })),
    },
    check(report) {
      expect(carried(report, 'lan', { from: 'core' })).toBeGreaterThan(0);
      expect(carried(report, 'lan', { from: 'core' })).toBeLessThan(COUNT / 2);
    },
  },
  {
    name: 'the RP is learnt from a BSR',
    file: {
      ...triangle,
      ...flows(['tv'], { start: 14 }),
      'all-routers': {
        bsr: { interval: '1s', timeout: '3s', 'advertisement-backoff': '100ms' },
      },
      routers: {
        head: { bsr: { 'candidate-bsr': { priority: 255 } } },
        core: { bsr: { 'candidate-rp': {} } },
        edge: {},
      },
    },
    check: movedToSourceTree,
  },
  {
    name: 'an Anycast-RP passes a source on to its peer',
    file: {
      ...flows(['tv']),
      'all-routers': {
        rp: ['192.0.2.1', '2001:db8:aaaa::1'].map((address) => ({
          address,
          'anycast-peers': ['west', 'east'],
        })),
      },
      routers: ['head', 'west', 'east'],
      hosts: ['camera', 'tv'],
      links: links({ studio: 'camera head', a: 'head west', b: 'west east', lounge: 'east tv' }),
    },
    check: (report) => expect(carried(report, 'b')).toBeGreaterThan(COUNT),
  },
  {
    name: 'an RP is found in the group address',
    file: {
      ...triangle,
      ...flows(['tv'], { groups: ['ff7e:540:2001:db8:beef:feed:0:1234'] }),
      routers: { head: {}, core: { loopback: ['2001:db8:beef:feed::5'] }, edge: {} },
    },
    check: movedToSourceTree,
  },
  {
    name: 'IGMPv1, IGMPv2 and MLDv1 hosts are served',
    file: {
      ...rpAt('core'),
      ...flows(['tv', 'pc']),
      routers: triangle.routers,
      hosts: {
        camera: {},
        tv: { 'igmp-version': 2, 'mld-version': 1 },
        pc: { 'igmp-version': 1, 'mld-version': 1 },
      },
      links: { ...triangle.links, ...links({ office: 'edge pc' }) },
    },
    check: movedToSourceTree,
  },
  {
    name: 'an excluded source is kept off the link',
    file: {
      ...triangle,
      ...rpAt('core'),
      ...excluding,
      hosts: ['camera', 'noise', 'tv'],
      links: { ...triangle.links, ...links({ studio: 'camera noise head' }) },
      events: excluding.events.flatMap((event) =>
        'join' in event ? [{ ...event, exclude: 'noise' }] : [event, { ...event, host: 'noise' }],
      ),
    },
    check(report) {
      expect(carried(report, 'studio')).toBe(4 * COUNT);
      expect(carried(report, 'lounge')).toBe(2 * COUNT);
      expect(carried(report, 'direct')).toBeLessThanOrEqual(2 * COUNT);
    },
  },
];
