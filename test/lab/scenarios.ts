import type { Report } from '../../src/lab';
import { FAMILY_CASES, carried, chain, row } from '../support/lab';

/** A lab file whose `expect` must hold on every target, and what else its report must show. */
export interface Scenario {
  name: string;
  file: object;
  check(report: Report): void;
}

// Real BMv2 runs these by the wall clock, so each is short and covers both families at once. They
// start at 6s, when first Hellos have been heard, and their bounds allow for a busy machine.
const GROUPS = FAMILY_CASES.map(({ ssm }) => ssm);
const both = (make: (group: string) => object[]) => GROUPS.flatMap(make);
const joins = (group: string, host = 'tv') => ({ at: '6s', join: group, host, source: 'camera' });
const sends = (group: string, time: string) => ({
  at: '7s',
  send: group,
  host: 'camera',
  pps: 50,
  for: time,
});
const whole = (group: string, received: number, host = 'tv') => ({
  host,
  group,
  received,
  duplicates: 0,
});

const diamond = {
  routers: ['head', 'west', 'east', 'edge'],
  hosts: ['camera', 'tv'],
  links: {
    studio: { members: ['camera', 'head'] },
    'head-west': { members: ['head', 'west'] },
    'head-east': { members: ['head', 'east'], cost: 20 },
    'west-edge': { members: ['west', 'edge'] },
    'east-edge': { members: ['east', 'edge'] },
    lounge: { members: ['edge', 'tv'] },
  },
};

export const SSM_SCENARIOS: Scenario[] = [
  {
    name: 'a channel reaches its receiver whole, and nothing else does',
    file: {
      ...chain(3),
      duration: '9s',
      hosts: ['camera', 'intruder', 'tv', 'idle'],
      links: {
        ...chain(3).links,
        studio: { members: ['camera', 'intruder', 'r1'] },
        attic: { members: ['r2', 'idle'] },
      },
      events: both((g) => [joins(g), sends(g, '1s'), { ...sends(g, '1s'), host: 'intruder' }]),
      expect: both((group) => [whole(group, 50)]),
    },
    check(report) {
      expect(['r1-r2', 'lounge', 'attic'].map((link) => carried(report, link))).toEqual([
        100, 100, 0,
      ]);
    },
  },
  {
    name: 'traffic stops on every link after the last leave',
    file: {
      ...chain(3),
      duration: '13s',
      events: both((g) => [joins(g), sends(g, '5.5s'), { at: '8s', leave: g, host: 'tv' }]),
      expect: both((group) => [{ host: 'tv', group, lost: 0, duplicates: 0 }]),
    },
    check(report) {
      // One second joined, and two for the last-member queries.
      for (const group of GROUPS) {
        expect(carried(report, 'studio', { group })).toBe(275);
        expect(carried(report, 'r1-r2', { group })).toBeLessThan(185);
        expect(carried(report, 'lounge', { group })).toBeLessThan(185);
      }
    },
  },
  {
    name: 'a flow moves to the other path when its link is cut',
    file: {
      ...diamond,
      duration: '11s',
      events: [...both((g) => [joins(g), sends(g, '3s')]), { at: '7.5s', cut: 'head-west' }],
      expect: both((group) => [{ host: 'tv', group, duplicates: 0, 'max-gap': '1.7s' }]),
    },
    check(report) {
      for (const group of GROUPS) {
        expect(row(report, 'tv', group)).toMatchObject({ firstSeq: 0, lastSeq: 149 });
        expect(row(report, 'tv', group).lost).toBeGreaterThan(40);
        expect(carried(report, 'east-edge', { group })).toBeGreaterThan(35);
      }
    },
  },
  {
    name: "one router's prune on a LAN does not starve the other",
    file: {
      duration: '15s',
      routers: ['up', 'left', 'right'],
      hosts: ['camera', 'tv', 'quitter'],
      links: {
        studio: { members: ['camera', 'up'] },
        lan: { members: ['up', 'left', 'right'] },
        lounge: { members: ['left', 'tv'] },
        office: { members: ['right', 'quitter'] },
      },
      events: both((g) => [
        ...[joins(g), joins(g, 'quitter'), sends(g, '7s')],
        { at: '7.5s', leave: g, host: 'quitter' },
      ]),
      expect: both((group) => [whole(group, 350)]),
    },
    check(report) {
      expect(carried(report, 'lan')).toBe(700);
      expect(carried(report, 'office')).toBeLessThan(350);
    },
  },
  {
    name: 'the switch forwards on while its controller dies and a new one starts',
    file: {
      ...chain(3),
      duration: '11s',
      events: [
        ...both((g) => [joins(g), sends(g, '3s')]),
        { at: '7.5s', 'stop-controller': 'r2' },
        { at: '8s', 'start-controller': 'r2' },
      ],
      expect: both((group) => [whole(group, 150)]),
    },
    check: (report) => expect(carried(report, 'r2-r3')).toBe(300),
  },
  {
    name: 'a router that loses power comes back into the tree',
    file: {
      ...chain(3),
      duration: '23s',
      events: [
        ...both((g) => [joins(g), sends(g, '15s')]),
        { at: '7.5s', 'power-off': 'r2' },
        { at: '8s', 'power-on': 'r2' },
      ],
      expect: both((group) => [{ host: 'tv', group, duplicates: 0 }]),
    },
    check(report) {
      for (const group of GROUPS) {
        expect(row(report, 'tv', group)).toMatchObject({ firstSeq: 0, lastSeq: 749 });
        expect(row(report, 'tv', group).lost).toBeGreaterThan(20);
      }
    },
  },
  ...FAMILY_CASES.map(({ family, ssm: group }): Scenario => {
    const count = 1000;
    return {
      name: `1,000 IPv${family} channels cross three routers`,
      file: {
        ...chain(3),
        duration: '22s',
        events: [
          { ...joins(group), count },
          { ...sends(group, '10s'), at: '10s', pps: 1, count },
        ],
        expect: [{ ...whole(group, 10), count }],
      },
      check: (report) => expect(report.receivers).toHaveLength(count),
    };
  }),
];
