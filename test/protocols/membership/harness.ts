import {
  membershipInterfaceShape,
  membershipLimitsShape,
  membershipShape,
} from '../../../src/config/membership';
import { groupRange, oneOrMany, section } from '../../../src/config/values';
import { type Family, unspecified } from '../../../src/core/address';
import type { Datagram, IpInterface } from '../../../src/core/interface';
import { parseInterfaceAddress } from '../../../src/core/prefix';
import { Membership } from '../../../src/protocols/membership/membership';
import { decodeIp, encodeIp } from '../../../src/wire/ip';
import { decodeMembership, membershipDatagram } from '../../../src/wire/membership/codec';
import type { MembershipMessage, Query, RecordType } from '../../../src/wire/membership/messages';
import { testEnvironment } from '../../support/environment';

export const GMI = 270_000;

export const linkSettings = (plain: object = {}) =>
  section({ ...membershipInterfaceShape, boundary: oneOrMany(groupRange).optional() }).parse(plain);
export const routerSettings = (plain: object = {}) => section(membershipShape).parse(plain);
export const limits = (plain: object = {}) => section(membershipLimitsShape).parse(plain);

export function addresses(family: Family) {
  const pick = (v4: string, v6: string) => (family === 4 ? v4 : v6);
  return {
    protocol: pick('igmp', 'mld'),
    G: pick('239.1.1.1', 'ff0e::1'),
    G2: pick('239.2.2.2', 'ff0e::2'),
    SSM: pick('232.1.1.1', 'ff3e::8000:1'),
    node: (n: number) => pick(`198.18.${n >> 8}.${n & 255}`, `fe80::${n.toString(16)}`),
    source: (n: number) => pick(`198.19.${n >> 8}.${n & 255}`, `2001:db8::${n.toString(16)}`),
  };
}

interface Options {
  link?: object;
  router?: object;
  limits?: object;
  /** The router's number on the LAN. */
  self?: number;
  env?: ReturnType<typeof testEnvironment>;
  onSend?: (datagram: Datagram) => void;
}

/** One router on one LAN. Messages pass as bytes, and PIM is a record of what it was told. */
export function lan(family: Family, options: Options = {}) {
  const names = addresses(family);
  const env = options.env ?? testEnvironment();
  const address = names.node(options.self ?? 10);
  const sent: (Query & { at: number; to: string; size: number })[] = [];
  const ip: IpInterface = {
    id: 1,
    name: 'lan',
    family,
    mtu: 1500,
    address,
    addresses: [parseInterfaceAddress(`${address}/${family === 4 ? 16 : 64}`)!],
    send(datagram) {
      const bytes = encodeIp(datagram);
      const query = decodeMembership(decodeIp(bytes)) as Query;
      sent.push({ ...query, at: env.clock.now(), to: datagram.destination, size: bytes.length });
      options.onSend?.(datagram);
    },
  };
  const told = new Map<string, string>();
  const changes: string[] = [];
  const tell = (key: string, interest: string) => {
    if ((told.get(key) ?? 'none') === interest) throw new Error(`${key} was already ${interest}`);
    if (interest === 'none') told.delete(key);
    else told.set(key, interest);
    changes.push(`${key} ${interest}`);
  };
  const membership = new Membership({
    env,
    settings: routerSettings(options.router),
    limits: limits(options.limits),
    members: {
      anySource: (_, group, wanted) => tell(`*,${group}`, wanted ? 'include' : 'none'),
      source: (_, group, source, interest) => tell(`${source},${group}`, interest),
    },
  });
  membership.interfaceUp(ip, linkSettings(options.link));
  if (!options.env) env.clock.advance(0);

  const deliver = (datagram: Datagram) => membership.receive(ip, decodeIp(encodeIp(datagram)));
  const hear = (message: MembershipMessage, from = names.node(100), change = {}) =>
    deliver({ ...membershipDatagram(message, from), ...change });
  return {
    ...names,
    env,
    ip,
    membership,
    sent,
    told,
    changes,
    deliver,
    hear,
    advance: (ms: number) => env.clock.advance(ms),
    configure: (plain: object) => membership.configureInterface(ip, linkSettings(plain)),
    report: (type: RecordType, sources: number[] = [], host = 100, group = names.G) =>
      hear(
        {
          type: 'report',
          version: 3,
          records: [{ type, group, sources: sources.map(names.source) }],
        },
        names.node(host),
      ),
    older: (version: 1 | 2, group = names.G) => hear({ type: 'report', version, group }),
    leave: (group = names.G) => hear({ type: 'leave', version: 2, group }),
    query: (from: number, fields: Partial<Query> = {}) =>
      hear({ ...generalQuery(family), ...fields }, names.node(from)),
    view: (group = names.G) => [...membership.groups({ group })][0],
    general: () => sent.filter((query) => query.group === unspecified(family)),
    specific: () => sent.filter((query) => query.group !== unspecified(family)),
    /** RFC 7761 §4.1.5, from what PIM was told. */
    forwards(n: number, group = names.G) {
      const interest = told.get(`${names.source(n)},${group}`);
      return interest === 'include' || (told.has(`*,${group}`) && interest !== 'exclude');
    },
  };
}

export const generalQuery = (family: Family): Query => ({
  type: 'query',
  version: 3,
  group: unspecified(family),
  maxResponseMs: 10_000,
  suppress: false,
  robustness: 2,
  queryIntervalMs: 125_000,
  sources: [],
});

export const range = (count: number, first = 1) =>
  Array.from({ length: count }, (_, i) => first + i);
