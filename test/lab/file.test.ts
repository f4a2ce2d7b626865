import { z } from 'zod';
import { oneOrMany, section, unicastAddress } from '../../src/config/values';
import { InputError } from '../../src/core/errors';
import { formatPrefix, overlaps } from '../../src/core/prefix';
import { parseLab, planLab } from '../../src/lab/plan/plan';

const BASE = `routers: [head, edge]
hosts: [camera, tv]
links:
  studio: { members: [camera, head], subnet: 198.18.1.0/24 }
  core: { members: [head, edge] }
  lounge: { members: [edge, tv] }
`;
const withEdge = (settings: string) =>
  BASE.replace('[head, edge]', `{ head: , edge: ${settings} }`);
const withCore = (keys: string) => BASE.replace('[head, edge] }', `[head, edge], ${keys} }`);
const withEvent = (keys: string) => `${BASE}events:\n  - { at: 1s, ${keys} }`;
const configOf = (text: string, router = 'edge') => parseLab(text).routers.get(router)!.config;

function errorOf(text: string) {
  try {
    parseLab(text);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return (error as Error).message;
  }
  throw new Error('the file was accepted');
}

describe('a wrong lab file', () => {
  const send = 'send: 232.1.1.1, host: camera, pps: 1, for: 1s';
  test.each([
    [`${BASE}igp-dealy: 1s`, 7, 'did you mean "igp-delay"'],
    [`${BASE}duration: 10`, 7, 'duration: expected a duration with a unit'],
    [BASE.replace('[edge, tv]', '[egde, tv]'), 6, 'named "egde"; did you mean "edge"'],
    [BASE.replace('[edge, tv]', '[edge, tv, edge]'), 6, 'edge is listed twice'],
    [BASE.replace('[edge, tv]', '[edge, tv, camera]'), 6, 'camera is already on studio'],
    [BASE.replace('[edge, tv]', '[edge]'), 2, 'tv is a member of no link'],
    [BASE.replace('[camera, tv]', '[camera, tv, tv]'), 2, 'tv is listed twice'],
    [BASE.replace('[camera, tv]', '{ camera: , tv: { igmp-version: 4 } }'), 2, 'from 1 to 3'],
    [BASE.replace('core:', '../core:'), 5, 'expected a name'],
    [withCore('subnet: 198.18.0.0/16'), 5, 'overlaps the subnet 198.18.1.0/24 of link studio'],
    [withCore('subnet: [192.0.2.0/25, 192.0.2.128/25]'), 5, 'one IPv4 subnet at most'],
    [withCore('subnet: 192.0.2.1/32'), 5, 'has room for 1 members, not 2'],
    [withCore('subnet: 232.0.0.0/8'), 5, 'expected a unicast subnet'],
    [withCore('subnet: "2001:db8::/64", mtu: 1000'), 5, 'at least 1280'],
    [withCore('loss: 0.01'), 5, 'expected a percentage'],
    [withCore('loss: 101%'), 5, 'expected a percentage'],
    [withEdge('{ spt-swichover: never }'), 1, 'did you mean "spt-switchover"'],
    [withEdge('{ interfaces: { studio: {} } }'), 1, 'no link of edge named "studio"'],
    [withEdge('{ interfaces: { core: { port: 4 } } }'), 1, 'a lab sets it itself'],
    [withEdge('{ rp: [{ address: haed }] }'), 1, 'did you mean "head"'],
    [withEdge('{ standby: 1 }'), 1, 'routers.edge.standby: expected true or false'],
    [`${BASE}all-routers: { interfaces: { longe: {} } }`, 7, 'did you mean "lounge"'],
    [`${BASE}all-routers: { rp: [{ address: head, groups: 10.0.0.0/8 }] }`, 7, 'multicast range'],
    [withEvent('jion: 232.1.1.1, host: tv'), 8, 'did you mean "join"'],
    [withEvent('host: tv'), 8, 'expected an event'],
    [withEvent('cut: core, down: core'), 8, 'an event does one thing'],
    [withEvent('cut: cor'), 8, 'did you mean "core"'],
    [withEvent('power-off: tv'), 8, 'no router named "tv"'],
    [withEvent('join: 198.18.0.1, host: tv'), 8, 'expected a multicast group'],
    [withEvent('join: 232.1.1.1, host: edge'), 8, 'no host named "edge"'],
    [withEvent('join: 232.1.1.1, host: tv, source: camra'), 8, 'did you mean "camera"'],
    [withEvent('join: 232.1.1.1, host: tv, source: "2001:db8::1"'), 8, 'expected an IPv4 source'],
    [withEvent('join: "ff3e::1", host: tv, source: camera'), 8, 'camera has no IPv6 address'],
    [withEvent('join: "ff3e::1", host: camera'), 8, 'link studio has no such subnet'],
    [withEvent('join: 239.255.255.255, host: tv, count: 2'), 8, 'run out of the multicast range'],
    [withEvent('join: 239.1.1.1, host: tv, source: camera, exclude: camera'), 8, 'not both'],
    [withEvent('send: 232.1.1.1, host: camera, for: 1s'), 8, 'pps: this key is missing'],
    [withEvent(`${send}, rtp: true, size: 8`), 8, 'at least 12 bytes'],
    [withEvent(`${send}, size: 1473, dont-fragment: true`), 8, 'at most 1472 bytes'],
    [`${withEvent('cut: core')}\nduration: 500ms`, 8, "past the lab's duration, 0.5s"],
    [withEvent('configure: edge, set: { spt-switchover: soon }'), 8, 'set.spt-switchover'],
    [withEvent('configure: edge, set: { standby: true }'), 8, 'cannot change during a run'],
    [`${BASE}expect: [{ host: tw, group: 232.1.1.1 }]`, 7, 'did you mean "tv"'],
    [`${BASE}expect: [{ host: tv, group: 232.1.1.1, max-gap: 5 }]`, 7, 'with a unit'],
  ])('case %#', (text, line, words) => {
    const lines = errorOf(text).split('\n');
    expect(lines).toEqual([expect.stringContaining(words)]);
    expect(lines[0]).toMatch(new RegExp(`^lab:${line}:`));
  });

  test('lists several mistakes at once', () => {
    const text = `${withEvent('cut: nothing')}\n  - { at: 2, down: core }`;
    expect(errorOf(text).split('\n')).toHaveLength(2);
  });
});

describe('addresses', () => {
  test('the nth member gets the nth address, in the families given', () => {
    const { links } = parseLab(withCore('subnet: [192.0.2.0/31, "2001:DB8:7::/64"]')).topology;
    const of = (link: string) => links.get(link)!.members.map((m) => [m.addresses, m.linkLocal]);
    expect(of('studio')).toEqual([
      [{ 4: '198.18.1.1' }, undefined],
      [{ 4: '198.18.1.2' }, undefined],
    ]);
    expect(of('core')).toEqual([
      [{ 4: '192.0.2.0', 6: '2001:db8:7::1' }, 'fe80::1'],
      [{ 4: '192.0.2.1', 6: '2001:db8:7::2' }, 'fe80::2'],
    ]);
  });

  test('hundreds of links and a large LAN get subnets around the given ones', () => {
    const hosts = Array.from({ length: 600 }, (_, i) => `h${i}`);
    const links: Record<string, object> = {
      given: { members: ['a'], subnet: ['198.19.0.0/22', '2001:db8:ff00::/62'] },
      lan: { members: ['a', ...hosts] },
    };
    for (let i = 0; i < 300; i++) links[`l${i}`] = { members: [i % 2 ? 'a' : 'b'] };
    const { topology } = planLab({ routers: ['a', 'b'], hosts, links });
    const subnets = [...topology.links.values()].flatMap((link) => Object.values(link.subnets));
    expect(subnets).toHaveLength(604);
    expect(subnets.filter((a, i) => subnets.slice(0, i).some((b) => overlaps(a, b)))).toEqual([]);
    expect(formatPrefix(topology.links.get('lan')!.subnets[4]!)).toBe('198.19.8.0/22');
    expect(topology.hosts.get('h599')!.attachment.addresses[4]).toBe('198.19.10.89');
    expect(topology.routers.get('a')!.loopback[4]).toBe('198.19.4.1');
  });

  test('a link too small for IPv6 gets IPv4 alone', () => {
    const { subnets } = parseLab(withCore('mtu: 576')).topology.links.get('core')!;
    expect(Object.keys(subnets)).toEqual(['4']);
  });
});

describe('router settings', () => {
  const [HEAD4, HEAD6] = ['198.19.0.1', '2001:db8:ff00::1'];
  const rps = (rp: string) =>
    configOf(withEdge(`{ rp: ${rp} }`)).rp.map((r) => [r.address, r.groups?.map(formatPrefix)]);

  test('are laid over all-routers, key by key', () => {
    const text = `${withEdge('{ interfaces: { core: { dr-priority: 9 } }, spt-switchover: null }')}
all-routers:
  spt-switchover: never
  interfaces: { core: { dr-priority: 5, mtu: 1400 }, studio: { dr-priority: 7 } }`;
    expect(configOf(text)).toMatchObject({
      sptSwitchover: 'immediate',
      interfaces: { core: { drPriority: 9, mtu: 1400, port: 1 }, lounge: { mtu: 1500, port: 2 } },
    });
    expect(configOf(text, 'head')).toMatchObject({
      sptSwitchover: 'never',
      interfaces: { core: { drPriority: 5 }, studio: { drPriority: 7 } },
    });
  });

  test("a router's name is its loopback in the family of the groups", () => {
    expect(rps('[{ address: head, groups: "ff0e::/16" }]')).toEqual([[HEAD6, ['ff0e::/16']]]);
    expect(rps('[{ address: head }]')).toEqual([
      [HEAD4, undefined],
      [HEAD6, undefined],
    ]);
    expect(rps('[{ address: head, groups: [239.0.0.0/8, "ff0e::/16"] }]')).toEqual([
      [HEAD4, ['239.0.0.0/8']],
      [HEAD6, ['ff0e::/16']],
    ]);
  });

  test('anycast peers share the address, and keep their own first', () => {
    const text = `${BASE}all-routers: { rp: [{ address: 192.0.2.9, anycast-peers: [head] }] }`;
    expect(configOf(text, 'head').loopback).toEqual([HEAD4, HEAD6, '192.0.2.9']);
    expect(configOf(text).loopback).not.toContain('192.0.2.9');
    expect(configOf(text).rp[0].anycastPeers).toEqual([HEAD4]);
  });

  test('a loopback that the file gives is the one that the name stands for', () => {
    const { loopback, rp } = configOf(withEdge('{ loopback: 192.0.2.7, rp: [{ address: edge }] }'));
    expect(loopback).toEqual(['192.0.2.7', '2001:db8:ff00::2']);
    expect(rp.map(({ address }) => address)).toEqual(loopback);
  });

  test("names work in an extension's keys, but only where an address is wanted", () => {
    const probe = section({
      mode: z.string(),
      peers: oneOrMany(unicastAddress),
      via: unicastAddress,
    });
    const extensions = [
      { name: 'probe', start: () => ({}), settings: { probe: z.array(probe).optional() } },
    ];
    const text = withEdge('{ probe: [{ mode: tv, peers: [head], via: head }] }');
    expect(parseLab(text, { extensions }).routers.get('edge')!.config).toMatchObject({
      probe: [
        { mode: 'tv', peers: [HEAD4], via: '198.19.1.1' },
        { mode: 'tv', peers: [HEAD6], via: '2001:db8:ff00:1::1' },
      ],
    });
  });
});

test('with no duration, the lab ends five seconds after its last event', () => {
  expect(parseLab(withEvent('send: 232.1.1.1, host: camera, pps: 1, for: 3s')).durationMs).toBe(
    9000,
  );
});
