import { type Family, familyOf } from '../../src/core/address';
import type { EventInput, Lab } from '../../src/lab';
import { IP_ETHER_TYPE, encodeFrame, multicastMac } from '../../src/wire/ethernet';
import { encodeIp } from '../../src/wire/ip';
import { encodePim } from '../../src/wire/pim/codec';
import { ALL_PIM_ROUTERS, type EncodedSource, type PimMessage } from '../../src/wire/pim/messages';
import { FAMILY_CASES, newLab, pimIn, watch } from '../support/lab';

// Each test is a fault that some PIM router has shipped. Section numbers are RFC 7761's.

const member = (lab: Lab, link: string, name: string) =>
  lab.link(link).spec.members.find((m) => m.member === name)!;

/** A lab seen in one family, with every PIM message recorded. Times are in seconds. */
class Field {
  readonly lab: Lab;
  private readonly heard = new Map<string, ReturnType<typeof watch<PimMessage>>>();
  private readonly arrivals: { host: string; group: string; seq: number; timeMs: number }[] = [];

  constructor(
    readonly family: Family,
    file: { links: Record<string, object> } & Record<string, unknown>,
  ) {
    const links = Object.entries(file.links).map(([name, link], i) => {
      const subnet = family === 4 ? `198.18.${2 * i}.0/23` : `2001:db8:${i + 1}::/64`;
      return [name, { subnet, ...link }];
    });
    this.lab = newLab({ ...file, links: Object.fromEntries(links) });
    for (const name in file.links) this.heard.set(name, watch(this.lab, name, pimIn));
    this.lab.onArrival((arrival) => this.arrivals.push(arrival));
  }

  until = (seconds: number) => this.lab.runUntil(seconds * 1000);
  at = (seconds: number, ...events: object[]) =>
    events.forEach((event) => this.lab.apply({ at: `${seconds}s`, ...event } as EventInput));
  address = (name: string) => this.lab.address(name, this.family);
  router = (name: string) => this.lab.router(name).controller!;

  /** The address by which PIM knows a member of a link. */
  on(link: string, name: string) {
    const { addresses, linkLocal } = member(this.lab, link, name);
    return this.family === 4 ? addresses[4]! : linkLocal!;
  }

  messages<Type extends PimMessage['type']>(link: string, type: Type, from?: string, since = 0) {
    return this.heard
      .get(link)!
      .filter((m) => m.message.type === type && m.from === (from ?? m.from))
      .map(({ timeMs, from, message }) => ({
        ...(message as Extract<PimMessage, { type: Type }>),
        at: timeMs / 1000,
        from,
      }))
      .filter(({ at }) => at >= since);
  }

  /** Each Join/Prune entry, with `says` such as `join * to core` or `prune S,rpt to core`. */
  entries(link: string, from: string, since = 0) {
    const name = (address: string) =>
      this.lab.link(link).spec.members.find((m) => this.on(link, m.member) === address)?.member;
    const kind = ({ wildcard, rpt }: EncodedSource) => (wildcard ? '*' : rpt ? 'S,rpt' : 'S');
    return this.messages(link, 'join-prune', from, since).flatMap((message) =>
      message.groups.flatMap(({ joins, prunes }) =>
        [...joins, ...prunes].map((entry) => ({
          at: message.at,
          address: entry.address,
          says: `${joins.includes(entry) ? 'join' : 'prune'} ${kind(entry)} to ${name(message.upstreamNeighbor)}`,
        })),
      ),
    );
  }

  said = (link: string, from: string, since = 0) =>
    this.entries(link, from, since).map(({ says }) => says);

  /** The numbers of the packets that reached a host, duplicates included, in order of number. */
  got = (host: string, since = 0) =>
    this.arrivals
      .filter((arrival) => arrival.host === host && arrival.timeMs >= since * 1000)
      .map(({ seq }) => seq)
      .sort((a, b) => a - b);

  /** Runs on to `seconds`, and counts the data that each member puts on `link` meanwhile. */
  async forwarders(link: string, seconds: number) {
    const counts: Record<string, number> = {};
    const untap = this.lab.link(link).tap(({ flow, from }) => {
      if (flow) counts[from] = (counts[from] ?? 0) + 1;
    });
    await this.until(seconds);
    untap();
    return counts;
  }

  /** Puts an IP packet on a link as if `from` had sent it. A unicast one goes to the member `via`. */
  inject(link: string, from: string, datagram: Parameters<typeof encodeIp>[0], via?: string) {
    const frame = encodeFrame({
      source: member(this.lab, link, from).mac,
      destination: via ? member(this.lab, link, via).mac : multicastMac(datagram.destination),
      etherType: IP_ETHER_TYPE[familyOf(datagram.source)],
      payload: encodeIp(datagram),
    });
    this.lab.link(link).inject(frame, from);
  }

  /** Lets a member, which may be a host, speak PIM. */
  speak(link: string, from: string, message: PimMessage, unicast?: Unicast) {
    const source = unicast?.source ?? this.on(link, from);
    const destination = unicast?.destination ?? ALL_PIM_ROUTERS[this.family];
    const payload = encodePim(message, source, destination);
    const ttl = unicast ? 64 : 1;
    this.inject(link, from, { source, destination, protocol: 103, ttl, payload }, unicast?.via);
  }

  hello = (link: string, from: string, more: object = {}) =>
    this.speak(link, from, {
      type: 'hello',
      holdtime: 0xffff,
      drPriority: 0,
      options: [],
      ...more,
    });

  /** Counts the data packets that reach a controller from now on. */
  countPunts(name: string) {
    const data = jest.spyOn(this.router(name).pim, 'data');
    return () => data.mock.calls.length;
  }
}

interface Unicast {
  source: string;
  destination: string;
  via: string;
}

export type { Field };

export function inBothFamilies(
  body: (tools: {
    family: Family;
    ssm: string;
    asm: string;
    field: (file: ConstructorParameters<typeof Field>[1]) => Field;
  }) => void,
) {
  describe.each(FAMILY_CASES)('IPv$family', (names) =>
    body({ ...names, field: (file) => new Field(names.family, file) }),
  );
}

/** Links by name, each written as its members. */
export const links = (members: Record<string, string>, more: Record<string, object> = {}) =>
  Object.fromEntries(
    Object.entries(members).map(([name, list]) => [
      name,
      { members: list.split(' '), ...more[name] },
    ]),
  );

export const rpAt = (address: string, more: object = {}) => ({
  'all-routers': { rp: [{ address }], ...more },
});

export const stream = (group: string, pps: number, seconds: number, more: object = {}) => ({
  ...{ send: group, host: 'camera', pps, for: `${seconds}s` },
  ...more,
});

/** From `first` up to, but not including, `end`. */
export const numbers = (end: number, first = 0) =>
  Array.from({ length: end - first }, (_, i) => first + i);

export const single = (address: string) => ({
  address,
  length: familyOf(address) === 4 ? 32 : 128,
});

/** The two kinds of tree, for faults that either can have. `root` is how an entry names it. */
export const trees = (ssm: string, asm: string) => [
  { tree: '(S,G)', root: 'S', group: ssm, join: { join: ssm, source: 'camera' } },
  { tree: '(*,G)', root: '*', group: asm, join: { join: asm } },
];

/** Keeps every router on the shared tree. */
export const SHARED = { 'spt-switchover': 'never' };
